"""Cost and accuracy of the default decoder on simulated EEG. Run with `python -m tests.benchmarks.decoders`."""

import time
from dataclasses import replace

import numpy as np

from bci.erp.training import Verdict, assess, train
from bci.replay import Replay
from tests.bci import simulation

INTERVAL = 0.16
EPOCH_SECONDS = 0.7
CHUNK_SECONDS = 0.02
SESSIONS = 20
TARGETS = [*range(36), *["idle"] * 20]


def cost(trials: int, copies_of_channels: int) -> None:
    recording = simulation.session([trial % 36 for trial in range(trials)], seed=0)
    samples = np.tile(recording.samples, (copies_of_channels, 1))
    samples += np.random.default_rng(0).normal(0, 1, samples.shape)
    recording = replace(recording, samples=samples, channels=tuple(map(str, range(len(samples)))))
    started = time.perf_counter()
    model = train([recording])
    training = time.perf_counter() - started
    replay, started = Replay(model, recording), time.process_time()
    for now in np.arange(0, recording.seconds, CHUNK_SECONDS):
        replay.advance(now)
    load = (time.process_time() - started) / recording.seconds
    print(
        f"{len(samples)} channels, {recording.seconds / 60:.1f} min: "
        f"training {training:.2f} s, decoding {load:.2%} of a core"
    )


def accuracy() -> None:
    good, attended, idle = 0, [], []
    for seed in range(SESSIONS):
        calibration = simulation.session(simulation.CALIBRATION_TARGETS, seed, interval=INTERVAL)
        run = simulation.session(TARGETS, SESSIONS + seed, sequences=10, interval=INTERVAL)
        good += assess([calibration]).verdict is Verdict.GOOD
        answers = Replay(train([calibration]), run).advance(run.seconds)
        attended += answers[:36]
        idle += answers[36:]
    sequences = np.mean([(answer.seconds - EPOCH_SECONDS) / INTERVAL + 1 for answer in attended]) / 12
    wrong = sum(answer.selected not in (None, answer.trial) for answer in attended)
    missed = sum(answer.selected is None for answer in attended)
    false = sum(answer.selected is not None for answer in idle)
    print(f"{good} of {SESSIONS} calibrations good; {sequences:.1f} sequences a selection")
    print(f"{len(attended)} attended trials: {wrong} wrong, {missed} missed; {len(idle)} idle trials: {false} selected")


if __name__ == "__main__":
    cost(trials=8, copies_of_channels=1)
    cost(trials=78, copies_of_channels=1)
    cost(trials=78, copies_of_channels=4)
    accuracy()
