import math

import numpy as np
import pytest

from bci.erp.thesis import fit_stepwise, roc_threshold


def test_stepwise_regression_is_least_squares_on_the_features_that_matter():
    random = np.random.default_rng(0)
    attended = random.random(2000) < 0.2
    values = random.normal(size=(2000, 1, 12))
    values[:, 0, [2, 7]] += attended[:, None]
    values[:, 0, 8] = values[:, 0, 7]
    score = fit_stepwise(values, attended)
    weights = score(np.eye(12)[:, None]) - score(np.zeros((1, 1, 12)))
    chosen = np.flatnonzero(np.abs(weights) > 1e-12)
    assert 2 in chosen
    assert (7 in chosen) != (8 in chosen)
    assert len(chosen) <= 5
    expected = np.linalg.lstsq(np.column_stack([values[:, 0, chosen], np.ones(2000)]), attended)[0]
    assert weights[chosen] == pytest.approx(expected[:-1])


def maxima(right, wrong):
    return [(float(total), True) for total in right] + [(float(total), False) for total in wrong]


def test_threshold_lies_where_the_curve_meets_the_segment():
    # Two false positives in a hundred ask for eight hits in ten.
    assert roc_threshold(maxima(range(11, 21), [17.5, 15.5] + [0] * 98)) == 13


def test_threshold_stops_above_a_false_positive_that_would_jump_the_segment():
    assert 2.5 < roc_threshold(maxima([2, 3, 4, 5], [2.5, 0])) < 2.51


@pytest.mark.parametrize("scores", [maxima([1, 2, 3, 9], [5, 0]), maxima([], [1, 2]), []])
def test_selection_is_forbidden_where_the_curve_passes_below_the_segment(scores):
    assert roc_threshold(scores) == math.inf
