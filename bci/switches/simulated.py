"""A simulated person's blinks, clenches, closed eyes and imagined steps. None of it is real EEG."""

import math
from collections.abc import Sequence

import numpy as np

from bci.acquisition.simulated import BLINK_MICROVOLTS, FOREHEAD, OCCIPITAL, RATE, spread
from bci.signals import Floats
from bci.switches.kinds import Gesture

_REACTION_SECONDS = 0.2
# A blink that is meant is firmer than the ordinary ones of the simulated headset.
_FIRMER, _BLINK_PEAKS, _BLINK_WIDTH = 3.0, (0.15, 0.5), 0.07
_MUSCLE_MICROVOLTS = 50.0
# Hertz and microvolts, where each is strongest, and how far it reaches.
_RHYTHMS = {"closed": (10.0, 35.0, OCCIPITAL, 0.7), "foot": (17.0, 14.0, (0.0, 0.0), 0.3)}


class Gesturing:
    """An `Activity`, which goes on for as long as `making` is set. A double blink is made once."""

    def __init__(self, gesture: Gesture, channels: Sequence[str], seed: int) -> None:
        self.making = False
        self._gesture, self._channels = gesture, channels
        self._random = np.random.default_rng(seed)
        self._was_making = False
        self._began = -math.inf

    def wave(self, first: int, count: int) -> Floats:
        making, times = self.making, np.arange(first, first + count) / RATE
        if making and not self._was_making:
            self._began = times[0] + _REACTION_SECONDS
        self._was_making = making
        if self._gesture == "blink":
            blinks = sum(np.exp(-0.5 * ((times - self._began - peak) / _BLINK_WIDTH) ** 2) for peak in _BLINK_PEAKS)
            return np.outer(_FIRMER * BLINK_MICROVOLTS * spread(self._channels, FOREHEAD, 0.7), blinks)
        under_way = making & (times >= self._began)
        if self._gesture == "jaw":
            return self._random.normal(0, _MUSCLE_MICROVOLTS, (len(self._channels), count)) * under_way
        hertz, microvolts, source, reach = _RHYTHMS[self._gesture]
        rhythm = microvolts * np.sin(2 * math.pi * hertz * times) * under_way
        return np.outer(spread(self._channels, source, reach), rhythm)
