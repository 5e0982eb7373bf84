"""The EEG as its amplitude and phase at each flicker frequency and its harmonics, a quarter of a second at a time."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bci.electrodes import position
from bci.filters import BandPass, Complexes
from bci.signals import Flags, Floats, Samples

HARMONICS = 3
BLOCK_SECONDS = 0.25
# The gaze is still on its way, and the response to the patch before has not died down.
SETTLING_SECONDS = 0.7
_HIGHEST_HERTZ = 95.0
_MAINS_WIDTH_HERTZ = 2.0
_BACK_OF_THE_HEAD, _VISUAL_REACH = (0.0, -0.8), 0.52
# More electrodes than this cannot be weighed from a few minutes of EEG.
_MOST_PLACED, _MOST_UNPLACED = 12, 32


def sees_the_back(channels: Sequence[str]) -> bool:
    """Some electrode lies over the visual cortex."""
    return any(distance < _VISUAL_REACH for distance in _from_the_back(channels).values())


def nearest_the_back(channels: Sequence[str]) -> list[str]:
    """Where no name says which those are, any of the channels may be the one that matters."""
    distances = _from_the_back(channels)
    ordered = sorted(channels, key=lambda name: distances.get(name, math.inf))
    return ordered[: min(len(distances), _MOST_PLACED) if sees_the_back(channels) else _MOST_UNPLACED]


def _from_the_back(channels: Sequence[str]) -> dict[str, float]:
    return {name: math.dist(place, _BACK_OF_THE_HEAD) for name in channels if (place := position(name))}


@dataclass(frozen=True)
class Tones:
    frequencies: tuple[float, ...]
    rate: float
    mains: float

    @cached_property
    def hertz(self) -> Floats:
        """Patches x harmonics."""
        return np.outer(self.frequencies, np.arange(1.0, HARMONICS + 1))

    @cached_property
    def heard(self) -> Flags:
        """The tones that the recording can hold, and that are not hum."""
        return np.asarray((self.hertz < self._highest) & (np.abs(self.hertz - self.mains) > _MAINS_WIDTH_HERTZ))

    @property
    def block(self) -> int:
        return round(BLOCK_SECONDS * self.rate)

    @property
    def settling(self) -> int:
        return round(SETTLING_SECONDS * self.rate)

    def band_pass(self) -> BandPass:
        return BandPass(0.5 * min(self.frequencies), self._highest, self.rate)

    def of_block(self, filtered: Samples, number: int) -> Complexes:
        """Patches x harmonics x channels, in phase with the trial's other blocks."""
        # The slope, so that the strong slow waves do not leak into the faster tones.
        slope = np.diff(filtered, axis=1)
        turn = np.exp(-2j * math.pi * self.hertz * number * self.block / self.rate)
        return np.asarray(turn[..., None] * (self._waves @ slope.T), dtype=np.complex128)

    @property
    def _highest(self) -> float:
        return min(_HIGHEST_HERTZ, 0.47 * self.rate)

    @cached_property
    def _waves(self) -> Complexes:
        times = np.arange(self.block) / self.rate
        return np.asarray(np.exp(-2j * math.pi * self.hertz[..., None] * times), dtype=np.complex128)


class ToneStream:
    """Filters without a break, and cuts each trial into blocks. Calibration and use both go through it."""

    def __init__(self, tones: Tones, channels: int) -> None:
        self._tones = tones
        self._band = tones.band_pass()
        self._fed = self._blocks = 0
        # The sample before the next block, from which its slope starts.
        self._next: int | None = None
        self._raw = self._filtered = np.empty((channels, 0))

    def begin(self) -> None:
        self._next, self._blocks = self._fed + self._tones.settling - 1, 0

    def end(self) -> None:
        self._next = None

    def feed(self, samples: Samples) -> list[tuple[Complexes, float]]:
        """The blocks that are now complete, each with the stream time of its end."""
        size, blocks = self._tones.block, []
        raw, filtered = np.hstack([self._raw, samples]), np.hstack([self._filtered, self._band.apply(samples)])
        self._fed += samples.shape[1]
        while self._next is not None and self._next + size < self._fed:
            start = self._next - (self._fed - raw.shape[1])
            block = self._tones.of_block(filtered[:, start : start + size + 1], self._blocks)
            block[..., (raw[:, start : start + size] == raw[:, start, None]).all(axis=1)] = np.nan
            self._next, self._blocks = self._next + size, self._blocks + 1
            blocks.append((block, (self._next + 1) / self._tones.rate))
        self._raw, self._filtered = raw[:, -size:], filtered[:, -size:]
        return blocks
