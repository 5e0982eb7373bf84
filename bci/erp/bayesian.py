"""The default method: each flash's epoch becomes a likelihood ratio for the items that it lit."""

import copy
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from bci.erp.decoder import Decision, RuleFactory
from bci.erp.discriminant import FEATURES, NO_READING, Discriminant, Reading
from bci.erp.epochs import Epoch
from bci.erp.examples import FOLDS, Examples
from bci.erp.posterior import Posterior
from bci.signals import Flags, Floats

FREEDOM = 20  # of Student's t: its heavy tails keep one wild epoch from settling a trial
RESPONSE_VARIANCE = 0.03  # of the response's size from flash to flash, as a share of its square
FITTING_ROUNDS = 20
# A response is smaller when it overlaps the one before: its size, by the time since the item last flashed.
RECOVERY_SECONDS, RECOVERY_SIZES = (0.1, 0.6), (0.5, 1.0)
DRIFT_FLASHES = 100  # over which the level of the scores is followed
FEWEST_FOLDS, FLASHES_IN_ALL_FOLDS = 3, 12_000  # a long calibration can spare more of itself for each fold


def fit(examples: Examples) -> RuleFactory:
    early, whole = _Look.fit(examples, FEATURES.early_bins), _Look.fit(examples, FEATURES.bins)
    return lambda: _BayesianRule(early, whole)


def log_ratios(examples: Examples, unseen: Examples) -> Floats:
    """The evidence that a model trained on the first examples finds in each whole epoch of the others."""
    reader = _Reader(_Look.fit(examples, FEATURES.bins))
    return np.concatenate([reader.evidence(values, np.ones(1)) for values in unseen.values])


def held_out_readings(examples: Examples, bins: int = FEATURES.bins) -> list[Reading]:
    values = examples.values[:, :, :bins]
    readings = [NO_READING] * len(values)
    for seen, unseen in examples.folds(min(max(FLASHES_IN_ALL_FOLDS // len(values), FEWEST_FOLDS), FOLDS)):
        discriminant = Discriminant(values[seen], examples.attended[seen])
        for row, reading in zip(unseen, discriminant.read(values[unseen]), strict=True):
            readings[row] = reading
    return readings


@dataclass(frozen=True)
class Likelihood:
    """Where the scores of ignored and attended flashes fall: two Student's t, the second a little wider."""

    miss: float
    hit: float
    spread: float

    @classmethod
    def fit(cls, readings: Sequence[Reading], responses: Flags | Floats) -> "Likelihood":
        """`responses` has the size expected of each: 0 for an ignored flash, up to 1 for an attended one."""
        scores, noise, _ = np.array(readings).T
        usable = np.isfinite(noise)
        scores, noise, sizes = scores[usable], noise[usable], responses[usable].astype(float)
        if min((sizes > 0).sum(), (sizes == 0).sum()) < 2:
            return cls(0.0, 0.0, 1.0)
        rise, miss = map(float, np.polyfit(sizes, scores, 1, w=noise**-0.5))
        squares = (scores - miss - rise * sizes) ** 2 + 1e-12
        variance = np.mean(squares / noise)
        for _ in range(FITTING_ROUNDS):
            scaled = squares / (noise + RESPONSE_VARIANCE * (rise * sizes) ** 2 / variance)
            variance = np.mean(scaled * (FREEDOM + 1) / (FREEDOM + scaled / variance))
        return cls(miss, miss + max(rise, 0.0), math.sqrt(variance))

    def evidence(self, reading: Reading, size: float = 1.0) -> float:
        """The log of how much likelier this reading is for a response of this size than for an ignored flash."""
        if math.isinf(reading.noise):
            return 0.0
        rise, variance = size * (self.hit - self.miss), self.spread**2 * reading.noise
        attended = _log_density(reading.score - self.miss - rise, variance + RESPONSE_VARIANCE * rise**2)
        return attended - _log_density(reading.score - self.miss, variance)


def _log_density(deviation: float, variance: float) -> float:
    return -(math.log(variance) + (FREEDOM + 1) * math.log1p(deviation**2 / (FREEDOM * variance))) / 2


def _response_sizes(seconds_since_last: Floats) -> Floats:
    return np.asarray(np.interp(seconds_since_last, RECOVERY_SECONDS, RECOVERY_SIZES))


@dataclass(frozen=True)
class _Look:
    """What was learned of the first so many bins of an epoch."""

    discriminant: Discriminant
    likelihood: Likelihood

    @classmethod
    def fit(cls, examples: Examples, bins: int) -> "_Look":
        attended = examples.attended
        gaps = np.diff(np.array([epoch.onset for epoch in examples.epochs])[attended], prepend=-math.inf)
        gaps[np.diff(examples.trials[attended], prepend=-1) != 0] = math.inf
        responses = np.zeros(len(attended))
        responses[attended] = _response_sizes(gaps)
        likelihood = Likelihood.fit(held_out_readings(examples, bins), responses)
        return cls(Discriminant(examples.values[:, :, :bins], attended), likelihood)


class _Reader:
    """Takes one look at each epoch of a stream, and follows the level of its scores."""

    def __init__(self, look: _Look) -> None:
        self._look = look
        self._drift = 0.0

    def evidence(self, values: Floats, sizes: Floats) -> Floats:
        """The linear score of band-passed EEG cannot drift, so a lasting correction to it is error, whoever attends."""
        [reading] = self._look.discriminant.read(values[None])
        if reading.correction:
            reading = reading._replace(score=reading.score - self._drift)
            self._drift += (reading.correction - self._drift) / DRIFT_FLASHES
        return np.array([self._look.likelihood.evidence(reading, size) for size in sizes])


class _Glimpse(NamedTuple):
    epoch: Epoch
    sizes: Floats
    evidence: Floats


class _BayesianRule:
    """An early look at each flash stands in for it until its epoch is whole."""

    def __init__(self, early: _Look, whole: _Look) -> None:
        self._early, self._whole = _Reader(early), _Reader(whole)
        self.begin(np.ones(1), caution=1.0, self_paced=False)

    def begin(self, priors: Floats, caution: float, self_paced: bool) -> None:
        self._settled = self._latest = Posterior(priors, caution, self_paced)
        self._last_lit = np.full(len(priors), -math.inf)
        self._unsettled: list[_Glimpse] = []

    def add(self, epoch: Epoch, excluded: Flags) -> Decision | None:
        values, items = np.where(excluded[:, None], np.nan, epoch.values), list(epoch.items)
        selected = None
        if values.shape[1] < FEATURES.bins:
            sizes = _response_sizes(epoch.onset - self._last_lit[items])
            self._last_lit[items] = epoch.onset
            self._unsettled.append(_Glimpse(epoch, sizes, self._early.evidence(values, sizes)))
        else:
            flashes = [(glimpse.epoch.onset, glimpse.epoch.items) for glimpse in self._unsettled]
            sizes = self._unsettled.pop(flashes.index((epoch.onset, epoch.items))).sizes
            selected = self._settled.add(items, self._whole.evidence(values, sizes))
        self._latest = copy.deepcopy(self._settled)
        for glimpse in self._unsettled:
            selected = self._latest.add(glimpse.epoch.items, glimpse.evidence)
        return None if selected is None else Decision(selected, epoch.end, self._latest.confidence())

    def probabilities(self) -> Floats:
        return self._latest.probabilities()
