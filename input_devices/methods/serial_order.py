"""The order in which cells are shown one at a time."""

import math
import random
from collections.abc import Sequence

from input_devices.contract import Choice
from input_devices.methods.patterns import Group, Pattern

# A cell that comes again sooner than this gives a weak response, and may not even be seen.
_RECOVERY_SECONDS = 1.0
# In symbols: the most by which a rest is drawn out, so that the leading cell cannot be foreseen.
_JITTER = 2
URGENT_WAIT = 14
# In rounds of the whole page: however unlikely, a cell is shown about this often.
LONGEST_WAIT = 3


class SerialOrder(Pattern):
    """The likeliest cell that has rested comes next, so that rare ones surface as the others are rejected.

    A few cells are shown in random order among fillers, which are empty groups. So is the alarm, while `urgent_only`.
    """

    def __init__(self, choices: Sequence[Choice], chance: random.Random, interval: float) -> None:
        super().__init__(choices, chance)
        self._rest = max(2, math.ceil(_RECOVERY_SECONDS / interval) - 1)
        fewest = self._rest + _JITTER + 2
        self._size = max(len(choices), fewest)
        self._padded = len(choices) <= fewest
        self._urgent = [item for item, choice in enumerate(choices) if choice.urgent]
        self.urgent_only = False
        self._turn = 0
        self._shown_at = [0] * self._size
        self._ready_at = [0] * self._size

    def sequence_length(self) -> int:
        return self._size

    def next_group(self, probabilities: Sequence[float]) -> Group:
        self._turn += 1
        ready = [item for item, turn in enumerate(self._ready_at) if turn <= self._turn]
        item = (
            next((item for item in self._urgent if item in ready), None) if self.urgent_only else self._overdue(ready)
        )
        if item is None and self.urgent_only:
            return frozenset()
        if item is None and self._padded:
            item = self._chance.choice(ready)
        elif item is None:
            item = max(ready, key=lambda item: probabilities[item] * self._chance.uniform(0.5, 1))
        self._shown_at[item] = self._turn
        self._ready_at[item] = self._turn + 1 + self._rest + self._chance.randint(0, _JITTER)
        return frozenset({item} if item < len(self._choices) else ())

    def _overdue(self, ready: list[int]) -> int | None:
        for item in self._urgent:
            if self._turn - self._shown_at[item] >= URGENT_WAIT and item in ready:
                return item
        oldest = min(ready, key=self._shown_at.__getitem__)
        # Only every other turn, since many fall due together.
        return oldest if self._turn % 2 and self._turn - self._shown_at[oldest] >= LONGEST_WAIT * self._size else None
