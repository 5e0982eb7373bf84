"""Follows the slow drift of the EEG away from the calibration, without mistaking a long rest or a busy hour for it."""

import numpy as np

from bci.motor.classifier import Classifier
from bci.motor.evidence import MOST_WINDOWS, span_seconds
from bci.motor.examples import REST
from bci.motor.windows import STEP_SECONDS
from bci.signals import Floats

# At first the calibration's level counts for so many seconds. In the end the memory is that long.
FIRST_SECONDS, MEMORY_SECONDS = 5.0, 45.0
# Nobody imagines for more of the time. Without this limit a drift that looks like a command would never be undone.
MOST_EFFORT = 0.5


class Drift:
    def __init__(self, classifier: Classifier, commands: tuple[int, ...]) -> None:
        self._classifier = classifier
        self._kinds = [*commands, REST]
        self._offset = np.zeros(classifier.means.shape[1])
        self._seconds = FIRST_SECONDS
        self._effort = 0.0

    @property
    def certainty(self) -> float:
        """What evidence counts for, up to 1. A level that is known from a few seconds adds its own error to it."""
        span = span_seconds(MOST_WINDOWS)
        return (1 + span / MEMORY_SECONDS) / (1 + span / self._seconds)

    def removed_from(self, vector: Floats) -> Floats:
        return vector - self._offset

    def follow(self, levelled: Floats, may_be_effort: bool) -> None:
        """Whatever the person's likely state does not explain is drift."""
        chances = np.eye(len(self._kinds))[REST]
        if may_be_effort and self._effort < MOST_EFFORT:
            scores = self._classifier.scores(levelled)[self._kinds] * span_seconds(1) / span_seconds(MOST_WINDOWS)
            scores[REST] += np.log(len(self._kinds) - 1)
            chances = np.exp(scores - np.logaddexp.reduce(scores))
        self._seconds = min(self._seconds + STEP_SECONDS, MEMORY_SECONDS)
        share = STEP_SECONDS / self._seconds
        self._effort += share * (1 - chances[REST] - self._effort)
        self._offset += share * (levelled - chances @ self._classifier.means[self._kinds])
