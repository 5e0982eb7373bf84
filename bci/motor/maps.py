"""Where and at which frequencies each imagined movement shows: signed r² against rest."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bci.electrodes import position
from bci.motor.decoder import Model
from bci.motor.evidence import REACTION_SECONDS
from bci.recordings import Recording
from bci.signals import Floats

EDGES = tuple(range(8, 32, 2))
MOST_ELECTRODES = 12


@dataclass(frozen=True, eq=False)
class Maps:
    """Each map is electrodes (left to right) x bands, and is negative where the movement weakens the rhythm."""

    electrodes: tuple[str, ...]
    by_label: dict[str, Floats]


def r_squared_maps(recordings: Sequence[Recording], model: Model) -> Maps:
    """Of many electrodes, only the most telling are kept. There are no maps without trials of rest."""
    cap = model.cap
    spectra: dict[str | None, list[Floats]] = {}
    for recording in recordings:
        rows = cap.montage.rows_in(recording.name, recording.channels, recording.rate)
        for event, *_ in recording.trials():
            first, last = (round((event.onset + at) * recording.rate) for at in (REACTION_SECONDS, event.duration))
            samples = recording.samples[rows, first:last].astype(float)
            if event.target is not None and samples.shape[1] >= recording.rate and np.isfinite(samples).all():
                label = recording.labels[event.target] if isinstance(event.target, int) else None
                spectra.setdefault(label, []).append(_log_powers(samples, model))
    rests = spectra.pop(None, [])
    maps = {label: _signed_r_squared(own, rests) for label, own in spectra.items() if label and rests}
    telling = np.max([np.zeros(len(cap.electrodes)), *(np.abs(one).max(axis=1) for one in maps.values())], axis=0)
    kept = sorted(np.argsort(-telling)[:MOST_ELECTRODES], key=lambda row: position(cap.electrodes[row]) or (0, 0))
    return Maps(tuple(cap.electrodes[row] for row in kept), {label: one[kept] for label, one in maps.items()})


def _log_powers(samples: Floats, model: Model) -> Floats:
    count, size = len(model.cap.electrodes), int(model.cap.montage.rate)
    brain = model.space.sharpening @ (samples[:count] - model.cap.leakage @ samples[count:])
    seconds = np.lib.stride_tricks.sliding_window_view(brain, size, axis=1)[:, :: size // 2]
    tapered = (seconds - seconds.mean(axis=2, keepdims=True)) * np.hanning(size)
    hertz = (np.abs(np.fft.rfft(tapered)) ** 2).mean(axis=1)[:, EDGES[0] : EDGES[-1]]
    return np.asarray(np.log(hertz.reshape(count, len(EDGES) - 1, -1).sum(axis=2) + 1e-12))


def _signed_r_squared(efforts: list[Floats], rests: list[Floats]) -> Floats:
    share = len(efforts) / (len(efforts) + len(rests))
    difference = np.mean(efforts, axis=0) - np.mean(rests, axis=0)
    between = share * (1 - share) * difference * np.abs(difference)
    return np.asarray(between / (np.var([*efforts, *rests], axis=0) + 1e-12))
