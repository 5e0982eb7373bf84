"""A small game for practice: reach the star by imagining its movement."""

import random
from concurrent.futures import Executor

from bci.commands import CommandModel
from input_devices.contract import Method
from input_devices.methods.commanding import Commanding
from input_devices.sources.headset import Headset

ROUNDS = 12
READY_SECONDS, TRYING_SECONDS, SHOWING_SECONDS = 2.0, 8.0, 1.0
# The game selects nothing, so whoever has stopped playing must soon get the pages back, stray commands or not.
MOST_MISSED_IN_A_ROW = 3


class Game(Method):
    """The movements are commands of the model."""

    def __init__(
        self, headset: Headset, model: CommandModel, movements: tuple[int, ...], worker: Executor, chance: random.Random
    ) -> None:
        self.commanding = Commanding(headset, model, movements, Method(), READY_SECONDS, worker)
        self._targets = chance.sample(movements * (ROUNDS // len(movements)), ROUNDS)
        self._until: float | None = None
        self._missed = 0
        self.round = self.right = self.wrong = 0
        # The round is over, and what was `taken` in it, if anything, is on show.
        self.showing = False
        self.taken: int | None = None

    @property
    def finished(self) -> bool:
        return self.round == ROUNDS or (self._missed == MOST_MISSED_IN_A_ROW and not self.showing)

    @property
    def target(self) -> int | None:
        return None if self.finished else self._targets[self.round]

    def tick(self, now: float) -> int | None:
        commanding = self.commanding
        if self.finished:
            return None
        if self._until is None:
            self._until, commanding.taken = now + READY_SECONDS + TRYING_SECONDS, None
            commanding.hold(now)
        commanding.tick(now)
        if self.showing:
            if now >= self._until:
                self.round, self.showing, self.taken, self._until = self.round + 1, False, None, None
        elif commanding.taken is not None or now >= self._until:
            self._score(None if commanding.taken is None else commanding.commands[commanding.taken[0]])
            self._until = now + SHOWING_SECONDS
            commanding.hold(now)
        return None

    def _score(self, taken: int | None) -> None:
        self.right += taken == self.target
        self.wrong += taken not in (None, self.target)
        self.showing, self.taken, self._missed = True, taken, 0 if taken == self.target else self._missed + 1
