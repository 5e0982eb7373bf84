"""How well a calibration will work, judged only on flashes that the classifier had not seen."""

import math
from dataclasses import dataclass
from enum import Enum

import numpy as np

from bci.erp.bayesian import Likelihood, Posterior, held_out_readings
from bci.erp.examples import Examples
from bci.signals import Floats

SIDE = 6
SEQUENCE = 2 * SIDE
GOOD_FLASHES, FAIR_FLASHES = 5 * SEQUENCE, 15 * SEQUENCE
STANDARD_ERRORS_ABOVE_CHANCE = 4.0
REHEARSED_TRIALS = 200


class Verdict(Enum):
    GOOD = "good"
    FAIR = "fair"
    UNUSABLE = "unusable"


@dataclass(frozen=True)
class Assessment:
    """`auc` is for single flashes. `flashes_per_selection` is for each right selection on a 6x6 grid, if usable."""

    verdict: Verdict
    auc: float
    flashes_per_selection: float | None


def judge(examples: Examples) -> Assessment:
    readings, attended = held_out_readings(examples), examples.attended
    scores = np.array([reading.score for reading in readings])
    auc = _area_under_curve(scores[attended], scores[~attended])
    chance_error = math.sqrt((len(scores) + 1) / (12 * attended.sum() * (~attended).sum()))
    if auc > 0.5 + STANDARD_ERRORS_ABOVE_CHANCE * chance_error:
        likelihood = Likelihood.fit(readings, attended)
        evidence = np.array([likelihood.evidence(reading) for reading in readings])
        flashes = _rehearse(evidence[attended], evidence[~attended])
        if flashes <= FAIR_FLASHES:
            return Assessment(Verdict.GOOD if flashes <= GOOD_FLASHES else Verdict.FAIR, auc, flashes)
    return Assessment(Verdict.UNUSABLE, auc, None)


def _area_under_curve(hits: Floats, misses: Floats) -> float:
    misses = np.sort(misses)
    below = np.searchsorted(misses, hits, "left") + np.searchsorted(misses, hits, "right")  # a tie counts half
    return float(below.mean() / (2 * len(misses)))


def _rehearse(hits: Floats, misses: Floats) -> float:
    """Run the real decision rule on redrawn evidence. Flashes spent on wrong or abandoned trials count too."""
    random = np.random.default_rng(0)  # the same calibration always gets the same verdict
    grid = np.arange(SIDE * SIDE).reshape(SIDE, SIDE)
    groups = [*grid.tolist(), *grid.T.tolist()]
    flashes = right = 0
    for _ in range(REHEARSED_TRIALS):
        posterior = Posterior(np.full(grid.size, 1 / grid.size), caution=1.0)
        order = random.permuted(np.tile(np.arange(SEQUENCE), (FAIR_FLASHES // SEQUENCE, 1)), axis=1).ravel()
        lights_first_item = order % SIDE == 0
        drawn = np.where(lights_first_item, random.choice(hits, len(order)), random.choice(misses, len(order)))
        for group, evidence in zip(order, drawn, strict=True):
            flashes += 1
            if (selected := posterior.add(groups[group], evidence)) is not None:
                right += selected == 0
                break
    return flashes / right if right else math.inf
