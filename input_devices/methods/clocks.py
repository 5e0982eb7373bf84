"""Every cell has a clock, and the person presses when theirs is at noon. Presses add up as evidence.

The idea is that of Nomon (Broderick and MacKay, 2009). Here the person's usual lateness is inferred along with the
cell, so the method needs no calibration.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from input_devices.contract import Choice, Highlight, Look, Method, Offer, Pressed, Released, Signal, Touched

CERTAINTY, CERTAINTY_AT_REST = 0.97, 0.995
_FEWEST_PRESSES_AT_REST = 3
# The share of presses that say nothing: a cough, a spasm, the wrong clock.
_STRAY_SHARE = 0.03
# Time to find one's clock after the hands have jumped, on a new page and on the same one.
_FIRST_LEAD_SECONDS, _LEAD_SECONDS = 0.7, 0.4
# A press that is due this soon after the cells change can no longer be held back.
_STOPPING_SECONDS = 0.2
_FORGET_AFTER_TURNS = 6
_SLEEP_AFTER_SECONDS = 90.0
_LIKELY_SHARE = 0.1
# Lateness is weighed at these many standard deviations from its estimate.
_DEVIATIONS = np.linspace(-3, 3, 25)
# A little is always staked on a quite different lateness, or a person who has tired would be misread for good.
_SHIFTS, _SHIFT_SHARE = np.linspace(-0.36, 0.36, 25), 0.02
_LEAST_DOUBT, _LEAST_SPREAD = 0.04, 0.05
_SPREAD_LEARNING = 0.06


@dataclass(frozen=True)
class PressTiming:
    """In seconds: how late after noon the person presses, how unsure that is, and how their presses scatter."""

    lateness: float = 0.25
    doubt: float = 0.3
    spread: float = 0.22


class Clocks(Method):
    """`learned` is told the new timing after each selection."""

    def __init__(self, period: float, timing: PressTiming, learned: Callable[[PressTiming], None]) -> None:
        self._period = period
        self.timing = timing
        self._learned = learned
        self._choices: tuple[Choice, ...] = ()
        self._resting = False
        self._asleep = False
        self._now = 0.0
        self._offered_at = -math.inf
        self._touched_at: float | None = None
        self._begin(0.0)

    def offer(self, offer: Offer, now: float) -> None:
        self._choices, self._offered_at = offer.choices, now
        self._resting = self._asleep = offer.resting
        self._begin(now)

    def receive(self, signal: Signal, now: float) -> int | None:
        if isinstance(signal, Touched | Released):
            self._touched_at = now if isinstance(signal, Touched) else None
        if not isinstance(signal, Pressed) or not self._choices:
            return None
        meant_at, self._touched_at = now if self._touched_at is None else self._touched_at, None
        if self._asleep:
            self._asleep = False
            self._begin(now)
            return None
        if meant_at < self._offered_at + _STOPPING_SECONDS + max(self.timing.lateness, 0):
            # It was timed by the hands of the cells before, and on these would pick one at random.
            return None
        self._weigh(meant_at)
        chances = self._belief.sum(axis=1)
        best = int(chances.argmax())
        enough = not self._resting or len(self._errors) >= _FEWEST_PRESSES_AT_REST
        if enough and chances[best] >= (CERTAINTY_AT_REST if self._resting else CERTAINTY):
            self._learn(best)
            self._begin(now)
            return self._choices[best].cell
        self._set_hands(now, _LEAD_SECONDS)
        return None

    def tick(self, now: float) -> int | None:
        self._now = now
        idle = now - self._set_at
        if idle > _FORGET_AFTER_TURNS * self._period and (self._errors or self._resting):
            self._asleep = self._resting
            self._begin(now)
        self._asleep |= idle > _SLEEP_AFTER_SECONDS
        return None

    @property
    def asleep(self) -> bool:
        return self._asleep

    @property
    def highlight(self) -> Highlight | None:
        """The cells that are lit are those still in the running."""
        if self._asleep or not self._choices:
            return None
        cells, chances = [choice.cell for choice in self._choices], self._belief.sum(axis=1)
        likely = [cells[index] for index in np.flatnonzero(chances >= _LIKELY_SHARE)] if self._errors else []
        turns = ((self._now - self._noons) / self._period % 1).tolist()
        return Highlight(Look.CLOCK, frozenset(likely), hands=tuple(zip(cells, turns, strict=True)))

    def _begin(self, now: float) -> None:
        priors = np.array([choice.prior for choice in self._choices])
        self._latenesses = self.timing.lateness + np.append(self.timing.doubt * _DEVIATIONS, self._period * _SHIFTS)
        usual = np.exp(-(_DEVIATIONS**2) / 2)
        # One row a cell, one column a lateness.
        belief = np.outer(priors, np.append(usual / usual.sum(), np.full(len(_SHIFTS), _SHIFT_SHARE / len(_SHIFTS))))
        self._belief: NDArray[np.float64] = belief / (belief.sum() or 1)
        self._errors: list[NDArray[np.float64]] = []
        self._set_hands(now, _FIRST_LEAD_SECONDS)

    def _set_hands(self, now: float, lead: float) -> None:
        """Each cell gets an arc as wide as its chance, the likeliest first, so a press tells the most."""
        chances = self._belief.sum(axis=1)
        order = np.argsort(-chances, kind="stable")
        if len(self._errors) % 2:
            # A neighbour that always came just before could not be told from a habit of pressing early.
            order[1:] = order[:0:-1].copy()
        arcs = chances[order] ** 0.7
        arcs /= arcs.sum() or 1
        middles = np.cumsum(arcs) - arcs / 2
        self._noons = np.empty(len(order))
        self._noons[order] = now + lead + (middles - middles[:1]) * self._period
        self._set_at = self._now = now

    def _weigh(self, pressed_at: float) -> None:
        half, spread = self._period / 2, self.timing.spread
        errors = (pressed_at - self._noons[:, None] - self._latenesses + half) % self._period - half
        density = np.exp(-((errors / spread) ** 2) / 2) / (spread * math.sqrt(2 * math.pi))
        self._belief *= (1 - _STRAY_SHARE) * density + _STRAY_SHARE / self._period
        self._belief /= self._belief.sum()
        self._errors.append(errors)

    def _learn(self, chosen: int) -> None:
        weights = self._belief[chosen] / self._belief[chosen].sum()
        lateness = float(weights @ self._latenesses)
        doubt = math.sqrt(float(weights @ (self._latenesses - lateness) ** 2))
        variance = self.timing.spread**2
        for errors in self._errors:
            # Capped, so that a stray press does not count as imprecision.
            variance += _SPREAD_LEARNING * (min(float(weights @ errors[chosen] ** 2), 9 * variance) - variance)
        spread = min(max(math.sqrt(variance), _LEAST_SPREAD), self._period / 4)
        half = self._period / 2
        self.timing = PressTiming(max(-half, min(half, lateness)), max(doubt, _LEAST_DOUBT), spread)
        self._learned(self.timing)
