"""The baseline: stepwise LDA with a threshold for each number of sequences (Schettini, 2014)."""

import math
from collections import defaultdict
from collections.abc import Callable
from statistics import NormalDist

import numpy as np

from bci.erp.decoder import Decision, RuleFactory
from bci.erp.epochs import Epoch, Features
from bci.erp.examples import Examples
from bci.signals import Flags, Floats

FEATURES = Features(low_hz=1.0, high_hz=10.0, bins=17, seconds=0.8)
P_TO_ENTER, P_TO_LEAVE = 0.10, 0.15
MOST_STEPS = 60
MOST_SEQUENCES = 10
MOST_FALSE_POSITIVES = 0.05
ROC_SLOPE = 10
Group = frozenset[int]
Scorer = Callable[[Floats], Floats]  # epochs x channels x bins -> a score for each epoch


def fit(examples: Examples) -> RuleFactory:
    score = fit_stepwise(examples.values, examples.attended)
    held_out = np.zeros(len(examples.values))
    for seen, unseen in examples.folds():
        held_out[unseen] = fit_stepwise(examples.values[seen], examples.attended[seen])(examples.values[unseen])
    thresholds = _thresholds(examples, held_out)
    return lambda: _ThresholdRule(score, thresholds)


def fit_stepwise(values: Floats, attended: Flags) -> Scorer:
    """Forward and backward regression of the labels, by sweeping the matrix of cross-products."""
    table = np.column_stack([np.nan_to_num(values).reshape(len(values), -1), attended])
    means, spreads = table.mean(axis=0), np.maximum(table.std(axis=0), 1e-6)
    table = (table - means) / spreads
    swept = table.T @ table / len(table)
    chosen = np.zeros(len(swept) - 1, dtype=bool)
    for _ in range(min(MOST_STEPS, len(table) // 2)):
        before = chosen.copy()
        gains = np.where(chosen, 0.0, _changes_in_residual(swept))
        best, freedom = int(gains.argmax()), len(table) - int(chosen.sum()) - 2
        if gains[best] * freedom > _critical_f(P_TO_ENTER, freedom) * max(swept[-1, -1] - gains[best], 1e-12):
            _sweep(swept, chosen, best)
        losses = np.where(chosen, _changes_in_residual(swept), np.inf)
        worst, freedom = int(losses.argmin()), len(table) - int(chosen.sum()) - 1
        if losses[worst] * freedom < _critical_f(P_TO_LEAVE, freedom) * swept[-1, -1]:
            _sweep(swept, chosen, worst)
        if (chosen == before).all():
            break
    weights = np.where(chosen, swept[:-1, -1], 0.0) * spreads[-1] / spreads[:-1]
    intercept = means[-1] - weights @ means[:-1]
    return lambda epochs: np.nan_to_num(epochs).reshape(len(epochs), -1) @ weights + intercept


def _changes_in_residual(swept: Floats) -> Floats:
    pivots = np.abs(swept.diagonal()[:-1])
    return swept[:-1, -1] ** 2 / np.where(pivots > 1e-8, pivots, np.inf)  # a copy of chosen features adds nothing


def _sweep(swept: Floats, chosen: Flags, feature: int) -> None:
    """Move one feature into the regression, or out of it."""
    pivot, column = swept[feature, feature], swept[:, feature].copy()
    swept -= np.outer(column, column) / pivot
    swept[feature, :] = swept[:, feature] = column / abs(pivot)
    swept[feature, feature] = -1 / pivot
    chosen[feature] = not chosen[feature]


def _critical_f(p: float, freedom: int) -> float:
    """F(1, n) is the square of Student's t, whose quantile is a short series in the normal one."""
    z = NormalDist().inv_cdf(1 - p / 2)
    return (z + (z**3 + z) / (4 * freedom) + (5 * z**5 + 16 * z**3 + 3 * z) / (96 * freedom**2)) ** 2


class _Totals:
    """The summed scores of each row and column (or of each item, where items flash singly)."""

    def __init__(self, allowed: Flags) -> None:
        self.sequences = 0
        self._allowed = allowed
        self._groups: dict[Group, float] = defaultdict(float)
        self._items = np.zeros(len(allowed))
        self._lit = 0
        self._flashes_per_item = 1

    def add(self, items: tuple[int, ...], score: float) -> bool:
        """Whether this flash ends a sequence."""
        self._groups[frozenset(items)] += score
        self._items[list(items)] += score
        self._lit += len(items)
        if len(items) > 1:
            self._flashes_per_item = 2
        before, self.sequences = self.sequences, self._lit // (self._flashes_per_item * len(self._items))
        return self.sequences > before

    def best(self) -> tuple[int, dict[Group, float]]:
        """The leading item, with the totals of its row and its column."""
        item = int(np.where(self._allowed, self._items, -np.inf).argmax())
        groups = {group: total for group, total in self._groups.items() if item in group}
        if len(groups) != self._flashes_per_item:  # groups that are redrawn for each sequence have no totals
            groups = {frozenset([item]): self._items[item] / self._flashes_per_item}
        return item, groups


def _thresholds(examples: Examples, scores: Floats) -> list[float]:
    maxima: dict[int, list[tuple[float, bool]]] = defaultdict(list)
    for trial, rows in examples.by_trial():
        totals = _Totals(np.ones(examples.item_counts[trial], dtype=bool))
        for row in rows:
            if totals.add(examples.epochs[row].items, scores[row]):
                _, groups = totals.best()
                maxima[totals.sequences] += [
                    (total, examples.targets[trial] in group) for group, total in groups.items()
                ]
    return [roc_threshold(maxima[count]) for count in range(1, min(max(maxima, default=1), MOST_SEQUENCES) + 1)]


def roc_threshold(maxima: list[tuple[float, bool]]) -> float:
    """Where the ROC curve crosses TPR = 1 - 10 FPR, for FPR up to 0.05; infinite if it passes below that segment."""
    positives = max(sum(right for _, right in maxima), 1)
    negatives = max(len(maxima) - positives, 1)
    hits = false_alarms = 0
    for total, right in sorted(maxima, key=lambda maximum: (-maximum[0], maximum[1])):
        hits += right
        false_alarms += not right
        if false_alarms / negatives > MOST_FALSE_POSITIVES:
            # With few negatives one step jumps the whole segment. The crossing is then on that step: stop before it.
            crosses = hits / positives >= 1 - ROC_SLOPE * MOST_FALSE_POSITIVES
            return math.nextafter(total, math.inf) if crosses else math.inf
        if hits / positives >= 1 - ROC_SLOPE * false_alarms / negatives:
            return total
    return math.inf


class _ThresholdRule:
    """The method has no use for priors, except that an item with none is never selected."""

    def __init__(self, score: Scorer, thresholds: list[float]) -> None:
        self._score = score
        self._thresholds = thresholds
        self.begin(np.ones(1), caution=1.0, self_paced=False)

    def begin(self, priors: Floats, caution: float, self_paced: bool) -> None:
        self._priors = priors
        self._allowed = priors > 0
        self._totals = _Totals(self._allowed)
        self._spoiled = False

    def probabilities(self) -> Floats:
        return self._priors.copy()

    def add(self, epoch: Epoch, excluded: Flags) -> Decision | None:
        # Totals with a flash missing cannot be compared with the thresholds.
        self._spoiled |= not np.isfinite(epoch.values).all() or float(np.ptp(epoch.values)) < 1e-3
        if not self._totals.add(epoch.items, float(self._score(epoch.values[None])[0])):
            return None
        item, groups = self._totals.best()
        if not self._spoiled and min(groups.values()) >= self._thresholds[self._totals.sequences - 1]:
            return Decision(item, epoch.end)
        if self._spoiled or self._totals.sequences >= len(self._thresholds):
            self._totals, self._spoiled = _Totals(self._allowed), False
        return None
