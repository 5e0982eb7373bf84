"""Cost and accuracy of the default decoder. Run with `python -m tests.benchmarks.decoders`."""

import itertools
import time
from collections import deque
from collections.abc import Iterator

import numpy as np

from bci.erp.assessment import Verdict, assess
from bci.erp.training import Model, train
from bci.recordings import Recording, read_recording
from bci.replay import Replay
from tests.bci import simulation
from tests.support.shared_data import SHARED

INTERVAL = 0.16
CHUNK_SECONDS = 0.02
DECODED_SECONDS = 60
PAUSE_SECONDS = 4
SESSIONS = 20
TARGETS = [*range(36), *["idle"] * 20]


def cost(minutes: float, channels: int, rate: int) -> None:
    """The worst case: a flash every 125 ms with no pause, and a trial that never ends."""
    targets = [trial % 36 for trial in range(round(minutes * 8))]
    recording = simulation.resampled(simulation.session(targets, seed=0, interval=0.125, pause=0), channels, rate)
    started = time.process_time()
    model = train([recording])
    training = time.process_time() - started
    decoder, events = model.decoder(recording.channels, rate), deque(recording.events)
    decoder.begin(36, caution=1e100, self_paced=True)
    chunk, started = round(CHUNK_SECONDS * rate), time.process_time()
    for start in range(0, DECODED_SECONDS * rate, chunk):
        while events[0].onset < start / rate:
            event = events.popleft()
            decoder.flash(event.onset, event.items)
        if decoder.feed(recording.samples[:, start : start + chunk]):
            decoder.begin(36, caution=1e100, self_paced=True)
    load = (time.process_time() - started) / DECODED_SECONDS
    print(f"{channels} channels, {rate} Hz, {minutes} min: training {training:.1f} s, decoding {load:.1%} of a core")


def accuracy() -> None:
    good, attended, idle = 0, [], []
    for seed in range(SESSIONS):
        calibration = simulation.session(simulation.CALIBRATION_TARGETS, seed, interval=INTERVAL)
        run = simulation.session(TARGETS, SESSIONS + seed, sequences=10, interval=INTERVAL)
        good += assess([calibration]).verdict is Verdict.GOOD
        answers = Replay(train([calibration]), run).advance(run.seconds)
        attended += answers[:36]
        idle += answers[36:]
    seconds = np.mean([answer.seconds for answer in attended])
    wrong = sum(answer.selected not in (None, answer.trial) for answer in attended)
    missed = sum(answer.selected is None for answer in attended)
    false = sum(answer.selected is not None for answer in idle)
    print(f"{good} of {SESSIONS} calibrations good; {seconds:.1f} s a selection")
    print(f"{len(attended)} attended trials: {wrong} wrong, {missed} missed; {len(idle)} idle trials: {false} selected")


def real_splits() -> Iterator[tuple[list[Recording], list[Recording]]]:
    """For each person, the calibration that the scoring script uses and the runs that it tests on."""
    everyone = sorted((SHARED / "data/p300").glob("*/*_eeg.edf"))
    for _, group in itertools.groupby(everyone, key=lambda path: path.name.split("_")[0]):
        recordings = list(map(read_recording, group))
        calibration = [recording for recording in recordings if "_calibration-" in recording.name] or recordings[:1]
        if runs := recordings[len(calibration) :]:
            yield calibration, runs


def outcomes(model: Model, run: Recording, self_paced: bool) -> Iterator[tuple[int, float]]:
    """For each attended trial: 1 if right, -1 if wrong or 0, and the seconds taken."""
    decoder, fed = model.decoder(run.channels, run.rate), 0
    for events in run.trials():
        decoder.begin(len(run.labels), self_paced=self_paced)
        for event in events:
            decoder.flash(event.onset, event.items)
        end = round(decoder.evidence_complete_at(events[-1].onset) * run.rate)
        decision, fed = decoder.feed(run.samples[:, fed:end]), end
        if events[0].target != "idle":
            outcome = 0 if decision is None else 1 if decision.selected == events[0].target else -1
            yield outcome, (decision.at if decision else events[-1].onset + 0.8) - events[0].onset


def real(swapped: bool) -> None:
    splits = [(runs, calibration) if swapped else (calibration, runs) for calibration, runs in real_splits()]
    trained = [(train(calibration), runs) for calibration, runs in splits]
    for self_paced in (False, True):
        people = [np.array([o for run in runs for o in outcomes(model, run, self_paced)]) for model, runs in trained]
        net = np.mean([60 * trials[:, 0].sum() / (trials[:, 1] + PAUSE_SECONDS).sum() for trials in people])
        every = np.vstack(people)[:, 0]
        print(f"Real EEG, {swapped=}, {self_paced=}: {net:.2f} net/min, {sum(every < 0)} of {len(every)} wrong")


if __name__ == "__main__":
    cost(minutes=2, channels=8, rate=256)
    cost(minutes=15, channels=4, rate=125)
    cost(minutes=15, channels=8, rate=256)
    cost(minutes=15, channels=32, rate=1000)
    accuracy()
    if (SHARED / "data/p300").is_dir():
        real(swapped=False)
        real(swapped=True)
