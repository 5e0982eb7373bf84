"""The real program, a real X server and a real sound server."""

import json
import subprocess
import sys
import time
from functools import partial

import pytest

from tests.support.desk import ROOT, Desk
from tests.support.rig import Rig
from tests.support.shared_data import SHARED, needs_shared


@pytest.fixture
def desk(x_server, sound_server, tmp_path):
    return partial(Desk, x_server, sound_server, tmp_path / "profile")


def speak_then_go_to_bed(aid, ear, choose):
    def pursue(next_label):
        """Keep choosing what `next_label` says, until it says nothing. Like a person, it mends a wrong selection."""
        for _ in range(25):
            shown = aid.wait_for(lambda shown: "Changing…" not in str(shown["cells"]))
            if (label := next_label(shown)) is None:
                return
            choose(label)
            aid.wait_for(partial(has_changed, shown))
        pytest.fail(f"lost on {aid.shown}")

    pursue(towards_hi)
    ear.wait_for_silence()
    pursue(lambda shown: None if shown["notice"] == "Said: “Hi”" else towards_hi(shown) or "Speak")
    ear.wait_for_sound()
    pursue(towards_bed)
    assert (aid.cell("Bed down")["detail"], aid.cell("Light")["detail"]) == ("40% upright", "Off")
    pursue(lambda shown: None if shown["title"] == "Home" else way_home(shown))


def has_changed(before, now):
    def gist(shown):
        return shown["title"], shown["message"], [(cell["label"], cell["detail"]) for cell in shown["cells"]]

    return gist(now) != gist(before) or now["notice"] not in ("", before["notice"])


def way_home(shown):
    labels = [cell["label"] for cell in shown["cells"]]
    return next(way for way in ("Yes, wake", "Wake", "Yes, stop", "Cancel the alarm", "Home", "Back") if way in labels)


def towards_hi(shown):
    if shown["title"] == "Home":
        return "Keyboard"
    if shown["title"] != "Keyboard" or len(shown["cells"]) < 30:
        return way_home(shown)
    return {"": "h", "H": "i", "Hi": None, "Hi ": None}.get(shown["message"], "Undo")


def towards_bed(shown):
    if shown["title"] != "Bedroom":
        return {"Home": "My rooms", "My rooms": "Bedroom"}.get(shown["title"]) or way_home(shown)
    details = {cell["label"]: cell["detail"] for cell in shown["cells"]}
    if (upright := int(details["Bed down"].partition("%")[0])) != 40:
        return "Bed down" if upright > 40 else "Bed up"
    return "Light" if details["Light"] == "On" else None


def test_by_mouse(desk, sound_server):
    with desk() as aid:
        speak_then_go_to_bed(aid, sound_server.listen(), aid.click)


def test_by_one_switch_chosen_in_two_clicks(desk, sound_server):
    with desk(scan_seconds=0.7, scan_order="fixed", scan_loops=20) as aid:
        aid.click_button("Caregiver")
        aid.click_button("One switch")
        aid.expect(input="One switch", title="On trial")
        aid.scan_to("Keep it")
        aid.expect(title="Home")
        speak_then_go_to_bed(aid, sound_server.listen(), aid.scan_to)


@pytest.mark.thorough
def test_by_simulated_headset_after_a_calibration(desk, sound_server, tmp_path):
    with desk("--input", "simulated", flash_seconds=0.15) as aid:
        aid.click("Flashing is safe for me")
        time.sleep(1)  # or the two clicks would be a double click
        aid.click("Start")
        aid.wait_for(lambda shown: "A selection should take" in shown["text"], 300)
        assert len(list((tmp_path / "profile").rglob("person_calibration-1_*"))) == 3
        aid.point_at("Continue")
        aid.wait_for(lambda shown: shown["title"] != "Calibration")
        aid.expect(input="P300, simulated headset")
        speak_then_go_to_bed(aid, sound_server.listen(), aid.point_at)


def test_by_simulated_headset_calibrated_before(desk, sound_server, tmp_path):
    Rig(tmp_path / "profile", flashing_allowed=True, flash_seconds=0.15).calibrate()
    with desk("--input", "simulated") as aid:
        aid.expect(input="P300, simulated headset", title="Home")
        speak_then_go_to_bed(aid, sound_server.listen(), aid.point_at)
        aid.point_away()
        aid.wait_for(lambda shown: any(cell["look"] == "FLASH" for cell in shown["cells"]))
        aid.x.xdotool("key", "Escape")
        shown = aid.expect(input="Mouse, touch or arrow keys")
        assert not any(cell["look"] for cell in shown["cells"])


def test_a_headset_over_lsl_selects_is_lost_and_comes_back(lsl, desk, tmp_path):
    Rig(tmp_path / "profile", flashing_allowed=True).calibrate()
    (tmp_path / "profile" / "calibrations" / "simulated").rename(tmp_path / "profile" / "calibrations" / "headset")
    headset = {"kind": "lsl", "name": "cap"}
    with desk(headset=headset, use_headset=True, flashing_allowed=True, input="one-switch") as aid:
        for _ in range(2):
            aid.expect(input="No headset: One switch")
            player = lsl(name="cap", seed=1)
            aid.expect(input="P300 headset", title="Home")
            aid.watcher = partial(respond_to_flashes, player, "Phrases")
            aid.wait_for(lambda shown: shown["title"] != "Home", 120)
            aid.watcher = lambda shown: None
            player.kill()
            aid.expect(input="No headset: One switch")
            while aid.shown["title"] != "Home":
                before = aid.shown
                aid.click(way_home(before))
                aid.wait_for(partial(has_changed, before))


def respond_to_flashes(player, label, shown):
    if flashed := [cell["label"] for cell in shown["cells"] if cell["look"] == "FLASH"]:
        player.stimulate(shown["at"], label in flashed)


def test_by_dwell(desk):
    with desk("--input", "dwell") as aid:
        aid.point_at("Phrases")
        aid.wait_for(lambda shown: shown["cells"][2]["look"] == "DWELL")
        assert aid.expect(title="Phrases")


@needs_shared
def test_a_real_recording_writes_and_speaks_what_the_command_selects(desk, sound_server):
    folder = SHARED / "data" / "p300" / "bigp3bci"
    run, calibration = folder / "J01_run-1_eeg.edf", sorted(folder.glob("J01_calibration-*_eeg.edf"))
    command = [sys.executable, "-m", "app", "replay", "--calibration", *calibration, "--run", run, "--json"]
    answers = [json.loads(line) for line in subprocess.check_output(command, cwd=ROOT).splitlines()]
    labels = json.loads((folder / "J01_run-1_eeg.json").read_bytes())["labels"]
    text = "".join(labels[answer["selected"]] for answer in answers if answer["selected"] is not None)
    assert len(text) >= 3
    ear = sound_server.listen()
    with desk("--run", run, flashing_allowed=True) as aid:
        aid.wait_for(lambda shown: any(cell["look"] == "FLASH" for cell in shown["cells"]))
        aid.expect(120, title="The recording has ended", message=text, input="P300, replayed recording")
        aid.expect(notice=f"Said: “{text}”")
        ear.wait_for_sound()


def test_the_message_and_the_alarm_survive_a_kill(desk, sound_server, tmp_path):
    ear = sound_server.listen()
    with desk() as aid:
        for label in ("Keyboard", "o", "k", "Alarm"):
            aid.click(label)
        ear.wait_for_sound()
        deadline = time.monotonic() + 10
        while not json.loads((tmp_path / "profile" / "draft.json").read_bytes())["alarm_ringing"]:
            assert time.monotonic() < deadline
        aid.process.kill()
    ear.wait_for_silence(1.5)
    with desk() as aid:
        aid.expect(title="Alarm", message="Ok")
        ear.wait_for_sound()
        aid.click_button("I am here")
        aid.expect(title="Home")
        ear.wait_for_silence(1.5)


def test_without_sound_the_message_is_shown_large(desk, sound_server):
    with desk() as aid:
        aid.click("Yes / no")
        sound_server.stop()
        aid.click("Yes")
        assert aid.expect(title="Shown large")["text"] == "Yes"


def test_a_second_copy_on_the_same_profile_is_refused(desk):
    with desk():
        assert desk().process.wait(30) == 2
