"""A calibrated switch on a stream of EEG: its contact, and the presses that it makes."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from bci.erp.epochs import Montage
from bci.signals import Flags, Floats, Samples, channel_keys
from bci.switches.kinds import TIMINGS, Gesture
from bci.switches.meters import DoubleBlink, Framer, MakeMeter, Muscle, Trail, frame_length, frames_in

# The swing that follows a clench or a cough outlasts its muscle activity by this long.
_SETTLING_SECONDS = 0.9


@dataclass(frozen=True)
class Switch:
    """What a calibration found. The levels are in its meter's units, and `most_muscle` in those of `Muscle`."""

    gesture: Gesture
    montage: Montage
    meter: MakeMeter
    usual: float
    threshold: float
    # Far beyond any effort that the person made, so it is a knock or a loose lead.
    ceiling: float
    most_muscle: float


@dataclass(frozen=True)
class Reading:
    """One frame. `level` is 0 at rest and 1 at the threshold; `down_at` is None while the contact is open.

    `pressed` is true once in a contact, under the gesture's usual hold time and refractory period.
    """

    at: float
    level: float
    down_at: float | None
    pressed: bool
    trusted: bool


class Veto:
    """True while, and just after, a measure is over its limit."""

    def __init__(self, limit: float, rate: float) -> None:
        self._limit = limit
        self._trail = Trail(frames_in(_SETTLING_SECONDS, rate), -math.inf)

    def feed(self, measure: Floats) -> Flags:
        return np.asarray(self._trail.add(measure).max(axis=1) > self._limit)


class Detector:
    """Time 0 is the first sample fed. Raises `EegError`, naming the `source`, if it does not match the calibration."""

    def __init__(self, switch: Switch, channels: Sequence[str], rate: float, source: str = "EEG") -> None:
        self.switch = switch
        self._rows = switch.montage.rows_in(source, channels, rate)
        self._timing = TIMINGS[switch.gesture]
        self._framer, self._meter = Framer(len(self._rows), rate), switch.meter(rate)
        self._muscle = Muscle(rate) if math.isfinite(switch.most_muscle) else None
        self._tense, self._wild = Veto(switch.most_muscle, rate), Veto(switch.ceiling, rate)
        self._frame_seconds, self._frames = frame_length(rate) / rate, 0
        self._down_at: float | None = None
        self._held = self._faulty = False
        self._ready_at = 0.0

    def listens_to(self, channels: Collection[str]) -> bool:
        return not set(channel_keys(list(channels))).isdisjoint(channel_keys(self.switch.montage.channels))

    def exclude(self, channels: Collection[str]) -> None:
        """These are faulty, in place of those named before. While it needs one of them, the contact stays open."""
        self._faulty = self.listens_to(channels)

    def forget_blinks(self) -> None:
        """The other gestures are held for about as long as their meters remember, so they have nothing to forget."""
        if isinstance(self._meter, DoubleBlink):
            self._meter.forget()

    def feed(self, samples: Samples) -> list[Reading]:
        if not samples.size or (framed := self._framer.feed(samples[self._rows])) is None:
            return []
        (whole, trusted), switch = framed, self.switch
        trusted &= not self._faulty
        if self._muscle is not None:
            trusted &= ~self._tense.feed(self._muscle.feed(whole, trusted))
        measure = self._meter.feed(whole, trusted)
        trusted &= ~self._wild.feed(measure)
        levels = np.where(trusted, (measure - switch.usual) / (switch.threshold - switch.usual), 0.0)
        return list(map(self._read, levels.tolist(), trusted.tolist()))

    def _read(self, level: float, trusted: bool) -> Reading:
        self._frames += 1
        at, pressed = self._frames * self._frame_seconds, False
        # Once held, an effort that wavers is still the same one.
        if level < (self._timing.release if self._held else 1.0):
            if self._held:
                self._ready_at = at + self._timing.refractory
            self._down_at, self._held = None, False
        else:
            self._down_at = at if self._down_at is None else self._down_at
            if not self._held and at - self._down_at >= self._timing.hold - 1e-9:
                self._held, pressed = True, self._down_at >= self._ready_at
        return Reading(at, level, self._down_at, pressed, trusted)
