"""The therapist's wizard."""

from app.brain import calibrations
from app.brain.inputs import connect_headset
from app.brain.stage import Opening
from app.p300 import wizard
from app.p300.wizard import FULL_PLAN
from app.pages.model import Panel
from bci.recordings import read_recording
from input_devices.methods.calibration import RunPlan
from tests.support.people import by_pointing
from tests.support.rig import Rig

WAITING = ("Start", "Continue", "Use it", "Start afresh")


def next_stop(rig):
    rig.wait(0.1)
    rig.wait_until(lambda: set(WAITING) & set(rig.labels), 300)
    return rig.aid.screen.page.text


def go_on(rig, until):
    while until not in next_stop(rig):
        rig.click("Start" if "Start" in rig.labels else "Continue")


def runs(bench):
    return sorted(bench.folder.glob("calibrations/headset/*.unfinished/*calibration-*_eeg.edf"))


def test_from_a_new_headset_to_a_selection(bench):
    bench.plugged = False
    rig = bench.start(flash_seconds=0.125)
    rig.aid.use_headset("p300")
    next_stop(rig)
    rig.click("Start")
    rig.wait(2)
    assert "the dongle is missing" in rig.aid.screen.page.text
    bench.plugged = True
    next_stop(rig)
    rig.wait(5)
    assert rig.aid.screen.page.panel is Panel.SIGNAL
    assert rig.aid.brain.headset.state.traces.shape[0] == 8
    go_on(rig, "Cross-validated accuracy")
    page = rig.aid.screen.page
    assert 4 <= len(runs(bench)) < len(FULL_PLAN)
    assert "letters with prediction" in page.text
    assert max(map(abs, page.curves.target)) > 2 * max(map(abs, page.curves.other))
    assert not rig.aid.settings.use_headset
    rig.click("Start afresh", "No, keep it", "Short test")
    assert "Test: 5 right" in next_stop(rig) or "Test: 4 right" in rig.aid.screen.page.text
    rig.click("Use it")
    rig.wait(1)
    by_pointing(rig, rig.index("Phrases"))
    assert (rig.title, rig.aid.settings.use_headset) == ("Phrases", True)
    assert rig.aid.brain.headset.baseline.seconds >= 59


def test_a_pause_a_dropout_and_a_kill_lose_no_finished_run_and_not_the_old_calibration(calibrated):
    rig, root = calibrated.rig, calibrated.folder / "calibrations" / "headset"
    old = calibrations.accepted(root)
    rig.aid.use_headset("p300", Opening.WIZARD)
    go_on(rig, "Run 2 of")
    rig.click("Start")
    rig.wait(10)
    calibrated.plugged = False
    rig.wait(2)
    calibrated.plugged = True
    go_on(rig, "Run 2 of")
    rig.click("Start")
    rig.wait(10)
    rig.click("Back")
    rig.wait(1)
    assert (len(runs(calibrated)), calibrations.accepted(root), rig.aid.switchboard.lent) == (1, old, True)
    rig = calibrated.start()
    rig.aid.use_headset("p300", Opening.WIZARD)
    rig.wait(0.2)
    rig.click("Resume")
    go_on(rig, "Run 2 of")


def test_an_electrode_that_fails_during_the_baseline_sends_the_therapist_back_to_the_cap(bench):
    rig = bench.start()
    rig.aid.use_headset("p300")
    for label in ("Start", "Continue"):
        next_stop(rig)
        rig.click(label)
    bench.loose = "Fz"
    next_stop(rig)
    assert (rig.title, "Fz" in rig.notice) == ("Fit the cap", True)


def test_without_a_response_it_says_so_and_keeps_the_old_calibration(calibrated):
    rig, root = calibrated.rig, calibrated.folder / "calibrations" / "headset"
    old, calibrated.responds = calibrations.accepted(root), False
    rig.aid.change_settings(flash_seconds=0.125)
    rig.aid.use_headset("p300", Opening.WIZARD)
    go_on(rig, "will not work today")
    rig.click("Not now")
    rig.wait(1)
    assert (calibrations.accepted(root), rig.aid.switchboard.lent) == (old, True)


def test_brainflows_synthetic_board_is_judged_to_hold_no_p300(tmp_path, monkeypatch):
    """In real time, so the runs are cut short."""
    monkeypatch.setattr(wizard, "FULL_PLAN", (RunPlan(6, 2, 6), RunPlan(4, 2, 6)))
    monkeypatch.setattr("app.brain.wizard.BASELINE_SECONDS", 5)
    board = {"kind": "brainflow", "name": "SYNTHETIC_BOARD"}
    rig = Rig(tmp_path, connect=connect_headset, headset=board, flashing_allowed=True, flash_seconds=0.125)
    rig.run_in_real_time()
    rig.aid.use_headset("p300")
    try:
        go_on(rig, "will not work today")
        assert rig.aid.brain.is_trial
        assert rig.aid.screen.page.curves is not None
    finally:
        rig.aid.brain.close()
    assert not rig.aid.settings.use_headset


def test_between_its_runs_the_old_calibration_still_rings_the_alarm(calibrated):
    rig, baseline = calibrated.rig, read_recording(next(calibrated.folder.rglob("*_eeg.edf")))
    rig.aid.brain.headset.baseline = baseline
    rig.aid.use_headset("p300", Opening.WIZARD)
    rig.click("Start")
    next_stop(rig)
    by_pointing(rig, rig.index("Alarm"))
    rig.wait(0.1)
    assert (rig.bell.volume, rig.aid.brain.headset.baseline) == (100, baseline)


def test_a_headset_that_the_calibration_does_not_fit_calls_for_a_new_one(calibrated):
    calibrated.source.channels = ("C3", *calibrated.source.channels[1:])
    rig = calibrated.rig
    rig.aid.change_settings(flash_seconds=0.2)
    rig.wait(60)
    assert (rig.aid.input_name, rig.speaker.said) == ("p300", ["The headset needs a new calibration."])
    assert "lacks channels" in rig.aid.screen.page.text
