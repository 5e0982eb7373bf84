"""The decision rule: the evidence of the last few seconds, and whether it is enough for a command."""

import math
from collections import deque
from collections.abc import Sequence

import numpy as np

from bci.motor.windows import STEP_SECONDS, STEPS
from bci.signals import Floats

# The rhythms take this long to answer, and until then the EEG shows only that a cue was seen.
REACTION_SECONDS = 0.5
LEAST_WINDOWS, MOST_WINDOWS = 3, 10
# The log odds that a movement needs against each other movement, and at the least against rest.
LEAD, OVER_REST = 2.5, 1.5
# Each further look at a long trial is a further chance of a false command, so the odds of rest grow with the wait.
PROMPT_SECONDS, MOST_WARINESS = 4.0, 10.0


class Evidence:
    """Scores are log likelihoods of a full span: one for each movement, and the last for rest.

    `over_rest` is what each movement needs against rest. Only the `commands` compete.
    """

    def __init__(self, commands: Sequence[int], over_rest: Floats, caution: float = 1.0) -> None:
        self._commands = list(commands)
        self._over_rest = over_rest
        self._caution = caution
        self._scores: deque[Floats] = deque(maxlen=MOST_WINDOWS)
        self._looks = 0
        self.levels: Floats = np.zeros(len(over_rest))
        self.confidence = 0.0

    def add(self, scores: Floats | None) -> int | None:
        """Weigh one window, and name the command that is now certain enough. None is a spoilt window."""
        self._looks += 1
        self.levels = np.zeros_like(self.levels)
        if scores is None:
            self._scores.clear()
            return None
        self._scores.append(scores)
        total = _total(np.array(self._scores))
        own, rest = total[self._commands], total[-1]
        waited = REACTION_SECONDS + span_seconds(self._looks)
        caution = max(self._caution, min((waited / PROMPT_SECONDS) ** 2, MOST_WARINESS), 1.0)
        active = (own - rest) / (self._over_rest[self._commands] + math.log(caution))
        second, first = np.sort(own)[-2:]
        leading = (own - np.where(own == first, second, first)) / LEAD
        self.levels[self._commands] = np.minimum(active, leading).clip(0, 1)
        self.confidence = float(np.exp(first - np.logaddexp.reduce([*own, rest + math.log(caution)])))
        return int(self.levels.argmax()) if len(self._scores) >= LEAST_WINDOWS and self.levels.max() == 1 else None


def peak_over_rest(scores: Floats) -> Floats:
    """The furthest that each movement gets ahead of rest, at any moment of one span at which it could be taken."""
    totals = np.array([_total(scores[:count]) for count in range(LEAST_WINDOWS, len(scores) + 1)])
    return np.asarray((totals[:, :-1] - totals[:, -1:]).max(axis=0))


def _total(scores: Floats) -> Floats:
    return np.asarray(scores.mean(axis=0) * span_seconds(len(scores)) / span_seconds(MOST_WINDOWS))


def span_seconds(windows: int) -> float:
    """How much EEG so many overlapping windows cover."""
    return (windows + STEPS - 1) * STEP_SECONDS
