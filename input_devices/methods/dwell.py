"""Selection by holding the pointer on a cell."""

import math

from input_devices.contract import OFF_BOARD, Choice, Highlight, Look, Method, Offer, Pointed, Signal

REARM_DISTANCE = 0.03
RESTING_FACTOR = 2.0


class Dwell(Method):
    """After each selection the pointer must move before it dwells again.

    Otherwise a person who falls asleep on a cell would select through page after page.
    """

    def __init__(self, seconds: float) -> None:
        self._seconds = seconds
        self._offer = Offer()
        self._pointer = OFF_BOARD
        self._parked_at: Pointed | None = None
        self._target: Choice | None = None
        self._barred: Choice | None = None
        self._since = 0.0
        self._progress = 0.0

    def offer(self, offer: Offer, now: float) -> None:
        self._offer = offer
        self._park()
        self._barred = offer.at(self._pointer.x, self._pointer.y) if offer.asking else None

    def receive(self, signal: Signal, now: float) -> int | None:
        if not isinstance(signal, Pointed):
            return None
        self._pointer = signal
        parked = self._parked_at
        if parked is not None and math.hypot(signal.x - parked.x, signal.y - parked.y) < REARM_DISTANCE:
            return None
        self._parked_at = None
        target = self._offer.at(signal.x, signal.y)
        if target is not None and target == self._barred:
            return None
        self._barred = None
        if target != self._target:
            self._target, self._since, self._progress = target, now, 0.0
        return None

    def tick(self, now: float) -> int | None:
        if self._target is None:
            return None
        self._progress = (now - self._since) / (self._seconds * (RESTING_FACTOR if self._offer.resting else 1))
        if self._progress < 1:
            return None
        selected = self._target.cell
        self._park()
        return selected

    @property
    def highlight(self) -> Highlight | None:
        if self._target is None:
            return None
        return Highlight(Look.DWELL, frozenset({self._target.cell}), self._progress)

    def _park(self) -> None:
        self._parked_at, self._target = self._pointer, None
