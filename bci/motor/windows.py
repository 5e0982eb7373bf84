"""Cuts a stream into overlapping seconds of mu and beta activity. Training and decoding both go through here."""

from collections import deque
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from bci.erp.epochs import Montage
from bci.errors import EegError
from bci.filters import BandPass
from bci.recordings import Recording
from bci.signals import Flags, Floats, Samples, channel_keys

BANDS = ((8.0, 13.0), (13.0, 30.0))
# Below 8 Hz lie eye movements and the response to the cue, so the filters' lower edges are steep.
STEEPNESS = 6
MUSCLE_BAND = (35.0, 95.0)
EYE_BAND = (0.5, 6.0)
LOWEST_RATE = 100
STEP_SECONDS = 0.25
STEPS = 4


@dataclass(frozen=True, eq=False)
class Window:
    """`covariances` is bands x electrodes x electrodes. `fast` is each electrode's power above them, in the last step.

    Both hold NaN where samples were lost. The times are those of the stream.
    """

    start: float
    end: float
    covariances: Floats
    fast: Floats


@dataclass(frozen=True, eq=False)
class Cap:
    """The montage ends in the EOG channels. `leakage` (electrodes x those) is how much of each reaches each."""

    montage: Montage
    leakage: Floats

    @property
    def electrodes(self) -> tuple[str, ...]:
        return self.montage.channels[: len(self.leakage)]

    @classmethod
    def fit(cls, recordings: Sequence[Recording], electrodes: Sequence[str], eyes: Sequence[str]) -> "Cap":
        """The leakage is measured on slow waves, where the eyes outweigh the EEG that the EOG channels also pick up."""
        montage, count = Montage((*electrodes, *eyes), recordings[0].rate), len(electrodes)
        if montage.rate < LOWEST_RATE:
            raise EegError(
                "{source} is sampled at {rate} Hz; imagined movements need at least {lowest} Hz",
                source=recordings[0].name,
                rate=f"{montage.rate:g}",
                lowest=LOWEST_RATE,
            )
        products = np.zeros((len(montage.channels), len(eyes)))
        for recording in recordings if eyes else ():
            rows = montage.rows_in(recording.name, recording.channels, recording.rate)
            slow = BandPass(*EYE_BAND, montage.rate).apply(recording.samples[rows])
            slow = slow[:, np.isfinite(slow).all(axis=0)]
            products += slow @ slow[count:].T
        return cls(montage, products[:count] @ np.linalg.pinv(products[count:], rcond=1e-6))


class WindowStream:
    def __init__(self, cap: Cap, channels: Sequence[str], rate: float, source: str) -> None:
        self._cap = cap
        self._rows = cap.montage.rows_in(source, channels, rate)
        self._rate = rate
        self._step = round(STEP_SECONDS * rate)
        self._filters = [BandPass(low, high, rate, low_order=STEEPNESS) for low, high in BANDS]
        self._filters.append(BandPass(MUSCLE_BAND[0], min(MUSCLE_BAND[1], 0.45 * rate), rate, low_order=STEEPNESS))
        self._pending: Samples = np.empty((len(self._rows), 0))
        self._steps: deque[Floats] = deque(maxlen=STEPS)
        self._cut = 0
        self._working: Flags = np.ones(len(self._rows), dtype=bool)

    @property
    def position(self) -> float:
        """The stream time of the next sample."""
        return (self._cut + int(self._pending.shape[1])) / self._rate

    @property
    def working(self) -> Flags:
        """For each electrode."""
        return self._working[: len(self._cap.leakage)]

    def exclude(self, channels: Collection[str]) -> None:
        self._working = ~np.isin(channel_keys(self._cap.montage.channels), channel_keys(list(channels)))

    def feed(self, samples: Samples) -> Iterator[Window]:
        if samples.size:
            self._pending = np.hstack([self._pending, samples[self._rows]])
        while self._pending.shape[1] >= self._step:
            block, self._pending = self._pending[:, : self._step], self._pending[:, self._step :]
            self._cut += self._step
            *bands, fast = (self._without_eyes(band.apply(block)) for band in self._filters)
            self._steps.append(np.array([band @ band.T for band in bands]) / self._step)
            if len(self._steps) == STEPS:
                start, end = (self._cut - STEPS * self._step) / self._rate, self._cut / self._rate
                yield Window(start, end, np.mean(self._steps, axis=0), np.mean(fast**2, axis=1))

    def _without_eyes(self, block: Floats) -> Floats:
        count = len(self._cap.leakage)
        eyes = self._working[count:]
        return np.asarray(block[:count] - self._cap.leakage[:, eyes] @ block[count:][eyes])
