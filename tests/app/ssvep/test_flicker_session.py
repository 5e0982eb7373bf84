import pytest
from pydantic import ValidationError

from app.brain.stage import Opening
from app.pages.model import link
from app.pages.rest import STANDBY
from app.ssvep import session, wizard
from app.ssvep.probe import Probe
from app.ssvep.runs import LookPlan
from app.ssvep.settings import SsvepSettings
from bci.acquisition.simulated import SMALL_CAP
from bci.ssvep.simulated import Gaze
from input_devices.contract import OFF_BOARD, Pointed
from input_devices.sources.headset import Headset
from input_devices.sources.simulated_eeg import SimulatedEeg
from tests.support.rig import Rig
from tests.support.ssvep import start_calibrated


@pytest.fixture
def rig(tmp_path):
    return Rig(tmp_path, flicker_allowed=True)


def choose(rig, label):
    """The simulated person looks at whichever patch leads to the cell."""
    before, aid = rig.aid.screen, rig.aid
    aid.switchboard.receive(Pointed(*before.cells[rig.index(label)].box.centre), rig.clock.now)
    rig.wait_until(lambda: aid.screen.page != before.page or (label == "Speak" and rig.speaker.said))
    aid.switchboard.receive(OFF_BOARD, rig.clock.now)


def flickering(rig):
    return any(rig.aid.brain.prompt.hertz)


def words(rig):
    return rig.aid.screen.page.text


def wait_for_words(rig, wanted):
    for _ in range(3000):
        if wanted in words(rig):
            return
        rig.skip(0.125)
    pytest.fail(f"still showing {words(rig)}")


def test_nothing_flickers_before_consent(tmp_path):
    rig = Rig(tmp_path, flashing_allowed=True)
    rig.aid.use_headset("simulated-ssvep")
    rig.wait(1)
    assert (rig.title, rig.aid.brain.prompt) == ("Flickering light", None)


def test_it_calibrates_speaks_a_word_and_turns_off_a_light(rig):
    rig.aid.use_headset("simulated-ssvep")
    rig.wait(0.1)
    rig.click("Start")
    started = rig.clock.now
    wait_for_words(rig, "letters a minute")
    assert rig.clock.now - started < 120
    rig.wait(0.1)
    for label in ("Continue", "Keyboard", "h", "i", "Speak"):
        choose(rig, label)
    assert rig.speaker.said[-1] == "Hi"
    for label in ("Back", "My rooms", "Bedroom"):
        choose(rig, label)
    assert rig.cells[rig.index("Light")].detail == "On"
    choose(rig, "Light")
    rig.wait_until(lambda: rig.cells[rig.index("Light")].detail == "Off")


def test_the_flicker_stops_while_the_eeg_does_not_count_and_a_failed_patch_is_not_shown(rig):
    start_calibrated(rig, unseen=(1,))
    assert rig.aid.brain.prompt.spots == ("left", "top", "bottom")
    assert not flickering(rig)
    rig.wait_until(lambda: rig.aid.brain.prompt.listening)
    assert rig.aid.brain.prompt.hertz == (12.0, 8.571, 20.0)


def test_standby_is_mostly_dark_and_the_alarm_can_still_be_rung(rig):
    start_calibrated(rig)
    rig.aid.perform(link(STANDBY))
    lit = []
    for _ in range(480):
        rig.skip(0.125)
        lit.append(flickering(rig))
    assert 0.3 < sum(lit) / len(lit) < 0.5
    rig.wait_until(lambda: flickering(rig))
    rig.wait_until(lambda: not flickering(rig))
    started = rig.clock.now
    choose(rig, "Alarm")
    assert rig.bell.volume is not None
    assert rig.clock.now - started < session.DARK_SECONDS + 12


def test_a_calibration_from_another_screen_is_pointed_out(rig):
    start_calibrated(rig)
    rig.aid.brain.prompt.screen.refresh = 75.0
    rig.wait(0.1)
    assert "another screen" in rig.notice


def start_wizard(rig, refresh):
    rig.aid.use_headset("simulated-ssvep", Opening.WIZARD)
    rig.wait(0.1)
    rig.click("Start")
    rig.wait_until(lambda: rig.title == "Fit the cap")
    rig.click("Continue")
    wait_for_words(rig, "Measuring the screen")
    rig.wait(0.05)
    rig.aid.brain.prompt.screen.refresh = refresh
    rig.wait(0.1)


@pytest.fixture
def short_wizard(monkeypatch):
    monkeypatch.setattr("app.brain.wizard.BASELINE_SECONDS", 12.0)
    monkeypatch.setattr(wizard, "FULL_PLAN", (wizard.QUICK_PLAN[0], *[LookPlan(2, cue=0.25, look=3.0)] * 2))


def test_the_wizard_follows_the_screen_resumes_after_a_pause_and_recommends(rig, short_wizard):
    rig.profile.settings.change(ssvep=SsvepSettings(patches=3))
    start_wizard(rig, 75.0)
    assert "75 times a second" in words(rig)
    rig.click("Start")
    wait_for_words(rig, "Run 2")
    rig.click("Start")
    wait_for_words(rig, "Run 3")
    rig.click("Pause")
    rig.aid.use_headset("simulated-ssvep", Opening.WIZARD)
    rig.wait(0.1)
    rig.click("Resume")
    rig.wait_until(lambda: rig.title == "Fit the cap")
    rig.click("Continue", "Start")
    wait_for_words(rig, "letters a minute")
    assert 2 <= words(rig).count("of 4 right") <= 3
    assert "18.8 Hz" in words(rig) or "12.5 Hz" in words(rig)
    rig.click("Use it")
    rig.wait_until(lambda: rig.aid.switchboard.lent)
    choose(rig, "Keyboard")
    assert rig.title == "Keyboard"


def test_a_screen_that_is_too_slow_is_refused(rig, short_wizard):
    start_wizard(rig, 30.0)
    assert "only 30 times a second" in words(rig)


def test_no_response_is_called_chance_and_is_not_used(rig, monkeypatch):
    monkeypatch.setattr(session, "Gaze", lambda channels: Gaze(channels, strength=0))
    rig.aid.use_headset("simulated-ssvep")
    rig.wait(0.1)
    rig.click("Start")
    wait_for_words(rig, "Fewer than two patches were above chance")
    assert "Try other inputs" in rig.labels
    assert not rig.aid.switchboard.lent


@pytest.mark.parametrize("responds", [True, False])
def test_the_probe_tells_a_response_from_none(rig, tmp_path, responds):
    probe = Probe(rig.aid.brain._stage)
    assert probe.fits(["Cz", "O1"])
    assert not probe.fits(["C3", "Cz", "C4", "Fp1"])
    source = SimulatedEeg(lambda: None, 0.0, 1, activities=probe.activities(SMALL_CAP, 1) if responds else ())
    run, now = probe.start(Headset(source, 50, None), tmp_path / "try_eeg.edf"), 0.0
    while not run.finished:
        run.tick(now := now + 0.25)
        probe.pretend()
    assert probe.page().watched
    assert now < 180
    assert (probe.judge(run.finish()).letters_per_minute > 0) == responds


def test_two_patches_never_share_a_place():
    assert SsvepSettings().moved(0, "top").spots == ("top", "right", "left", "bottom")
    with pytest.raises(ValidationError, match="a place of its own"):
        SsvepSettings(spots=("top", "top", "left", "right"))
