"""The order and timing of flashes, shared by calibration and live use."""

import random
from collections import defaultdict, deque
from collections.abc import Iterable
from dataclasses import dataclass

from input_devices.contract import Highlight, Look

Group = frozenset[int]

# The response fades when the wanted cell flashes often, so short sequences are padded with blanks.
SHORTEST_SEQUENCE = 8
# The response to the last flash is still arriving for this long.
RESPONSE_SECONDS = 1.0


@dataclass(frozen=True)
class FlashTiming:
    """`interval` runs from one onset to the next; `pause` comes before each selection."""

    interval: float
    pause: float

    @property
    def duration(self) -> float:
        return self.interval / 2


def row_column_groups(places: dict[int, tuple[int, int]]) -> list[Group]:
    """What flashes together, given each cell's row and column. A few cells flash singly."""
    if len(places) <= SHORTEST_SEQUENCE:
        groups = [frozenset({cell}) for cell in places]
    else:
        lines: dict[tuple[int, int], set[int]] = defaultdict(set)
        for cell, place in places.items():
            for axis, line in enumerate(place):
                lines[axis, line].add(cell)
        groups = [frozenset(cells) for cells in lines.values()]
    return groups + [frozenset()] * (SHORTEST_SEQUENCE - len(groups))


class Flasher:
    """Lights groups in random order. Each flash is timed from when it really appeared."""

    def __init__(self, timing: FlashTiming, chance: random.Random) -> None:
        self._timing = timing
        self._chance = chance
        self._queue: deque[Group] = deque()
        self._serial = 0
        self._onset: float | None = None
        self._due = 0.0
        self.lit: Highlight | None = None

    def start(self, groups: Iterable[Group], sequences: int, at: float) -> None:
        order = list(groups)
        self._queue.clear()
        for _ in range(sequences):
            self._chance.shuffle(order)
            if self._queue and self._queue[-1] == order[0]:
                order.reverse()
            self._queue.extend(order)
        self.lit, self._due = None, at

    def tick(self, now: float) -> None:
        if self.lit is not None:
            if self._onset is not None and now >= self._onset + self._timing.duration:
                self.lit = None
        elif self._queue and now >= self._due:
            self._serial += 1
            self.lit, self._onset = Highlight(Look.FLASH, self._queue.popleft(), serial=self._serial), None

    def appeared(self, highlight: Highlight, now: float) -> bool:
        """True the first time that the present flash is reported, unless it is a blank."""
        if highlight != self.lit or self._onset is not None:
            return False
        self._onset, self._due = now, now + self._timing.interval
        return bool(highlight.cells)

    def finished(self, now: float) -> bool:
        """Every flash has been shown and answered."""
        return not self._queue and self.lit is None and now >= self._due + RESPONSE_SECONDS
