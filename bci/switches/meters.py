"""How strongly each gesture shows, about 32 times a second, as the logarithm of an amplitude.

Every meter is causal, and gives the same values however the EEG is cut into chunks.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import Protocol

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from bci.filters import LARGEST_MICROVOLTS, BandPass
from bci.signals import Flags, Floats, Samples
from bci.switches.kinds import Gesture

_FRAMES_PER_SECOND = 32
_LEAST_MICROVOLTS = 0.01
_MOST_LOST = 0.2  # of the last second
_FLAT_SECONDS = 0.5  # longer than a blink can clip for, and shorter than a rhythm must be held
_BLINK_HZ = 3.0, 8.0
# On either side of the mains, whose filters ring at every gap in the stream. Not every headset passes the higher.
_LOW_MUSCLE_HZ, _HIGH_MUSCLE_HZ = (25.0, 42.0), (80.0, 110.0)
# A blink rises within this long and falls within as long again; two are at least this far apart.
_BLINK_SECONDS = 0.2
# The smaller of two blinks, against the larger. Less is one blink, and a ripple beside it.
_ALIKE = 0.4
_MUSCLE_SECONDS, _RHYTHM_SECONDS = 0.22, 1.0


def frame_length(rate: float) -> int:
    return round(rate / _FRAMES_PER_SECOND)


def frames_in(seconds: float, rate: float) -> int:
    return round(seconds * rate / frame_length(rate))


class Trail:
    """Gives each new value with those before it, oldest first, along a new last axis."""

    def __init__(self, length: int, initial: float = 0.0) -> None:
        self._length, self._initial = length, initial
        self._earlier: Floats | None = None

    def add(self, values: Floats) -> Floats:
        if self._earlier is None:
            self._earlier = np.full((*values.shape[:-1], self._length - 1), self._initial)
        joined = np.concatenate([self._earlier, values], axis=-1)
        self._earlier = joined[..., values.shape[-1] :]
        return sliding_window_view(joined, self._length, axis=-1)


class Framer:
    """Cuts the stream into whole frames, and bridges lost samples with the last good one. Flat ones count as lost."""

    def __init__(self, channel_count: int, rate: float) -> None:
        self._length = frame_length(rate)
        self._left: Floats = np.empty((channel_count, 0))
        self._latest: Floats | None = None
        self._lost = Trail(frames_in(1.0, rate), initial=1.0)
        self._swings = Trail(frames_in(_FLAT_SECONDS, rate), initial=1.0)

    def feed(self, samples: Samples) -> tuple[Floats, Flags] | None:
        """The samples of the frames that are now complete, and for each frame whether it can be trusted."""
        joined = np.hstack([self._left, samples]) if samples.size else self._left
        count = joined.shape[1] // self._length * self._length
        whole, self._left = joined[:, :count], joined[:, count:]
        if not count:
            return None
        known = np.abs(whole) < LARGEST_MICROVOLTS
        if not known.all():
            first = np.where(known[:, 0], whole[:, 0], 0.0) if self._latest is None else self._latest
            last_known = np.maximum.accumulate(known * np.arange(1, count + 1), axis=1)
            whole = np.take_along_axis(np.column_stack([first, whole]), last_known, axis=1)
        self._latest = whole[:, -1]
        lost = 1 - known.all(axis=0).reshape(-1, self._length).mean(axis=1)
        # A dead electrode no longer cancels what it shares with the others, which would pass for a rhythm.
        alive = self._swings.add(np.ptp(whole.reshape(len(whole), -1, self._length), axis=2)).any(axis=2).all(axis=0)
        return whole, self._lost.add(np.where(alive, lost, 1.0)).mean(axis=-1) <= _MOST_LOST


class Meter(Protocol):
    def feed(self, samples: Floats, trusted: Flags) -> Floats:
        """One value for each frame of these samples, which come from a `Framer`."""


class _Power:
    def __init__(self, band: tuple[float, float], seconds: float, rate: float) -> None:
        self._filter = BandPass(*band, rate, low_order=4)
        self._length = frame_length(rate)
        self._trail = Trail(frames_in(seconds, rate))

    def feed(self, samples: Floats) -> Floats:
        """Channels x frames x the latest frames."""
        return self._trail.add((self._filter.apply(samples) ** 2).reshape(len(samples), -1, self._length).mean(axis=2))


class Muscle:
    """Medians, so that neither a click nor one noisy electrode counts."""

    def __init__(self, rate: float, high: bool = False) -> None:
        band = _HIGH_MUSCLE_HZ if high and _HIGH_MUSCLE_HZ[1] < 0.45 * rate else _LOW_MUSCLE_HZ
        self._power = _Power(band, _MUSCLE_SECONDS, rate)

    def feed(self, samples: Floats, trusted: Flags) -> Floats:
        each = np.sort(np.median(self._power.feed(samples), axis=-1), axis=0)
        return _log(np.sqrt(each[(len(each) - 1) // 2]))


class Alpha:
    """Against the bands on both sides, which a movement raises too."""

    def __init__(self, band: tuple[float, float], rate: float) -> None:
        self._powers = [_Power(edges, _RHYTHM_SECONDS, rate) for edges in (band, (2.0, 6.0), (15.0, 30.0))]

    def feed(self, samples: Floats, trusted: Flags) -> Floats:
        alpha, below, above = (power.feed(samples).mean(axis=(0, 2)) for power in self._powers)
        return _log(np.sqrt(alpha)) - _log((below * above) ** 0.25)


class Beta:
    def __init__(self, band: tuple[float, float], rate: float) -> None:
        self._power = _Power(band, _RHYTHM_SECONDS, rate)

    def feed(self, samples: Floats, trusted: Flags) -> Floats:
        bipolar = samples[:1] - samples[1:].mean(axis=0)
        return _log(np.sqrt(self._power.feed(bipolar).mean(axis=(0, 2))))


class Blinks:
    """The height of a pulse, at the one frame at which it is known to be over. Its `sign` depends on the reference."""

    def __init__(self, sign: int, rate: float) -> None:
        self._sign = sign
        # A steeper filter would ring, and make two pulses of one slow blink.
        self._filter = BandPass(*_BLINK_HZ, rate, low_order=1)
        self._length = frame_length(rate)
        self._half = frames_in(_BLINK_SECONDS, rate)
        self._trail = Trail(2 * self._half + 1)

    def feed(self, samples: Floats, trusted: Flags) -> Floats:
        wave = self._sign * self._filter.apply(samples.mean(axis=0, keepdims=True))
        recent, half = self._trail.add(wave.reshape(-1, self._length).mean(axis=1)), self._half
        top = recent[:, half]
        height = top - np.maximum(recent[:, :half].min(axis=1), recent[:, half:].min(axis=1))
        return _log(np.where(trusted & (top > recent[:, half - 1]) & (top >= recent[:, half + 1]), height, 0.0))


class DoubleBlink:
    """The smaller of two like pulses at most `gap` seconds apart. It stands for as long again, until a third is due."""

    def __init__(self, sign: int, gap: float, rate: float) -> None:
        self.sign = sign
        self._single = Blinks(sign, rate)
        self._apart = frames_in(_BLINK_SECONDS, rate)
        self._new_trail = partial(Trail, frames_in(gap, rate) + 1, math.log(_LEAST_MICROVOLTS))
        self._pulses, self._pairs = self._new_trail(), self._new_trail()
        self._overdue = 0

    def forget(self) -> None:
        """No blink made until now is part of a later pair, even one that is not yet known to be over."""
        self._pulses, self._overdue = self._new_trail(), self._apart

    def feed(self, samples: Floats, trusted: Flags) -> Floats:
        fresh = np.arange(len(trusted)) >= self._overdue
        self._overdue = max(0, self._overdue - len(trusted))
        pulses = self._pulses.add(self._single.feed(samples, trusted & fresh))
        smaller = np.minimum(pulses[:, -1], pulses[:, : -self._apart].max(axis=1))
        # The ripple is kept at a lower value, since the level of rest is taken from it.
        unlike = np.minimum(0.0, smaller - pulses.max(axis=1) - math.log(_ALIKE))
        return np.asarray(self._pairs.add(smaller + 2 * unlike).max(axis=1))


MakeMeter = Callable[[float], Meter]

# The calibration picks the person's own from each list; the first wins a tie.
METERS: dict[Gesture, tuple[MakeMeter, ...]] = {
    "blink": tuple(partial(DoubleBlink, sign, gap) for gap in (0.6, 1.0) for sign in (1, -1)),
    "jaw": (partial(Muscle, high=True), Muscle),
    "closed": tuple(partial(Alpha, band) for band in ((8.0, 13.0), (7.0, 10.0))),
    "foot": tuple(partial(Beta, band) for band in ((15.0, 19.0), (18.0, 24.0), (23.0, 30.0))),
}


def _log(microvolts: Floats) -> Floats:
    return np.log(np.maximum(microvolts, _LEAST_MICROVOLTS))
