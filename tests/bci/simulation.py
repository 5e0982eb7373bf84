"""Sessions with the simulated headset, as recordings."""

import random
from collections.abc import Sequence
from dataclasses import replace
from functools import cache

import numpy as np
from scipy.signal import resample_poly

from bci.acquisition.simulated import SimulatedHeadset
from bci.erp.training import Model, train
from bci.recordings import Event, Recording

LABELS = tuple("ABCDEFGHIJKLMNOPQRSTUVWXYZ_123456789")
ROWS_AND_COLUMNS = [tuple(range(6 * i, 6 * i + 6)) for i in range(6)] + [tuple(range(i, 36, 6)) for i in range(6)]
CALIBRATION_TARGETS = (0, 7, 14, 21, 28, 35, 5, 30)


def session(
    targets: Sequence[int | str],
    seed: int,
    *,
    sequences: int = 5,
    interval: float = 0.16,
    pause: float = 2.0,
    responds: bool = True,
    groups: Sequence[tuple[int, ...]] | None = ROWS_AND_COLUMNS,
) -> Recording:
    """One trial for each target. With `groups` None, the groups are drawn anew for every sequence."""
    headset, order = SimulatedHeadset(seed), random.Random(seed)
    events, now = [], 2.0
    for trial, target in enumerate(targets):
        for _ in range(sequences):
            cells = order.sample(range(36), 36)
            sequence = groups or [tuple(cells[i] for i in group) for group in ROWS_AND_COLUMNS]
            for items in order.sample(sequence, len(sequence)):
                headset.stimulate(now, attended=responds and target in items)
                events.append(Event(now, 0.1, trial, items, target))
                now = round(now + interval, 6)
        now += pause
    samples = headset.read(now + 1)
    return Recording(
        "simulated", samples, headset.rate, headset.channels, "p300", LABELS, 6, 6, 50, tuple(events), True
    )


def resampled(recording: Recording, channels: int, rate: int) -> Recording:
    """As another headset would give it: the electrodes thinned or repeated, each with noise of its own."""
    samples = resample_poly(recording.samples - recording.samples[:, :1], rate, round(recording.rate), axis=1)
    samples = samples[np.arange(channels) * len(samples) // channels]
    samples += np.random.default_rng(len(recording.events)).normal(0, 1, samples.shape)
    return replace(recording, samples=samples, rate=rate, channels=tuple(f"E{row}" for row in range(channels)))


@cache
def calibration() -> Recording:
    return session(CALIBRATION_TARGETS, seed=1)


@cache
def model(method: str = "default") -> Model:
    return train([calibration()], method)
