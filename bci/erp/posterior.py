"""The decision rule: after every flash, how likely each item is, and how likely it is that nobody attends."""

import math
from collections.abc import Sequence

import numpy as np

from bci.signals import Floats

NOBODY_ODDS = 1.0
CERTAINTY = 0.975
STANDBY_CAUTION = 30.0
# The chances, at each flash of a self-paced trial, that someone starts attending and that they stop or think again.
STARTING, LEAVING = 0.003, 0.002
STRONGEST_EVIDENCE = 50.0  # far past certainty, and far short of overflow


class Posterior:
    """`caution` multiplies the odds that nobody attends.

    Without `self_paced` the person either attends to one item throughout or not at all. With it they may start, stop
    or change their mind at any flash (a hidden Markov model), so old evidence fades and a trial can last for hours.
    """

    def __init__(self, priors: Sequence[float] | Floats, caution: float = 1.0, self_paced: bool = False) -> None:
        self._priors: Floats = np.array(priors, dtype=float) / np.sum(priors)
        self._given_attention: Floats = self._priors.copy()
        self._log_odds = -math.log(NOBODY_ODDS * caution)  # that someone attends
        self._starting = STARTING / max(caution, 1.0) if self_paced else 0.0
        self._leaving = LEAVING if self_paced else 0.0

    def add(self, items: Sequence[int], log_ratio: float | Floats) -> int | None:
        """Weigh one flash, and name the item that is now certain enough, if any.

        `log_ratio` is the log of how much likelier the EEG is if the flash was attended than if it was ignored:
        one for the flash, or one for each of its items.
        """
        if self._starting:
            self._let_minds_change()
        if not np.any(log_ratio) or not np.isfinite(log_ratio).all():  # a strong prior alone must never select
            return None
        self._given_attention[list(items)] *= np.exp(np.clip(log_ratio, -STRONGEST_EVIDENCE, STRONGEST_EVIDENCE))
        total = float(self._given_attention.sum())
        self._given_attention /= total
        self._log_odds += math.log(total)
        return int(self._given_attention.argmax()) if self.confidence() > CERTAINTY else None

    def probabilities(self) -> Floats:
        """Of each item, given that someone attends."""
        return self._given_attention.copy()

    def confidence(self) -> float:
        """The probability that someone attends, and to the leading item."""
        return self._attending() * float(self._given_attention.max())

    def _attending(self) -> float:
        return (1 + math.tanh(self._log_odds / 2)) / 2

    def _let_minds_change(self) -> None:
        """Of those who leave an item, half rest and half turn to another."""
        attending = self._attending()
        stopping = turning = attending * self._leaving / 2
        staying, arriving = attending - stopping - turning, (1 - attending) * self._starting + turning
        self._given_attention = (staying * self._given_attention + arriving * self._priors) / (staying + arriving)
        self._log_odds = math.log((staying + arriving) / ((1 - attending) * (1 - self._starting) + stopping))
