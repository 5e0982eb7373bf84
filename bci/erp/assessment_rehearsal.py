"""Runs the real decision rule on a 6x6 grid, with evidence from flashes that the classifier had not seen."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bci.erp.posterior import Posterior
from bci.signals import Floats

SIDE = 6
SEQUENCE = 2 * SIDE
LONGEST_TRIAL = 15 * SEQUENCE
REHEARSED_TRIALS = 200
REHEARSED_REST = 2000 * SEQUENCE
GRID = np.arange(SIDE * SIDE).reshape(SIDE, SIDE)
GROUPS = [*GRID.tolist(), *GRID.T.tolist()]
EVEN = np.ones(GRID.size)


class Rehearsal(NamedTuple):
    """Flashes spent on wrong or abandoned trials count against the right ones. `accuracy` is 0 with no selection."""

    flashes_per_selection: float
    accuracy: float


def rehearse(hits: Floats, misses: Floats) -> Rehearsal:
    random = np.random.default_rng(0)  # the same calibration always gets the same verdict
    flashes = right = selections = 0
    for _ in range(REHEARSED_TRIALS):
        posterior, order = Posterior(EVEN), _order(random, LONGEST_TRIAL)
        lights_first_item = order % SIDE == 0
        drawn = np.where(lights_first_item, random.choice(hits, len(order)), random.choice(misses, len(order)))
        for group, evidence in zip(order.tolist(), drawn.tolist(), strict=True):
            flashes += 1
            if (selected := posterior.add(GROUPS[group], evidence)) is not None:
                selections += 1
                right += selected == 0
                break
    return Rehearsal(flashes / right if right else math.inf, right / max(selections, 1))


def false_per_flash(resting: Floats) -> float:
    """Rest holds no target, so any flash order fits it. It is played over and over in its own order of time."""
    order = _order(np.random.default_rng(0), REHEARSED_REST)
    posterior, selections = Posterior(EVEN, self_paced=True), 0
    for group, evidence in zip(order.tolist(), np.resize(resting, len(order)).tolist(), strict=True):
        if posterior.add(GROUPS[group], evidence) is not None:
            posterior, selections = Posterior(EVEN, self_paced=True), selections + 1
    return selections / len(order)


def _order(random: np.random.Generator, flashes: int) -> NDArray[np.int64]:
    return random.permuted(np.tile(np.arange(SEQUENCE), (flashes // SEQUENCE, 1)), axis=1).ravel()
