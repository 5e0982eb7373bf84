"""Cuts the EEG that follows each flash out of a stream. Training and decoding both go through here."""

import heapq
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from bci.errors import EegError
from bci.filters import BandPass
from bci.signals import Floats, Samples, channel_keys

HISTORY_SECONDS = 5.0  # how late a flash may be told
LOWEST_RATE, HIGHEST_RATE = 60, 20_000
RATE_TOLERANCE = 0.002


@dataclass(frozen=True)
class Features:
    """An epoch is the band-passed EEG from a flash's onset, as the means of equal bins.

    With `early_bins`, each flash first gives a short epoch of that many bins, and later the whole one.
    """

    low_hz: float
    high_hz: float
    bins: int
    seconds: float
    early_bins: int = 0


@dataclass(frozen=True)
class Montage:
    """The channels, in the model's order, and the rate that a model was trained on."""

    channels: tuple[str, ...]
    rate: float

    def rows_in(self, source: str, channels: Sequence[str], rate: float) -> list[int]:
        """Where a source holds each of these channels. Its further channels are left unused."""
        if not LOWEST_RATE <= rate <= HIGHEST_RATE:
            raise EegError(
                "{source} is sampled at {rate} Hz; {lowest} to {highest} Hz is needed",
                source=source,
                rate=f"{rate:g}",
                lowest=LOWEST_RATE,
                highest=HIGHEST_RATE,
            )
        if not math.isclose(rate, self.rate, rel_tol=RATE_TOLERANCE):
            raise EegError(
                "{source} is sampled at {rate} Hz, but the calibration at {expected} Hz",
                source=source,
                rate=f"{rate:g}",
                expected=f"{self.rate:g}",
            )
        offered, wanted = channel_keys(channels), channel_keys(self.channels)
        if missing := [name for name, key in zip(self.channels, wanted, strict=True) if key not in offered]:
            raise EegError(
                "{source} lacks channels that the calibration has: {channels}",
                source=source,
                channels=", ".join(missing),
            )
        return [offered.index(key) for key in wanted]


@dataclass(frozen=True, eq=False)
class Epoch:
    """`values` is channels x bins, with NaN where samples were lost."""

    onset: float
    end: float
    items: tuple[int, ...]
    values: Floats


class _Cut(NamedTuple):
    stop: int
    number: int  # breaks ties
    onset: float
    items: tuple[int, ...]
    averaging: Floats  # samples x bins


class EpochStream:
    def __init__(self, features: Features, rows: Sequence[int], rate: float) -> None:
        self._rows = list(rows)
        self._rate = rate
        self._filter = BandPass(features.low_hz, features.high_hz, rate)
        self._length = math.floor(features.seconds * rate)
        # A sample that straddles two bins is shared, so that bins are equally long at any rate.
        edges = np.linspace(0, self._length, features.bins + 1)
        shares = np.diff((edges - np.arange(self._length)[:, None]).clip(0, 1), axis=1)
        averaging = shares / shares.sum(axis=0)
        self._averagings = [
            averaging[: math.ceil(edges[bins]), :bins] for bins in (features.early_bins, features.bins) if bins
        ]
        self._history: Floats = np.empty((len(rows), 0))
        self._fed = 0
        self._pending: list[_Cut] = []  # a heap
        self._told = 0

    def flash(self, onset: float, items: Sequence[int]) -> None:
        first = self._first_sample(onset)
        if first < max(self._fed - round(HISTORY_SECONDS * self._rate), 0):
            return
        for averaging in self._averagings:
            self._told += 1
            heapq.heappush(self._pending, _Cut(first + len(averaging), self._told, onset, tuple(items), averaging))

    def forget_flashes(self) -> None:
        self._pending.clear()

    def end_of(self, onset: float) -> float:
        """The stream time at which the epoch of a flash is complete."""
        return (self._first_sample(onset) + self._length) / self._rate

    def feed(self, samples: Samples) -> list[Epoch]:
        """The epochs that are now complete, in the order that they ended."""
        history = np.concatenate([self._history, self._filter.apply(samples[self._rows])], axis=1)
        self._fed += samples.shape[1]
        epochs = []
        while self._pending and self._pending[0].stop <= self._fed:
            cut = heapq.heappop(self._pending)
            stop = cut.stop - (self._fed - history.shape[1])
            values = history[:, stop - len(cut.averaging) : stop] @ cut.averaging
            epochs.append(Epoch(cut.onset, cut.stop / self._rate, cut.items, values))
        self._history = history[:, -round(HISTORY_SECONDS * self._rate) :].copy()
        return epochs

    def _first_sample(self, onset: float) -> int:
        return math.ceil(onset * self._rate - 0.01)  # onsets in files are rounded to microseconds
