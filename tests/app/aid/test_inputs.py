"""Changing the input, and the inputs that flash."""

from functools import partial

import pytest

from app.brain.stage import Opening, ReplayFiles
from app.p300 import session
from app.p300.wizard import QUICK_PLAN
from bci.recordings import read_recording
from input_devices.contract import Look, Pointed, Pressed
from input_devices.sources.simulated_eeg import SimulatedEeg
from tests.support.people import by_one_switch, by_pointing, set_switch
from tests.support.rig import Rig
from tests.support.tiers import thorough


def flashes(rig, seconds):
    seen = set()
    for _ in range(seconds * 40):
        rig.wait(0.025)
        seen |= {light.serial for light in rig.aid.highlights if light.look is Look.FLASH}
    return len(seen)


@pytest.fixture
def live(calibrated_folder, no_chance_errors):
    rig = Rig(calibrated_folder, flashing_allowed=True, input="one-switch")
    rig.aid.use_headset("simulated")
    rig.wait_until(lambda: rig.aid.switchboard.lent)
    return rig


def test_changing_the_input_keeps_the_message_and_the_page(tmp_path):
    rig = Rig(tmp_path, grids={"one-switch": (6, 6)})
    rig.click("Keyboard", "h")
    rig.aid.use_input("one-switch")
    by_one_switch(rig, rig.index("i"))
    assert rig.text == "Hi"
    assert Rig(tmp_path).aid.input_name == "one-switch"


def test_a_bouncing_switch_counts_once(tmp_path):
    rig = Rig(tmp_path, input="one-switch")
    for down in (True, False, True, False):
        set_switch(rig, down)
        rig.wait(0.025)
    rig.wait(0.1)
    assert rig.title == "Home"


def test_a_device_changing_state_does_not_restart_the_scan(tmp_path):
    rig = Rig(tmp_path, input="one-switch", scan_seconds=3)
    rig.click("My rooms", "Bedroom", "Curtains")
    rig.aid.receive(Pressed(0))
    rig.wait(2.5)
    assert rig.aid.highlights[0].look is Look.CURSOR


@pytest.mark.parametrize("how", ["simulated", "replay"])
def test_nothing_flashes_before_the_question_about_light_is_answered(calibrated_folder, calibration, how):
    rig = Rig(calibrated_folder)
    files = ReplayFiles(calibration, (calibration,))
    begin = partial(rig.aid.use_headset, "simulated") if how == "simulated" else lambda: rig.aid.replay(files)
    begin()
    assert flashes(rig, 10) == 0
    rig.click("Do not flash")
    assert (flashes(rig, 10), rig.aid.input_name) == (0, "mouse")
    begin()
    rig.click("Flashing is safe for me")
    assert flashes(rig, 10) > 0


def test_the_calibration_is_saved_as_a_recording_that_says_it_is_simulated(calibration):
    recording = read_recording(calibration)
    assert recording.simulated
    assert len({event.target for event in recording.events}) > QUICK_PLAN[0].trials / 2
    assert {event.trial for event in recording.events} == set(range(QUICK_PLAN[0].trials))
    assert recording.samples.shape[1] / recording.rate > recording.events[-1].onset + 0.8


def test_a_calibration_without_a_response_says_so_and_replaces_nothing(calibrated_folder, monkeypatch):
    monkeypatch.setattr(session, "SimulatedEeg", lambda _, now, seed: SimulatedEeg(lambda: None, now, seed))
    rig = Rig(calibrated_folder, flashing_allowed=True)
    rig.aid.use_headset("simulated", Opening.QUICK_CALIBRATION)
    rig.wait(0.1)
    rig.click("Start")
    rig.wait_until(lambda: "Start afresh" in rig.labels, 300)
    assert "will not work today" in rig.aid.screen.page.text
    assert len(list(rig.profile.calibrations(True).glob("*[0-9]/*_eeg.edf"))) == 1


def test_the_mouse_left_on_start_does_not_start_another_calibration(tmp_path, no_chance_errors):
    rig = Rig(tmp_path, flashing_allowed=True)
    rig.aid.receive(Pointed(0.75, 0.7))
    rig.calibrate()
    rig.wait(40)
    assert "went well" in rig.aid.screen.page.text


@pytest.mark.parametrize("minutes", [5, thorough(30)])
def test_the_simulated_headset_abstains_through_a_long_rest_and_then_wakes(live, monkeypatch, minutes):
    monkeypatch.undo()
    live.click("Rest")
    live.wait(60 * minutes)
    assert (live.labels, live.bell.volume) == (["Wake", "Alarm"], None)
    by_pointing(live, live.index("Wake"))
    assert "Yes, wake" in live.labels


@pytest.mark.parametrize(
    "stop",
    [
        lambda aid: aid.stop_flashing(),
        lambda aid: aid.receive(Pressed(0)),
        lambda aid: aid.change_settings(flashing_allowed=False),
    ],
)
def test_stopping_the_flashing_gives_the_own_input_back(live, stop):
    assert flashes(live, 5) > 0
    stop(live.aid)
    assert flashes(live, 5) == 0
    by_one_switch(live, live.index("Phrases"))
    assert live.title == "Phrases"


def test_the_aid_never_restarts_on_simulated_signals(live, calibrated_folder):
    assert (live.aid.input_name, Rig(calibrated_folder).aid.input_name) == ("simulated", "one-switch")


def test_a_headset_that_fails_gives_the_own_input_back(live, monkeypatch):
    monkeypatch.setattr(SimulatedEeg, "read", lambda *_: 1 / 0)
    live.wait(1)
    assert (live.aid.input_name, live.notice) == ("one-switch", "The headset’s input has failed and is stopped.")


def test_a_damaged_calibration_is_named_and_a_new_one_offered(calibrated_folder):
    (saved,) = calibrated_folder.rglob("*_eeg.edf")
    saved.write_bytes(saved.read_bytes()[:10_000])
    rig = Rig(calibrated_folder, flashing_allowed=True)
    rig.aid.use_headset("simulated")
    rig.wait(0.1)
    assert "cut off" in rig.aid.screen.page.text
    assert "Start" in rig.labels


def test_a_replay_writes_apart_from_the_message_and_speaks_at_the_end(tmp_path, calibration):
    rig = Rig(tmp_path, flashing_allowed=True)
    rig.click("Keyboard", "h")
    rig.aid.replay(ReplayFiles(calibration, (calibration,)))
    rig.wait(1)
    rig.click("Z", "Undo")
    rig.wait_until(lambda: rig.speaker.said, 300)
    recording = read_recording(calibration)
    cued = "".join(recording.labels[target] for _, target in sorted({(e.trial, e.target) for e in recording.events}))
    assert rig.speaker.said == [rig.aid.screen.page.caption] == [cued]
    rig.click("Back")
    assert (rig.title, rig.text) == ("Keyboard", "H")


@pytest.mark.parametrize(("language", "cause"), [("en", "is missing"), ("it", "Manca il file")])
def test_a_missing_recording_is_named_and_the_aid_carries_on(tmp_path, language, cause):
    rig = Rig(tmp_path, flashing_allowed=True, language=language)
    rig.aid.replay(ReplayFiles(tmp_path / "gone_eeg.edf"))
    rig.wait(0.1)
    assert cause in rig.notice
    assert "gone_eeg.edf" in rig.notice
    assert rig.aid.input_name == "mouse"
