"""Samples that wait to be read, in bounded memory."""

import numpy as np

from bci.signals import Floats

LONGEST_SECONDS = 30.0
_SEAM_SECONDS = 3.0


class Backlog:
    """When more than it holds has gone unread, it is all given up as lost and the excess is cut out of stream time."""

    def __init__(self, channels: int, rate: float) -> None:
        self.cut = 0  # samples that stream time leaves out
        self._channels = channels
        self._capacity = round(LONGEST_SECONDS * rate)
        self._seam = round(_SEAM_SECONDS * rate)
        self._chunks: list[Floats] = []
        self._length = 0
        self._overflowed = False
        self._to_blank = 0

    def add(self, samples: Floats) -> None:
        if self._admit(samples.shape[1]):
            samples = samples.copy()
            samples[:, : self._to_blank] = np.nan
            self._to_blank = max(0, self._to_blank - samples.shape[1])
            self._chunks.append(samples)

    def add_gap(self, length: int) -> None:
        if self._admit(length):
            self._to_blank = max(0, self._to_blank - length)
            self._chunks.append(self._lost(length))

    def read(self) -> Floats:
        samples = self._lost(self._length) if self._overflowed else np.hstack([self._lost(0), *self._chunks])
        self._chunks, self._length, self._overflowed = [], 0, False
        return samples

    def _admit(self, length: int) -> bool:
        self._length += length
        if self._length > self._capacity:
            self.cut += self._length - self._capacity
            self._chunks, self._length, self._overflowed = [], self._capacity, True
            # Flashes timed while stream time stood still all point just past the cut, and must find nothing there.
            self._to_blank = self._seam
        return not self._overflowed

    def _lost(self, length: int) -> Floats:
        return np.full((self._channels, length), np.nan)
