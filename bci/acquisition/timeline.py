"""Turns a device's packets into one gapless stream. A state machine: every time it knows was passed in."""

import math
from enum import Enum, auto

import numpy as np

from bci.acquisition.backlog import Backlog
from bci.acquisition.clock import Pace, SampleClock
from bci.acquisition.screening import Counter, Repeats, Stamps
from bci.acquisition.wire import Packet
from bci.signals import Floats

SILENCE_SECONDS = 1.5
_WAIT_SECONDS = 0.5  # for late samples to catch up, before they count as following a loss
_LONGEST_WAIT_SECONDS = 1.5  # while they are catching up, or only a little late
_MOST_WAITING_SECONDS = 5.0  # of samples, whatever their stamps say
_PROOF_SECONDS = 0.25  # of fresh samples, before a stream counts as working
_WHOLE_SECONDS, _PATCHY_SECONDS = 1.0, 5.0  # a working stream has so much without a break in every so long


class Flow(Enum):
    STARTING = auto()
    GOOD = auto()
    SILENT = auto()
    REPEATING = auto()
    UNSTEADY = auto()  # far from its nominal rate, or with too many losses to use


class Timeline:
    def __init__(self, channels: int, rate: float) -> None:
        self.flow = Flow.STARTING
        self._rate = rate
        self._pace = Pace(rate)
        self._clock = SampleClock(self._pace)
        self._repeats = Repeats(rate)
        self._stamps = Stamps()
        self._backlog = Backlog(channels, rate)
        self._waiting: Floats = np.empty((channels, 0))  # samples whose place is not yet sure
        self._waiting_stamps: Floats = np.empty(0)
        self._placed = 0
        self._heard = -math.inf
        self._repeated = 0  # samples in a row
        self._patchy = 0  # samples heard since a whole stretch
        self.reconnect()

    def reconnect(self) -> None:
        """What comes next is from a new connection."""
        self.flow = Flow.STARTING
        self._stamps.reconnect()
        self._counter = Counter()
        self._lose_track()

    def add(self, packet: Packet) -> None:
        fresh = self._stamps.screen(packet)
        if len(fresh.stamps) < len(packet.stamps):
            self._lose_track()
        samples, stamps = self._spread(fresh)
        if not stamps.size:
            return
        self._heard = packet.arrived
        self._patchy += len(stamps)
        self._pace.hear(stamps)
        if not self._clock.started:
            self._clock.anchor(0, stamps)
            self._adrift = False
        self._waiting = np.hstack([self._waiting, samples])
        self._waiting_stamps = np.concatenate([self._waiting_stamps, stamps])
        while self._waiting_stamps.size and self._place():
            pass
        self._judge()

    def tick(self, now: float) -> None:
        """Keep stream time running through a silence."""
        if self._clock.started and now - self._heard > SILENCE_SECONDS:
            self.flow = Flow.SILENT
            self._lose_track()
            self._clock.coast(now)
            self._skip(math.floor(self._clock.position(now - SILENCE_SECONDS)) - self._placed)

    def read(self) -> Floats:
        return self._backlog.read()

    def stream_time(self, instant: float) -> float:
        return (self._clock.position(instant) - self._backlog.cut) / self._rate if self._clock.started else 0.0

    def _lose_track(self) -> None:
        self._adrift = True  # the next samples do not follow on from the last
        self._fresh = 0  # samples placed since, none of them repeated
        self._unbroken = 0  # samples placed since the last break
        self._patchy = 0
        self._pace.interrupt()
        self._take(len(self._waiting_stamps))

    def _spread(self, packet: Packet) -> tuple[Floats, Floats]:
        """Samples and stamps with a place for each loss that the counter shows, and NaN for repeats."""
        places = np.array(self._counter.places(packet.counters), dtype=int)
        samples = packet.samples[:, places > 0]
        repeated = self._repeats.among(samples)
        if repeated.any():
            self._fresh = 0
        self._repeated = self._repeated + len(repeated) if repeated.all() else 0
        spread = np.full((len(samples), places.sum()), np.nan)
        spread[:, places.cumsum()[places > 0] - 1] = np.where(repeated | ~np.isfinite(samples), np.nan, samples)
        return spread, packet.stamps.repeat(places)

    def _place(self) -> bool:
        """Settle the first waiting samples if that can be done yet."""
        stamps = self._waiting_stamps
        lateness = self._clock.lateness(self._placed, stamps)
        tolerance = self._pace.tolerance * self._rate
        punctual = np.flatnonzero(lateness <= tolerance)
        if punctual.size and not self._adrift:  # so nothing was lost before the last of them
            # Samples far too early show that the clock was wrong, and so were the flashes just timed by it.
            self._release(int(punctual[-1]) + 1, usable=self._pace.plausible and lateness.min() > -3 * tolerance)
            return True
        half = len(stamps) // 2
        catching_up = half and lateness[half:].min() < lateness[:half].min() - tolerance
        doubtful = not self._adrift and lateness.min() < 2 * tolerance
        wait = _LONGEST_WAIT_SECONDS if catching_up or doubtful else _WAIT_SECONDS
        # A stall is not time spent waiting: the samples that would show it to be no loss come just after it.
        waited = np.minimum(np.diff(np.maximum.accumulate(stamps)), _WAIT_SECONDS / 2).sum()
        if waited < wait and len(stamps) < _MOST_WAITING_SECONDS * self._rate:
            return False
        lost = round(lateness.min())
        self._skip(max(lost, 1))
        self._take(max(1 - lost, 0))  # their time was given up during a silence
        self._adrift = not self._waiting_stamps.size
        return True

    def _release(self, count: int, usable: bool) -> None:
        samples, stamps = self._take(count)
        self._clock.anchor(self._placed, stamps)
        if usable:
            self._backlog.add(samples)
            self._placed += count
            breaks = np.flatnonzero(np.isnan(samples).all(axis=0))
            self._fresh += count - len(breaks)
            self._unbroken = count - 1 - int(breaks[-1]) if breaks.size else self._unbroken + count
            if self._unbroken >= _WHOLE_SECONDS * self._rate:
                self._patchy = 0
        else:
            self._skip(count)

    def _take(self, count: int) -> tuple[Floats, Floats]:
        taken = self._waiting[:, :count], self._waiting_stamps[:count]
        self._waiting, self._waiting_stamps = self._waiting[:, count:], self._waiting_stamps[count:]
        return taken

    def _skip(self, count: int) -> None:
        if count > 0:
            self._backlog.add_gap(count)
            self._placed += count
            self._unbroken = 0

    def _judge(self) -> None:
        if self._repeated >= _PROOF_SECONDS * self._rate:
            self.flow, self._patchy = Flow.REPEATING, 0
        elif not self._pace.plausible or self._patchy > _PATCHY_SECONDS * self._rate:
            self.flow, self._fresh = Flow.UNSTEADY, 0
        elif self._fresh >= _PROOF_SECONDS * self._rate:
            self.flow = Flow.GOOD
