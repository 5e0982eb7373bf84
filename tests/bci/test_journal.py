import random
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from bci import journal as journal_module
from bci.errors import EegError
from bci.journal import RecordingJournal, recover
from bci.recordings import read_recording
from tests.bci.simulation import session

SESSION = session([3, 9, "idle", 20], seed=5, sequences=1)
# Reports each trial once its pause is written, then waits to be killed in case it got to the end.
WRITER = """
import sys, time
from pathlib import Path
from tests.bci.test_journal import RecordingJournal, SESSION, write

def report(trial):
    print(trial, flush=True)

journal = RecordingJournal(Path(sys.argv[1]), SESSION)
report(0)
write(journal, SESSION.seconds, report, pace=0.0002)
journal.finish()
time.sleep(30)
"""


def write(journal, seconds, report=lambda trials: None, pace=0.0):
    events, done = list(SESSION.events), 0
    for start in range(0, round(seconds * SESSION.rate), 16):
        while events and events[0].onset * SESSION.rate < start + 16:
            journal.add_event(events.pop(0))
        journal.add_samples(SESSION.samples[:, start : start + 16])
        if done < 4 and SESSION.trials()[done][-1].onset + 1 < start / SESSION.rate:
            report(done := done + 1)
        time.sleep(pace)


def left_by_a_kill(folder, seconds):
    """The journal's bytes as they are on the disk at this moment, under the name `killed`."""
    journal = RecordingJournal(folder / "live_eeg.edf", SESSION)
    write(journal, seconds)
    (folder / "killed_eeg.journal").write_bytes((folder / "live_eeg.journal").read_bytes())
    journal.discard()
    return folder / "killed_eeg.journal"


def whole_trials_in(path):
    recording = read_recording(path)
    trials = recording.trials()
    assert trials == SESSION.trials()[: len(trials)]
    length = round((trials[-1][-1].onset + 0.8) * SESSION.rate)
    np.testing.assert_allclose(recording.samples[:, :length], SESSION.samples[:, :length], atol=0.02)
    assert (recording.labels, recording.rows, recording.simulated) == (SESSION.labels, 6, True)
    return len(trials)


def test_finishing_writes_the_recording_and_keeps_its_gaps(tmp_path):
    journal = RecordingJournal(tmp_path / "new" / "a_eeg.edf", SESSION)
    write(journal, SESSION.seconds)
    journal.add_samples(np.full((8, 5), np.nan))
    recording = journal.finish()
    assert np.isnan(recording.samples).sum() == 40
    assert recording.events == SESSION.events
    assert sorted(path.name for path in (tmp_path / "new").iterdir()) == ["a_eeg.edf", "a_eeg.json", "a_events.tsv"]
    assert whole_trials_in(tmp_path / "new" / "a_eeg.edf") == 4


def test_discarding_leaves_nothing(tmp_path):
    journal = RecordingJournal(tmp_path / "a_eeg.edf", SESSION)
    write(journal, 5)
    journal.discard()
    journal.discard()
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("taken", ["a_eeg.edf", "a_eeg.journal"])
def test_nothing_is_overwritten(tmp_path, taken):
    (tmp_path / taken).write_text("mine")
    with pytest.raises(EegError, match="exists"):
        RecordingJournal(tmp_path / "a_eeg.edf", SESSION)
    assert (tmp_path / taken).read_text() == "mine"


def test_a_journal_in_use_is_not_recovered(tmp_path):
    journal = RecordingJournal(tmp_path / "a_eeg.edf", SESSION)
    write(journal, SESSION.seconds)
    assert recover(tmp_path) == []
    assert journal.finish().events == SESSION.events


@pytest.mark.parametrize(("seconds", "trials"), [(3, 0), (4.2, 0), (5, 1), (7, 1), (9, 2), (SESSION.seconds, 4)])
def test_the_trial_under_way_is_dropped(tmp_path, seconds, trials):
    journal = left_by_a_kill(tmp_path, seconds)
    assert sum(map(whole_trials_in, recover(tmp_path))) == trials
    assert not journal.exists()


def test_a_baseline_without_trials_is_recovered(tmp_path):
    journal = RecordingJournal(tmp_path / "live_eeg.edf", replace(SESSION, paradigm="rest"))
    journal.add_samples(SESSION.samples[:, :512])
    (tmp_path / "killed_eeg.journal").write_bytes((tmp_path / "live_eeg.journal").read_bytes())
    journal.discard()
    assert [read_recording(path).seconds for path in recover(tmp_path)] == [2]


@pytest.mark.parametrize("seed", range(8))
def test_a_power_cut_that_spoils_the_end_costs_only_the_end(tmp_path, seed):
    journal, chance = left_by_a_kill(tmp_path, SESSION.seconds), random.Random(seed)
    content = journal.read_bytes()
    cut = chance.randrange(len(content) // 2, len(content))
    journal.write_bytes(content[:cut] + chance.choice([b"", bytes(4096), chance.randbytes(4096)]))
    assert sum(map(whole_trials_in, recover(tmp_path))) >= 2


def test_a_journal_from_a_newer_version_is_left_alone(tmp_path, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(journal_module, "FORMAT_VERSION", 2)
        journal = left_by_a_kill(tmp_path, 9)
    assert recover(tmp_path) == []
    assert journal.exists()


def test_a_recording_that_cannot_be_written_is_recovered_later(tmp_path):
    journal = RecordingJournal(tmp_path / "a_eeg.edf", SESSION)
    write(journal, SESSION.seconds)
    (tmp_path / "a_events.tsv").mkdir()
    with pytest.raises(EegError, match="cannot be written"):
        journal.finish()
    (tmp_path / "a_events.tsv").rmdir()
    assert [whole_trials_in(path) for path in recover(tmp_path)] == [4]


@pytest.mark.parametrize("seed", range(10))
def test_a_kill_at_any_moment_keeps_every_finished_trial(tmp_path, seed):
    path, chance = tmp_path / "a_eeg.edf", random.Random(seed)
    command = [sys.executable, "-c", WRITER, str(path)]
    with subprocess.Popen(command, cwd=Path(__file__).parents[2], stdout=subprocess.PIPE, text=True) as writer:
        try:
            reported = [writer.stdout.readline() for _ in range(1 + seed % 5)]
            time.sleep(chance.uniform(0, 0.03))
        finally:
            writer.kill()
        finished = int([*reported, *writer.stdout][-1])
    recover(tmp_path)
    assert (whole_trials_in(path) if path.exists() else 0) in (finished, finished + 1)
    assert not path.with_suffix(".journal").exists()
