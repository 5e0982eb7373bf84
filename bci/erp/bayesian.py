"""The default method: after every flash, how likely each item is, and how likely it is that nobody attends."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bci.erp.decoder import TrialFactory
from bci.erp.discriminant import NO_READING, Discriminant, Reading
from bci.erp.epochs import Epoch
from bci.erp.examples import Examples
from bci.signals import Flags, Floats

NOBODY_ODDS = 1.0
CERTAINTY = 0.97
FREEDOM = 8  # of Student's t: its heavy tails keep one wild epoch from settling a trial
FITTING_ROUNDS = 20


def fit(examples: Examples) -> TrialFactory:
    likelihood = Likelihood.fit(held_out_readings(examples), examples.attended)
    discriminant = Discriminant(examples.values, examples.attended)
    return lambda priors, caution: _PosteriorTrial(discriminant, likelihood, Posterior(priors, caution))


def held_out_readings(examples: Examples) -> list[Reading]:
    readings = [NO_READING] * len(examples.values)
    for seen, unseen in examples.folds():
        discriminant = Discriminant(examples.values[seen], examples.attended[seen])
        for row in unseen:
            readings[row] = discriminant.read(examples.values[row])
    return readings


@dataclass(frozen=True)
class Likelihood:
    """Where the scores of ignored and attended flashes fall: two Student's t with one spread."""

    miss: float
    hit: float
    spread: float

    @classmethod
    def fit(cls, readings: Sequence[Reading], attended: Flags) -> "Likelihood":
        scores, noise = np.array(readings).T
        usable = np.isfinite(noise)
        scores, noise, attended = scores[usable], noise[usable], attended[usable]
        if min(attended.sum(), (~attended).sum()) < 2:
            return cls(0.0, 0.0, 1.0)
        miss, hit = (float(np.average(scores[kind], weights=1 / noise[kind])) for kind in (~attended, attended))
        squares = (scores - np.where(attended, hit, miss)) ** 2 / noise + 1e-12
        variance = squares.mean()
        for _ in range(FITTING_ROUNDS):
            variance = np.mean(squares * (FREEDOM + 1) / (FREEDOM + squares / variance))
        return cls(miss, max(hit, miss), math.sqrt(variance))

    def evidence(self, reading: Reading) -> float:
        """The log of how much likelier this reading is for an attended flash than for an ignored one."""
        width = FREEDOM * self.spread**2 * reading.noise
        from_miss, from_hit = (math.log1p((reading.score - mean) ** 2 / width) for mean in (self.miss, self.hit))
        return (FREEDOM + 1) / 2 * (from_miss - from_hit)


class Posterior:
    def __init__(self, priors: Floats, caution: float) -> None:
        with np.errstate(divide="ignore"):
            self._log_odds = np.log(priors) - math.log(NOBODY_ODDS * caution)  # each item against "nobody"

    def add(self, items: Sequence[int], evidence: float) -> int | None:
        """Credit the items of one flash, and name the one that is now certain enough, if any."""
        if evidence == 0:  # a strong prior alone must never select
            return None
        self._log_odds[list(items)] += evidence
        best = int(self._log_odds.argmax())
        total = np.logaddexp.reduce(self._log_odds, initial=0.0)
        return best if self._log_odds[best] - total > math.log(CERTAINTY) else None


@dataclass(frozen=True)
class _PosteriorTrial:
    discriminant: Discriminant
    likelihood: Likelihood
    posterior: Posterior

    def add(self, epoch: Epoch) -> int | None:
        return self.posterior.add(epoch.items, self.likelihood.evidence(self.discriminant.read(epoch.values)))
