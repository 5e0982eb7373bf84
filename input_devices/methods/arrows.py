"""A cursor moved by the arrow keys; a press selects."""

from input_devices.contract import Choice, Highlight, Look, Method, Nudged, Offer, Pressed, Signal


class Arrows(Method):
    """The cursor stays hidden until a key is used, so that it does not distract someone with a mouse."""

    def __init__(self) -> None:
        self._rows: list[list[Choice]] = []
        self._cursor: Choice | None = None

    def offer(self, offer: Offer, now: float) -> None:
        self._rows = offer.rows()
        if self._cursor is not None:
            x, y = self._cursor.box.centre
            self._cursor = (None if offer.asking else offer.at(x, y)) or next(iter(offer.choices), None)

    def receive(self, signal: Signal, now: float) -> int | None:
        if not self._rows or not isinstance(signal, Nudged | Pressed):
            return None
        if self._cursor is None:
            self._cursor = self._rows[0][0]
        elif isinstance(signal, Pressed):
            return self._cursor.cell
        else:
            self._cursor = self._neighbour(self._cursor, signal)
        return None

    @property
    def highlight(self) -> Highlight | None:
        return None if self._cursor is None else Highlight(Look.CURSOR, frozenset({self._cursor.cell}))

    def _neighbour(self, cursor: Choice, nudge: Nudged) -> Choice:
        here = next(index for index, row in enumerate(self._rows) if cursor in row)
        row = self._rows[(here + nudge.down) % len(self._rows)]
        if nudge.down:
            return min(row, key=lambda choice: abs(choice.box.centre[0] - cursor.box.centre[0]))
        return row[(row.index(cursor) + nudge.right) % len(row)]
