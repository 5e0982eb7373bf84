"""Checks on what a device sends, before it is given a place in time."""

from dataclasses import replace

import numpy as np

from bci.acquisition.wire import Packet
from bci.signals import Flags, Floats

OLDEST_SECONDS = 3.0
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
    """One connection's time stamps. If the first are not of our clock at all, times of arrival stand in for them."""

    def __init__(self) -> None:
        self._trusted: bool | None = None

    def screen(self, packet: Packet) -> Packet:
        """The samples that are not stale, none of them stamped after it arrived."""
        if self._trusted is None:
            self._trusted = bool(abs(packet.arrived - packet.stamps[-1]) < OLDEST_SECONDS)
        if not self._trusted:
            return replace(packet, stamps=np.full(len(packet.stamps), packet.arrived))
        fresh = packet.stamps > packet.arrived - OLDEST_SECONDS
        stamps = np.minimum(packet.stamps[fresh], packet.arrived)
        return Packet(packet.samples[:, fresh], stamps, packet.counters[fresh], packet.arrived)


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
