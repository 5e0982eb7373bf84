import json
from dataclasses import replace

import pytest

from app.cli.main import main
from bci.recordings import write_recording
from tests.bci import simulation
from tests.bci.erp.drift import Drift, drifted

MEANT = [3, 17, "idle", 26]


@pytest.fixture
def replay(tmp_path, capsys):
    def command(runs, *options):
        folder = tmp_path / str(len(list(tmp_path.iterdir())))
        names = [str(folder / f"{number}_eeg.edf") for number in range(len(runs) + 1)]
        for number, recording in enumerate([simulation.calibration(), *runs]):
            write_recording(recording, folder / f"{number}_eeg.edf")
        assert main(["replay", "--calibration", names[0], "--run", *names[1:], "--json", *options]) == 0
        answers = map(json.loads, capsys.readouterr().out.splitlines())
        return [(answer["selected"], answer["seconds"]) for answer in answers]

    return command


def test_what_one_run_teaches_serves_the_next_and_targets_play_no_part(replay):
    runs = [simulation.session(MEANT, seed=5, sequences=8), simulation.session([9], seed=6, sequences=8)]
    runs = drifted(runs, Drift(latency=0.12))
    misleading = [replace(run, events=tuple(replace(event, target=0) for event in run.events)) for run in runs]
    adapted = replay(runs, "--adapt")
    assert replay(runs)[-1][0] is None
    assert adapted[-1][0] == 9
    assert replay(misleading, "--adapt") == adapted


def test_the_baseline_adapts_too(replay):
    meant = [3, 17, 26, 8, 31, 12]
    run = simulation.session(meant, seed=7, sequences=8)
    answers = replay([run], "--adapt", "--method", "thesis")
    assert sum(selected == target for (selected, _), target in zip(answers, meant, strict=True)) >= 4
