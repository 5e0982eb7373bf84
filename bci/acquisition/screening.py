"""Checks on what a device sends, before it is given a place in time."""

import math
from collections import deque
from dataclasses import replace

import numpy as np

from bci.acquisition.wire import Packet
from bci.signals import Flags, Floats

OLDEST_SECONDS = 3.0
_AGES = 250  # packets, over which the least age is taken
_AGE_SLACK_SECONDS = 0.02  # packets are collected only this often
_REMEMBERED_SECONDS = 30.0  # at least, and at most twice that
_REPEAT_SECONDS = 0.05  # a single sample can recur by chance, when it has few channels and coarse steps
_COUNTER_WRAP = 256  # wider counters wrap at a multiple of it
_COUNTER_PROOF = 300  # even steps, so that one wrap has been seen


class Repeats:
    """Notices samples that were sent before, which includes a signal that stands still or is all zero."""

    def __init__(self, rate: float) -> None:
        self._capacity = round(_REMEMBERED_SECONDS * rate)
        self._shortest = round(_REPEAT_SECONDS * rate)
        self._recent: set[int] = set()
        self._older: set[int] = set()
        self._run = 0

    def among(self, samples: Floats) -> Flags:
        repeated = np.zeros(samples.shape[1], dtype=bool)
        for index, sample in enumerate(samples.T):
            key = hash(sample.tobytes())
            self._run = self._run + 1 if key in self._recent or key in self._older else 0
            if self._run >= self._shortest:
                repeated[max(0, index + 1 - self._shortest) : index + 1] = True
            self._recent.add(key)
            if len(self._recent) >= self._capacity:
                self._older, self._recent = self._recent, set()
        return repeated


class Stamps:
    """A driver's time stamps. If a connection's first are not of our clock at all, times of arrival stand in.

    Some programs count their stamps off at the nominal rate. Those of a slow device then fall ever further behind,
    which shows in the age of the freshest packets, and is made good.
    """

    def __init__(self) -> None:
        self._usual_age = math.inf
        self.reconnect()

    def reconnect(self) -> None:
        self._trusted: bool | None = None
        self._ages: deque[float] = deque(maxlen=_AGES)
        self._behind = 0.0

    def screen(self, packet: Packet) -> Packet:
        """The samples that are not stale, none of them stamped after it arrived."""
        if self._trusted is None:
            self._trusted = bool(abs(packet.arrived - packet.stamps[-1]) < OLDEST_SECONDS)
        if not self._trusted:
            return replace(packet, stamps=np.full(len(packet.stamps), packet.arrived))
        fresh = packet.stamps + self._behind > packet.arrived - OLDEST_SECONDS
        if fresh.any():
            self._note_age(max(0.0, packet.arrived - packet.stamps[fresh].max()))
        stamps = np.minimum(packet.stamps[fresh] + self._behind, packet.arrived)
        return Packet(packet.samples[:, fresh], stamps, packet.counters[fresh], packet.arrived)

    def _note_age(self, age: float) -> None:
        self._ages.append(age)
        if len(self._ages) == _AGES:
            least = min(self._ages)
            if self._usual_age == math.inf:
                self._usual_age = least
            self._behind = max(0.0, least - self._usual_age - _AGE_SLACK_SECONDS)


class Counter:
    """One connection's packet numbers. Boards count in many ways, so they are believed only once they prove even."""

    def __init__(self) -> None:
        self._last = 0
        self._step = 0
        self._even = 0

    def places(self, counters: Floats) -> list[int]:
        """How many places each sample moves the stream on: 1, more after a loss, or 0 if it came twice."""
        places = []
        for counter in np.nan_to_num(counters, posinf=0, neginf=0).tolist():
            step, self._last = (int(counter) - self._last) % _COUNTER_WRAP, int(counter)
            if self._even >= _COUNTER_PROOF and step % self._step == 0:
                places.append(step // self._step)
                continue
            self._even = self._even + 1 if step and step == self._step else 0
            self._step = step
            places.append(1)
        return places
