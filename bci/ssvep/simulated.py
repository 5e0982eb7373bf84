"""A simulated person's response to flicker. None of it is real EEG."""

import math
from collections.abc import Sequence

import numpy as np

from bci.acquisition.simulated import OCCIPITAL, RATE, spread
from bci.signals import Floats

_MICROVOLTS = 9.0
_HARMONIC_SHARES = (1.0, 0.5, 0.2)
_BEST_HERTZ, _OCTAVES = 13.0, 1.6
# Of a patch that is only seen from the corner of the eye.
_ASIDE = 0.04
# How long the response takes to build up and to die down.
_LAG_SECONDS = 0.25
_REACH = 0.45


class Gaze:
    """An `Activity`. Any thread may call `see`."""

    def __init__(self, channels: Sequence[str], strength: float = 1.0) -> None:
        self._pattern = strength * _MICROVOLTS * spread(channels, OCCIPITAL, _REACH)
        self._wanted: dict[float, float] = {}
        self._levels: dict[float, float] = {}

    def see(self, flickering: Sequence[float], looked_at: float | None) -> None:
        """A patch that is dark gives no response, even if it is looked at."""
        self._wanted = {hertz: 1.0 if hertz == looked_at else _ASIDE for hertz in flickering if hertz}

    def wave(self, first: int, count: int) -> Floats:
        wanted, wave = self._wanted, np.zeros(count)
        times, left = np.arange(first, first + count) / RATE, np.exp(-np.arange(1, count + 1) / (RATE * _LAG_SECONDS))
        for hertz in sorted(wanted.keys() | self._levels.keys()):
            goal = wanted.get(hertz, 0.0)
            level = goal + (self._levels.get(hertz, 0.0) - goal) * left
            self._levels[hertz] = level[-1]
            tuning = math.exp(-((math.log2(hertz / _BEST_HERTZ) / _OCTAVES) ** 2))
            for harmonic, share in enumerate(_HARMONIC_SHARES, 1):
                wave += tuning * share * level * np.sin(2 * math.pi * harmonic * hertz * times)
        return np.outer(self._pattern, wave)
