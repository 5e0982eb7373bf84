"""The wizard, the screening's probes and replay, on simulated and on real EEG."""

import json
import shutil
from dataclasses import replace

import pytest

from app.brain.stage import Opening, ReplayFiles
from app.cli.main import main
from app.p300.probe import Probe as GridProbe
from app.rsvp import wizard
from app.rsvp.probe import Probe
from bci.recordings import read_recording, write_recording
from input_devices.methods.calibration import RunPlan
from input_devices.sources.headset import Headset
from input_devices.sources.simulated_eeg import SimulatedEeg
from tests.support.people import by_pointing
from tests.support.rig import STEP, Rig
from tests.support.rsvp import calibrate
from tests.support.shared_data import SHARED, needs_shared

pytestmark = pytest.mark.usefixtures("no_chance_errors")


@pytest.fixture(scope="module")
def calibrated(tmp_path_factory):
    rig = Rig(tmp_path_factory.mktemp("rsvp"), flashing_allowed=True)
    calibrate(rig)
    return rig


@pytest.fixture
def recording(calibrated):
    return next(calibrated.profile.calibrations(True, "rsvp").glob("*[0-9]/*_eeg.edf"))


def test_it_calibrates_speaks_a_word_turns_off_a_light_and_learns(calibrated):
    rig = calibrated
    assert "letters a minute" in rig.aid.screen.page.text
    rig.click("Continue")
    for label in ("Yes / no", "Yes", "Back"):
        by_pointing(rig, rig.index(label))
    rig.click("My rooms", "Bedroom")
    assert (rig.speaker.said, rig.cells[rig.index("Light")].detail) == (["Yes"], "On")
    by_pointing(rig, rig.index("Light"))
    rig.wait_until(lambda: rig.cells[rig.index("Light")].detail == "Off", 10)
    learned = list(rig.profile.calibrations(True, "rsvp").glob("*/learned/*_eeg.edf"))
    assert learned and {read_recording(path).paradigm for path in learned} == {"rsvp"}


def test_the_calibration_is_an_rsvp_recording_of_single_symbols(recording):
    made = read_recording(recording)
    assert (made.paradigm, made.simulated, len(made.trials())) == ("rsvp", True, wizard.RUN.trials)
    assert {len(event.items) for event in made.events} == {1}


def test_with_no_response_the_gate_repeats_once_and_then_offers_the_other_inputs(tmp_path, monkeypatch):
    monkeypatch.setattr(wizard.SerialWizard, "target", None)
    monkeypatch.setattr(wizard, "RUN", RunPlan(3, 3, 6))
    rig = Rig(tmp_path, flashing_allowed=True)
    calibrate(rig)
    rig.click("Try once more")
    rig.wait_until(lambda: "AUC" in rig.aid.screen.page.text)
    assert "RSVP will not work for this person today" in rig.aid.screen.page.text
    assert [path.suffix for path in rig.profile.calibrations(True, "rsvp").iterdir()] == [".rejected"] * 2
    rig.click("Try the other inputs")
    assert rig.aid.input_name == "simulated-screening"


def test_the_full_wizard_has_runs_a_result_and_a_test_all_in_one_place(tmp_path, monkeypatch):
    monkeypatch.setattr(wizard, "FULL_PLAN", (RunPlan(3, 4, 10),))
    monkeypatch.setattr(wizard.SerialWizard, "_test_plan", RunPlan(3, 1, 0))
    monkeypatch.setattr("app.brain.wizard.BASELINE_SECONDS", 5)
    rig = Rig(tmp_path, flashing_allowed=True)
    rig.aid.use_headset("simulated-rsvp", Opening.WIZARD)

    def offered(label):
        assert all(lit.centred for lit in rig.aid.highlights)
        return label in rig.labels

    for label in ("Start", "Continue", "Start", "Short test", "Use it"):
        rig.wait_until(lambda label=label: offered(label))
        shown = rig.aid.screen.page.text
        rig.click(label)
    assert "Test: 1 right and 0 wrong" in shown
    rig.wait_until(lambda: rig.aid.switchboard.lent)


@pytest.mark.parametrize(("kind", "plan"), [(Probe, RunPlan(3, 4, 9)), (GridProbe, RunPlan(6, 4, 5))])
def test_a_probe_finds_a_response_and_none_in_shuffled_labels(kind, plan, rig, tmp_path):
    probe, now = kind(rig.aid.brain._stage), 0.0
    probe._plan = plan
    source = SimulatedEeg(probe.pretend, now, seed=3)
    assert probe.fits(source.channels) and not probe.fits(("Fp1", "AF8"))
    run = probe.start(Headset(source, 50, None), tmp_path / "probe_eeg.edf")
    while not run.finished:
        run.tick(now := now + STEP)
        if run.highlight is not None:
            run.appeared(run.highlight, now)
    made = run.finish()
    assert probe.page().watched and probe.judge(made).letters_per_minute > 3
    others = tuple(replace(e, target=(e.target + plan.side + 1) % plan.side**2) for e in made.events)
    assert probe.judge(replace(made, events=others)).letters_per_minute == 0


def test_the_window_replays_an_rsvp_recording_in_one_place(recording, tmp_path):
    made = read_recording(recording)
    trials = made.trials()[:3]
    labels = {trial[0].target: label for trial, label in zip(trials, ("O", "K", "<"), strict=True)}
    run = replace(made, events=tuple(event for trial in trials for event in trial))
    write_recording(replace(run, labels=tuple(labels.get(n, str(n)) for n in range(9))), tmp_path / "run_eeg.edf")
    rig, seen = Rig(tmp_path / "profile", flashing_allowed=True), set()
    rig.aid.replay(ReplayFiles(tmp_path / "run_eeg.edf", (recording,)))
    rig.wait_until(lambda: seen.update(rig.aid.highlights) or rig.speaker.said)
    assert rig.speaker.said == ["O"]
    assert all(lit.centred for lit in seen) and {len(lit.cells) for lit in seen} == {0, 1}


@needs_shared
def test_replay_decodes_real_single_flashes_relabelled_as_rsvp(tmp_path, capsys):
    """No real RSVP recording is at hand. These keys flashed singly, though each in its own place."""
    for path in (SHARED / "data" / "p300" / "async7").glob("E_run-*"):
        shutil.copyfile(path, copy := tmp_path / path.name)
        if path.suffix == ".json":
            copy.write_text(json.dumps(json.loads(path.read_text()) | {"paradigm": "rsvp"}))
    first, second = (tmp_path / f"E_run-{number}_eeg.edf" for number in (1, 2))
    assert main(["replay", "--calibration", str(first), "--run", str(second), "--json"]) == 0
    selected = [json.loads(line)["selected"] for line in capsys.readouterr().out.splitlines()]
    assert selected == [None if t[0].target == "idle" else t[0].target for t in read_recording(second).trials()]
