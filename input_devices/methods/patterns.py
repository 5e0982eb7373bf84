"""Which cells flash together, and in what order. Cells are numbered by their place in the offer."""

import math
import random
from collections import defaultdict, deque
from collections.abc import Callable, Sequence
from typing import Literal

from input_devices.contract import Box, Choice

Group = frozenset[int]
PatternName = Literal["rows-columns", "checkerboard", "geospell", "adaptive"]

# The response fades when the wanted cell flashes often, so a few cells flash singly among blanks.
SHORTEST_SEQUENCE = 8
RING = 6


class Pattern:
    """Repeats a sequence of groups, drawn anew each time."""

    def __init__(self, choices: Sequence[Choice], chance: random.Random) -> None:
        self._choices = choices
        self._chance = chance
        self._queue: deque[Group] = deque()
        self._last: Group = frozenset()

    def sequence_length(self) -> int:
        return len(self._padded_sequence())

    def next_group(self, probabilities: Sequence[float]) -> Group:
        if not self._queue:
            order = self._padded_sequence()
            self._queue.extend(reversed(order) if order[0] == self._last else order)
        self._last = self._queue.popleft()
        return self._last

    def _sequence(self) -> list[Group]:
        raise NotImplementedError

    def _padded_sequence(self) -> list[Group]:
        count = len(self._choices)
        groups = self._sequence() if count > SHORTEST_SEQUENCE else self._shuffled([{item} for item in range(count)])
        while len(groups) < SHORTEST_SEQUENCE:
            groups.insert(self._chance.randint(0, len(groups)), frozenset())
        return groups

    def _shuffled(self, groups: Sequence[set[int]]) -> list[Group]:
        return [frozenset(group) for group in self._chance.sample(groups, len(groups))]


class RowsAndColumns(Pattern):
    def _sequence(self) -> list[Group]:
        rows, columns = _lines({item: (choice.row, choice.column) for item, choice in enumerate(self._choices)})
        return self._shuffled(rows + columns)


class GeoSpell(Pattern):
    """Up to 36 cells, six at a time around one point. Each keeps its corner, so the eyes need never move."""

    def vertex(self, item: int) -> int:
        return sum(divmod(self._choices[item].cell, RING)) % RING

    def _sequence(self) -> list[Group]:
        rows, columns = _lines({item: divmod(choice.cell, RING) for item, choice in enumerate(self._choices)})
        return self._shuffled(rows + columns)


class Checkerboard(Pattern):
    """Neighbours never flash together, and no cell flashes twice running.

    The cells are coloured so that neighbours differ. Each colour is dealt into a hidden matrix, whose rows flash
    colour by colour, and then its columns.
    """

    def __init__(self, choices: Sequence[Choice], chance: random.Random) -> None:
        super().__init__(choices, chance)
        self._colours: list[list[int]] = []
        for item, choice in enumerate(choices):
            free = (colour for colour in self._colours if not any(touch(choice.box, choices[i].box) for i in colour))
            if (colour := next(free, None)) is None:
                self._colours.append(colour := [])
            colour.append(item)

    def _sequence(self) -> list[Group]:
        matrices = []
        for colour in self._colours:
            width = math.ceil(math.sqrt(len(colour)))
            dealt = self._chance.sample(colour, len(colour))
            matrices.append(_lines({item: divmod(place, width) for place, item in enumerate(dealt)}))
        return [group for axis in (0, 1) for matrix in matrices for group in self._shuffled(matrix[axis])]


class Adaptive(Pattern):
    """Each flash is chosen to tell the most: it lights about a third of the probability, the likeliest cells first."""

    MASS = 0.35
    LARGEST_GROUP = 8
    # However unlikely, a cell flashes at least about this often, or the person would see it as dead.
    LONGEST_WAIT = 24

    def __init__(self, choices: Sequence[Choice], chance: random.Random, rest: int) -> None:
        """A cell stays dark for `rest` flashes after each of its own."""
        super().__init__(choices, chance)
        self._rest = rest
        self._waited = [rest] * len(choices)

    def next_group(self, probabilities: Sequence[float]) -> Group:
        if len(self._choices) <= SHORTEST_SEQUENCE:
            return super().next_group(probabilities)
        # The random factor keeps two cells from always flashing together, and the rhythm from being foreseen.
        ready = [item for item, waited in enumerate(self._waited) if waited >= self._rest]
        ready.sort(key=lambda item: -probabilities[item] * self._chance.uniform(0.2, 1) * (1 + self._waited[item]))
        # Small enough to leave cells to spare, or the same groups would come round for ever.
        size = max(1, min(self.LARGEST_GROUP, len(self._choices) // (self._rest + 2)))
        group = [item for item in ready if self._waited[item] >= self.LONGEST_WAIT][: (size + 1) // 2]
        mass = 0.0
        for item in ready:
            if len(group) < size and item not in group and (not mass or mass + probabilities[item] <= self.MASS):
                group.append(item)
                mass += probabilities[item]
        self._waited = [0 if item in group else waited + 1 for item, waited in enumerate(self._waited)]
        return frozenset(group)


# A second flash of the wanted cell sooner than this gives a weak response.
_RECOVERY_SECONDS = 0.45


def make_pattern(name: PatternName, choices: Sequence[Choice], interval: float, chance: random.Random) -> Pattern:
    if name == "adaptive":
        return Adaptive(choices, chance, rest=math.ceil(_RECOVERY_SECONDS / interval) - 1)
    fixed: dict[PatternName, Callable[[Sequence[Choice], random.Random], Pattern]] = {
        "rows-columns": RowsAndColumns,
        "checkerboard": Checkerboard,
        "geospell": GeoSpell,
    }
    return fixed[name](choices, chance)


def touch(first: Box, second: Box) -> bool:
    """Whether they share part of an edge."""
    across = min(first.left + first.width, second.left + second.width) - max(first.left, second.left)
    down = min(first.top + first.height, second.top + second.height) - max(first.top, second.top)
    return min(across, down) > -1e-6 and max(across, down) > 1e-6


def _lines(places: dict[int, tuple[int, int]]) -> tuple[list[set[int]], list[set[int]]]:
    rows: dict[int, set[int]] = defaultdict(set)
    columns: dict[int, set[int]] = defaultdict(set)
    for item, (row, column) in places.items():
        rows[row].add(item)
        columns[column].add(item)
    return list(rows.values()), list(columns.values())
