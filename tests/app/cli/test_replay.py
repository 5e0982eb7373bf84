import json
import subprocess
import sys
from dataclasses import replace

import pytest

from app.cli.main import main
from bci.recordings import write_recording
from tests.bci import simulation
from tests.support.shared_data import SHARED, needs_shared


@pytest.fixture(scope="module")
def run():
    return simulation.session([7, "idle", 8], seed=9, sequences=6)


@pytest.fixture
def replay(tmp_path, monkeypatch, capsys, run):
    monkeypatch.chdir(tmp_path)
    write_recording(simulation.calibration(), tmp_path / "calibration_eeg.edf")
    write_recording(run, tmp_path / "run_eeg.edf")

    def command(*arguments):
        status = main(["replay", "--calibration", "calibration_eeg.edf", "--run", *arguments])
        out, err = capsys.readouterr()
        return status, out.splitlines(), err.splitlines()

    return command


def test_json_has_one_object_for_each_trial_of_each_run(replay):
    status, out, err = replay("./run_eeg.edf", "run_eeg.edf", "--json")
    answers = [json.loads(line) for line in out]
    assert (status, err) == (0, [])
    assert [list(answer) for answer in answers] == [["run", "trial", "selected", "seconds"]] * 6
    assert [(answer["run"], answer["trial"], answer["selected"]) for answer in answers] == [
        (name, trial, selected)
        for name in ("./run_eeg.edf", "run_eeg.edf")
        for trial, selected in enumerate([7, None, 8])
    ]
    assert answers[1]["seconds"] == pytest.approx(71 * 0.16 + 0.7, abs=0.01)


def test_the_table_shows_labels_and_owns_up_to_simulation(replay):
    _, (title, _, *rows), _ = replay("run_eeg.edf")
    assert title == "run_eeg.edf (simulated EEG)"
    assert [row.split()[2:] for row in rows] == [["H", "H"], ["(nothing)", "(idle)"], ["I", "I"]]


def test_a_recording_that_stops_just_after_an_answer_gives_that_answer(replay, run, tmp_path):
    first = json.loads(replay("run_eeg.edf", "--json")[1][0])
    used = round((run.events[0].onset + first["seconds"]) * run.rate)
    write_recording(replace(run, samples=run.samples[:, :used]), tmp_path / "short_eeg.edf")
    status, out, [note] = replay("short_eeg.edf", "--json")
    assert status == 0
    assert json.loads(out[0]) == first | {"run": "short_eeg.edf"}
    assert [json.loads(line)["selected"] for line in out[1:]] == [None, None]
    assert "short_eeg.edf ends at" in note


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"rate": 250.0}, "250 Hz"),
        ({"rate": 512.0}, "512 Hz"),
        ({"channels": tuple("abcdefgh")}, "lacks channels"),
        ({"paradigm": "motor_imagery"}, "motor_imagery"),
        ({"events": ()}, "no flashes"),
    ],
)
def test_a_mismatched_run_gets_one_line_and_no_partial_result(replay, run, tmp_path, change, cause):
    write_recording(replace(run, **change), tmp_path / "other_eeg.edf")
    status, out, [line] = replay("run_eeg.edf", "other_eeg.edf", "--json")
    assert (status, out) == (2, [])
    assert "other_eeg.edf" in line
    assert cause in line


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["absent_eeg.edf"], "absent_eeg.edf is missing"),
        (["run_events.tsv"], "must end in _eeg.edf"),
        (["run_eeg.edf", "--method", "guess"], "default, thesis"),
    ],
)
def test_a_wrong_argument_gets_one_line(replay, arguments, cause):
    status, out, [line] = replay(*arguments)
    assert (status, out) == (2, [])
    assert cause in line


def test_decoding_loads_no_scipy():
    code = "import sys, bci.replay, bci.erp.training, bci.acquisition.simulated; sys.exit('scipy' in sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)


def score(method):
    folders = sorted(path for path in (SHARED / "data/p300").iterdir() if path.is_dir())
    command = [sys.executable, "-m", "app", "replay", "--method", method]
    scorer = [sys.executable, SHARED / "tools/score_replay.py", *folders, "--", *command]
    return json.loads(subprocess.run(scorer, check=True, capture_output=True, text=True).stdout.splitlines()[-1])


@needs_shared
def test_headline_figures_on_real_recordings():
    default = score("default")
    assert default["net/min"] >= 6.0
    assert default["wrong%"] <= 2.5
    assert default["false/h"] <= 4


@needs_shared
@pytest.mark.thorough
def test_the_default_beats_the_published_baseline():
    default, thesis = score("default"), score("thesis")
    assert 4 < thesis["net/min"] < default["net/min"]
    assert thesis["wrong%"] > default["wrong%"]
    assert thesis["false/h"] > default["false/h"]
