"""Relates the computer's clock to a device's samples.

Buffers and radios can only make a sample late, never early, so the least delayed samples tell the time.
"""

import math
from collections import deque

import numpy as np

from bci.signals import Floats

RATE_ERROR = 0.03  # the most by which a true rate may differ from the nominal one
_STRETCH_SECONDS = 0.5
_STRETCHES = 60  # over which the rate is measured
_FEWEST_STRETCHES = 5
_ANCHOR_SECONDS = 2.0
_LEAST_TOLERANCE, _FIRST_TOLERANCE, _MOST_TOLERANCE = 0.007, 0.03, 0.06  # seconds


class Pace:
    """The device's true rate, from the least delayed sample of each stretch.

    It counts samples as they were received. Counting the gaps put in for lost ones would let a wrong rate prove itself.
    """

    def __init__(self, nominal: float) -> None:
        self.rate = nominal
        self.tolerance = _FIRST_TOLERANCE  # how late the least delayed sample of a stretch may be without a loss
        self.plausible = True
        self._nominal = nominal
        self._steps: deque[tuple[float, float]] = deque(maxlen=_STRETCHES)  # samples and seconds between stretches
        self._count = 0
        self.interrupt()

    def interrupt(self) -> None:
        """An unknown number of samples is missing here."""
        self._previous: tuple[int, float] | None = None
        self._best: tuple[int, float] | None = None
        self._stretch_end = -math.inf

    def hear(self, stamps: Floats) -> None:
        earliest = int(np.argmin(stamps - np.arange(len(stamps)) / self.rate))
        count, stamp = self._count + earliest, float(stamps[earliest])
        self._count += len(stamps)
        if stamp >= self._stretch_end:
            if self._previous and self._best:
                self._steps.append((self._best[0] - self._previous[0], self._best[1] - self._previous[1]))
                self._measure()
            self._previous, self._best, self._stretch_end = self._best, None, stamp + _STRETCH_SECONDS
        if self._best is None or stamp - self._best[1] < (count - self._best[0]) / self.rate:
            self._best = count, stamp

    def _measure(self) -> None:
        if len(self._steps) < _FEWEST_STRETCHES:
            return
        counts, seconds = np.array(self._steps).T
        surplus = seconds - counts * np.median(seconds / counts)
        scatter = float(np.median(np.abs(surplus)))
        whole = np.abs(surplus) <= 4 * scatter + 0.001  # the others hold a loss or a stall
        ratio = float(counts[whole].sum() / max(seconds[whole].sum(), 1e-3)) / self._nominal
        self.plausible = abs(ratio - 1) <= RATE_ERROR + 2 * min(scatter, _MOST_TOLERANCE) / max(seconds.sum(), 1e-3)
        self.rate = self._nominal * min(max(ratio, 1 - RATE_ERROR), 1 + RATE_ERROR)
        self.tolerance = min(max(6 * scatter, _LEAST_TOLERANCE), _MOST_TOLERANCE)


class SampleClock:
    """Where an instant falls among the samples, going by the least delayed of the latest ones."""

    def __init__(self, pace: Pace) -> None:
        self._pace = pace
        self._anchors: deque[tuple[float, float]] = deque()  # a position and its stamp, the least delayed first

    @property
    def started(self) -> bool:
        return bool(self._anchors)

    def position(self, instant: float) -> float:
        position, stamp = self._anchors[0]
        return position + (instant - stamp) * self._pace.rate

    def lateness(self, first: int, stamps: Floats) -> Floats:
        """By how many samples each of these is late, if they follow one another from position `first`."""
        position, stamp = self._anchors[0]
        return position - first + (stamps - stamp) * self._pace.rate - np.arange(len(stamps), dtype=np.float64)

    def anchor(self, first: int, stamps: Floats) -> None:
        """These samples have been placed from position `first`."""
        anchors, rate = self._anchors, self._pace.rate
        earliest = int(np.argmin(stamps - np.arange(len(stamps)) / rate))
        position, stamp = first + earliest, float(stamps[earliest])
        while anchors and (stamp - anchors[-1][1]) * rate <= position - anchors[-1][0]:
            anchors.pop()
        anchors.append((position, stamp))
        while anchors[0][1] < stamp - _ANCHOR_SECONDS:
            anchors.popleft()

    def coast(self, now: float) -> None:
        """Go on without samples, so that a later change of rate is not applied to the whole outage."""
        self._anchors = deque([(self.position(now), now)])
