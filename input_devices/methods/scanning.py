"""Row-column scanning, with one switch or two."""

from input_devices.contract import Choice, Highlight, Look, Method, Offer, Pressed, Signal

FIRST_ITEM_FACTOR = 1.5
LOOPS_IN_A_ROW = 2
LOOPS_WHILE_RESTING = 3


class _Scan(Method):
    """The cursor that both kinds of scanning move: over the rows, then along one of them."""

    def __init__(self) -> None:
        self._rows: list[list[Choice]] = []
        self._row = 0
        self._column: int | None = None

    def offer(self, offer: Offer, now: float) -> None:
        self._rows = offer.rows()
        self._row = 0
        self._leave_row()

    @property
    def highlight(self) -> Highlight | None:
        if not self._rows:
            return None
        row = self._rows[self._row]
        lit = row if self._column is None else [row[self._column]]
        return Highlight(Look.CURSOR if len(lit) == 1 else Look.GROUP, frozenset(choice.cell for choice in lit))

    def _leave_row(self) -> None:
        # A single row needs no choosing.
        self._column = 0 if len(self._rows) == 1 else None

    def _step(self) -> bool:
        """Move on by one; true when that completed a loop."""
        if self._column is None:
            self._row = (self._row + 1) % len(self._rows)
            return self._row == 0
        self._column = (self._column + 1) % len(self._rows[self._row])
        return self._column == 0

    def _choose(self) -> int | None:
        row = self._rows[self._row]
        if self._column is None and len(row) > 1:
            self._column = 0
            return None
        return row[self._column or 0].cell


class OneSwitchScan(_Scan):
    """The light moves by itself and a press takes what is lit. A wrong row is left by waiting.

    While resting, the light stays off until a press starts it, and goes off again by itself.
    """

    def __init__(self, interval: float) -> None:
        super().__init__()
        self._interval = interval
        self._resting = False
        self._asleep = False
        self._loops = 0
        self._next_step = 0.0

    def offer(self, offer: Offer, now: float) -> None:
        super().offer(offer, now)
        self._resting = self._asleep = offer.resting
        self._begin_level(now)

    def receive(self, signal: Signal, now: float) -> int | None:
        if not isinstance(signal, Pressed) or not self._rows:
            return None
        self._begin_level(now)
        if self._asleep:
            self._asleep = False
            return None
        return self._choose()

    def tick(self, now: float) -> int | None:
        if self._asleep or not self._rows or now < self._next_step:
            return None
        # Counted from now, so that a stalled window never skips an item.
        self._next_step = now + self._interval
        self._loops += self._step()
        inside_a_row = self._column is not None and len(self._rows) > 1
        if inside_a_row and self._loops >= LOOPS_IN_A_ROW:
            self._row = 0
            self._leave_row()
            self._begin_level(now)
        elif self._resting and self._loops >= LOOPS_WHILE_RESTING:
            self._asleep = True
        return None

    @property
    def highlight(self) -> Highlight | None:
        return None if self._asleep else super().highlight

    def _begin_level(self, now: float) -> None:
        self._loops = 0
        self._next_step = now + FIRST_ITEM_FACTOR * self._interval


class TwoSwitchScan(_Scan):
    """The first switch steps and the second selects. Stepping past the end of a row leaves it."""

    def receive(self, signal: Signal, now: float) -> int | None:
        if not isinstance(signal, Pressed) or not self._rows:
            return None
        if signal.switch == 1:
            return self._choose()
        if self._step():
            self._leave_row()
        return None
