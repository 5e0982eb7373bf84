"""The default method: after every flash, how likely each item is, and how likely it is that nobody attends."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bci.erp.decoder import Decision, RuleFactory
from bci.erp.discriminant import NO_READING, Discriminant, Reading
from bci.erp.epochs import Epoch
from bci.erp.examples import Examples
from bci.erp.posterior import Posterior
from bci.signals import Flags, Floats

FREEDOM = 8  # of Student's t: its heavy tails keep one wild epoch from settling a trial
FITTING_ROUNDS = 20


def fit(examples: Examples) -> RuleFactory:
    likelihood = Likelihood.fit(held_out_readings(examples), examples.attended)
    discriminant = Discriminant(examples.values, examples.attended)
    return lambda: _BayesianRule(discriminant, likelihood)


def log_ratios(examples: Examples, unseen: Examples) -> Floats:
    """The evidence that a model trained on the first examples finds in each of the others."""
    likelihood = Likelihood.fit(held_out_readings(examples), examples.attended)
    discriminant = Discriminant(examples.values, examples.attended)
    return np.array([likelihood.evidence(discriminant.read(values)) for values in unseen.values])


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


class _BayesianRule:
    def __init__(self, discriminant: Discriminant, likelihood: Likelihood) -> None:
        self._discriminant = discriminant
        self._likelihood = likelihood
        self._posterior = Posterior([1.0])

    def begin(self, priors: Floats, caution: float, self_paced: bool) -> None:
        self._posterior = Posterior(priors, caution, self_paced)

    def add(self, epoch: Epoch, excluded: Flags) -> Decision | None:
        reading = self._discriminant.read(np.where(excluded[:, None], np.nan, epoch.values))
        selected = self._posterior.add(epoch.items, self._likelihood.evidence(reading))
        return None if selected is None else Decision(selected, epoch.end, self._posterior.confidence())

    def probabilities(self) -> Floats:
        return self._posterior.probabilities()
