"""The rhythms of a simulated motor cortex. None of it is real EEG."""

import math
from collections.abc import Sequence

import numpy as np

from bci.acquisition.simulated import RATE, spread
from bci.filters import BandPass
from bci.motor.movements import FEET, LABELS, LEFT_HAND, RIGHT_HAND, areas_of
from bci.signals import Floats

MOTOR_CAP = ("FC3", "FC4", "C3", "Cz", "C4", "CP3", "CP4", "Pz")
AREAS = (LEFT_HAND, RIGHT_HAND, FEET)
REACH = 0.25
# Each band's edges in Hz, and its microvolts.
RHYTHMS = ((9.5, 12.5, 7.0), (17.0, 25.0, 4.0))
SETTLING_SECONDS = 0.2


class Imagining:
    """An `Activity`. While `movement` is a place in `LABELS`, its areas lose the share `depth` of their amplitude."""

    def __init__(self, channels: Sequence[str], seed: int, depth: float = 0.7) -> None:
        self.movement: int | None = None
        self.depth = depth
        self._random = np.random.default_rng(seed)
        self._patterns = np.array([spread(channels, area, REACH) for area in AREAS]).T
        self._bands = [BandPass(low, high, RATE, high_order=2) for low, high, _ in RHYTHMS]
        self._amplitudes = np.ones((len(AREAS), 1))
        for band in self._bands:
            band.apply(np.zeros((len(AREAS), 1)))  # or its first random sample would count as an offset

    def wave(self, first: int, count: int) -> Floats:
        movement = self.movement
        weakened = () if movement is None else areas_of(LABELS[movement])
        goal = np.array([[1 - self.depth * (area in weakened)] for area in AREAS])
        amplitudes = goal + (self._amplitudes - goal) * np.exp(-np.arange(1, count + 1) / (SETTLING_SECONDS * RATE))
        self._amplitudes = amplitudes[:, -1:]
        noises = self._random.normal(size=(count, len(AREAS), len(RHYTHMS))).T
        rhythms = sum(
            band.apply(noise) * microvolts * math.sqrt(RATE / 2 / (high - low))
            for band, noise, (low, high, microvolts) in zip(self._bands, noises, RHYTHMS, strict=True)
        )
        return np.asarray(self._patterns @ (amplitudes * rhythms))
