"""Four commands move a cursor and a switch selects, after the grid of the Unlock project."""

from collections import deque

from input_devices.contract import Choice, Highlight, Look, Offer, Pressed, Signal, Steps
from input_devices.methods.narrowing import FADE_SECONDS, Narrowing

LEFT, RIGHT, UP, DOWN = DIRECTIONS = range(4)
# Selects without the switch. It ends where it began, and is no way to anywhere else.
SHAKE = (LEFT, RIGHT, LEFT, RIGHT)


class Cursor(Narrowing):
    """It starts on the first cell and wraps round the edges, which puts the last cell two moves away."""

    def __init__(self, fade_seconds: float = FADE_SECONDS) -> None:
        super().__init__(len(DIRECTIONS), fade_seconds)
        self._moves: dict[int, tuple[int, ...]] = {}
        self._at = 0
        self._shaken = 0
        self._armed = False

    def receive(self, signal: Signal, now: float) -> int | None:
        if not isinstance(signal, Pressed) or not self._moves:
            return super().receive(signal, now)
        if not self._armed:
            self._armed, self._highlight, self._fades_at = True, None, now + self._fade_seconds
            return None
        cell = self._at
        self.offer(self._offer, now)
        return cell

    def _command_for(self, cell: int) -> int | None:
        """For someone who has no switch."""
        if cell not in self._moves:
            return None
        if cell == (self._moves[self._at][RIGHT] if self._shaken % 2 else self._at):
            return SHAKE[self._shaken]
        seen, ahead = {self._at}, deque(enumerate(self._moves[self._at]))
        while ahead:
            first, reached = ahead.popleft()
            if reached == cell:
                return first
            if reached not in seen:
                seen.add(reached)
                ahead.extend((first, further) for further in self._moves[reached])
        return None

    def _begin(self) -> None:
        self._moves = _moves(self._offer)
        self._at, self._shaken, self._armed = next(iter(self._moves), 0), 0, not self._guarded

    def _take(self, command: int) -> int | None:
        self._at, self._armed = self._moves[self._at][command], True
        self._shaken = self._shaken + 1 if command == SHAKE[self._shaken] else int(command == SHAKE[0])
        return self._at if self._shaken == len(SHAKE) else None

    def _show(self) -> Highlight:
        groups = tuple(frozenset({cell} - {self._at}) for cell in self._moves[self._at])
        look = Look.CURSOR if self._armed else Look.GROUP
        return Highlight(look, frozenset({self._at}), groups=groups, steps=Steps(SHAKE[: self._shaken]))


def _moves(offer: Offer) -> dict[int, tuple[int, ...]]:
    """Where each direction leads from each cell."""
    rows = offer.rows()

    def beside(choice: Choice, row: int) -> Choice:
        return min(rows[row % len(rows)], key=lambda other: abs(other.box.centre[0] - choice.box.centre[0]))

    return {
        choice.cell: tuple(
            reached.cell
            for reached in (row[at - 1], row[(at + 1) % len(row)], beside(choice, down - 1), beside(choice, down + 1))
        )
        for down, row in enumerate(rows)
        for at, choice in enumerate(row)
    }
