"""A simulated headset on a simulated person, for trying the aid without hardware. None of it is real EEG."""

import math
from collections.abc import Sequence
from functools import lru_cache, partial
from typing import Protocol

import numpy as np

from bci.filters import BandPass
from bci.signals import Floats, samples_until

RATE = 256.0
# Seen from above, in head radii: to the right, and to the front.
POSITIONS = {
    "Fz": (0.0, 0.4),
    "Cz": (0.0, 0.0),
    "P3": (-0.35, -0.45),
    "Pz": (0.0, -0.4),
    "P4": (0.35, -0.45),
    "PO7": (-0.5, -0.65),
    "PO8": (0.5, -0.65),
    "Oz": (0.0, -0.8),
    "O1": (-0.25, -0.76),
    "O2": (0.25, -0.76),
    "FC3": (-0.38, 0.21),
    "FC4": (0.38, 0.21),
    "C3": (-0.4, 0.0),
    "C4": (0.4, 0.0),
    "CP3": (-0.38, -0.21),
    "CP4": (0.38, -0.21),
}
LARGE_CAP = tuple(POSITIONS)
SMALL_CAP = LARGE_CAP[:8]
FOREHEAD, PARIETAL, OCCIPITAL = (0.0, 1.0), (0.0, -0.25), (0.0, -0.8)
RESPONSE_SECONDS = 0.9
NOISE_BLOCK = 256  # noise is drawn in fixed blocks, so a seed gives the same EEG however it is read
NOISE_REACH = 1.3  # head radii over which the background stays alike
# Each band's edges in Hz and its microvolts; together they fall off roughly as 1/f.
BACKGROUND = ((0.1, 2.0, 6.0), (1.0, 8.0, 4.0), (6.0, 35.0, 3.5))
ALPHA = (9.0, 11.0, 5.0)
SENSOR_MICROVOLTS = 2.0
MAINS_HZ, MAINS_MICROVOLTS = 50.0, 6.0
BLINKS_PER_SECOND, BLINK_MICROVOLTS = 0.15, 120.0
P300_MICROVOLTS, P300_SECONDS, P300_JITTER_SECONDS = 10.0, 0.34, 0.025
N200_MICROVOLTS = -6.5
VISUAL_MICROVOLTS = 1.5


class Activity(Protocol):
    """Something that the simulated person does besides attending to flashes."""

    def wave(self, first: int, count: int) -> Floats:
        """What it adds to so many samples from this one on (channels x time, microvolts). Asked for in order."""


class SimulatedHeadset:
    rate = RATE

    def __init__(
        self, seed: int | None = None, channels: Sequence[str] = SMALL_CAP, activities: Sequence[Activity] = ()
    ) -> None:
        self.channels = tuple(channels)
        self._activities = activities
        self._spread = lru_cache(partial(spread, self.channels))
        self._noise_random, self._response_random = np.random.default_rng(seed).spawn(2)
        self._bands = [
            (BandPass(low, high, RATE, high_order=2), microvolts * math.sqrt(RATE / 2 / (high - low)))
            for low, high, microvolts in (*BACKGROUND, ALPHA)
        ]
        for band, _ in self._bands:
            band.apply(np.zeros((len(self.channels), 1)))  # or its first random sample would count as an offset
        self._mixing = np.linalg.cholesky(np.array([self._spread(POSITIONS[name], NOISE_REACH) for name in channels]))
        self._offsets = self._noise_random.normal(0, 200, (len(self.channels), 1))
        self._mains = MAINS_MICROVOLTS * self._noise_random.uniform(0.5, 1.5, (len(self.channels), 1))
        self._unread: Floats = np.empty((len(self.channels), 0))
        self._read = 0
        self._waves: list[tuple[int, Floats]] = []  # responses and blinks that are not over, by first sample

    def stimulate(self, onset_seconds: float, attended: bool) -> None:
        """A flash. If it is told late, only the part of the response that was already read is lost."""
        visual = VISUAL_MICROVOLTS * (_bump(0.10, 0.018) - _bump(0.16, 0.025))
        wave = np.outer(self._spread(OCCIPITAL, 0.5), visual)
        if attended:
            strength = max(0.0, self._response_random.normal(1.0, 0.25))
            latency = self._response_random.normal(P300_SECONDS, P300_JITTER_SECONDS)
            wave += strength * N200_MICROVOLTS * np.outer(self._spread(OCCIPITAL, 0.5), _bump(0.2, 0.028))
            wave += strength * P300_MICROVOLTS * np.outer(self._spread(PARIETAL, 0.7), _bump(latency, 0.06))
        self._waves.append((round(onset_seconds * RATE), wave))

    def read(self, until_seconds: float) -> Floats:
        """Every sample up to this stream time that has not been read yet (channels x time, microvolts)."""
        start, stop = self._read, max(self._read, samples_until(until_seconds, RATE))
        drawn = start + self._unread.shape[1]
        if drawn < stop:
            self._unread = np.hstack([self._unread, *map(self._background, range(drawn, stop, NOISE_BLOCK))])
        samples, self._unread = self._unread[:, : stop - start].copy(), self._unread[:, stop - start :]
        for first, wave in self._waves:
            low, high = max(first, start), min(first + wave.shape[1], stop)
            if low < high:
                samples[:, low - start : high - start] += wave[:, low - first : high - first]
        self._waves = [(first, wave) for first, wave in self._waves if first + wave.shape[1] > stop]
        for activity in self._activities if stop > start else ():
            samples += activity.wave(start, stop - start)
        self._read = stop
        return samples

    def _background(self, first: int) -> Floats:
        random, shape = self._noise_random, (len(self.channels), NOISE_BLOCK)
        *bands, alpha = (self._mixing @ band.apply(random.normal(0, gain, shape)) for band, gain in self._bands)
        if random.random() < BLINKS_PER_SECOND * NOISE_BLOCK / RATE:
            blink = BLINK_MICROVOLTS * np.outer(self._spread(FOREHEAD, 0.7), _bump(0.3, 0.07))
            self._waves.append((first + int(random.integers(NOISE_BLOCK)), blink))
        mains = self._mains * np.sin(2 * math.pi * MAINS_HZ * np.arange(first, first + NOISE_BLOCK) / RATE)
        brain = np.sum(bands, axis=0) + self._spread(OCCIPITAL, 0.8)[:, None] * alpha
        return np.asarray(brain + mains + self._offsets + random.normal(0, SENSOR_MICROVOLTS, shape))


def spread(channels: Sequence[str], source: tuple[float, float], reach: float) -> Floats:
    """How strongly each electrode picks up a source."""
    return np.array([math.exp(-((math.dist(source, POSITIONS[name]) / reach) ** 2)) for name in channels])


def _bump(peak_seconds: float, width_seconds: float) -> Floats:
    times = np.arange(round(RESPONSE_SECONDS * RATE)) / RATE
    return np.exp(-0.5 * ((times - peak_seconds) / width_seconds) ** 2)
