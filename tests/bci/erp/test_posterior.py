import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bci.erp.posterior import CERTAINTY, STANDBY_CAUTION, Posterior

ITEMS = 6
EVEN = [1.0] * ITEMS


def sequences_to_select(posterior, target):
    for sequence in range(1, 100):
        for item in range(ITEMS):
            if (selected := posterior.add([item], 2.0 if item == target else -2.0)) is not None:
                assert selected == target
                return sequence
    return math.inf


def rested(flashes, **options):
    posterior = Posterior(EVEN, **options)
    for flash in range(flashes):
        assert posterior.add([flash % ITEMS], -2.0) is None
    return posterior


def test_one_flash_follows_bayes_rule():
    posterior = Posterior([3, 1, 4])
    posterior.add([0, 1], np.log([2.0, 6.0]))
    assert posterior.probabilities() == pytest.approx([6 / 16, 6 / 16, 4 / 16])
    assert posterior.confidence() == pytest.approx(6 / 24)


def test_a_long_rest_slows_a_self_paced_selection_no_more_than_a_short_one():
    short, long = (sequences_to_select(rested(flashes, self_paced=True), 3) for flashes in (60, 12_000))
    assert short == long <= sequences_to_select(rested(0, self_paced=True), 3) + 3
    assert sequences_to_select(rested(12_000), 3) == math.inf


def test_standby_needs_more_evidence_however_long_the_rest():
    for flashes in (0, 600):
        awake, standby = (rested(flashes, self_paced=True, caution=caution) for caution in (1, STANDBY_CAUTION))
        assert sequences_to_select(awake, 0) < sequences_to_select(standby, 0) < 10


def test_an_item_long_ignored_can_be_turned_to():
    posterior = Posterior(EVEN, self_paced=True)
    for _ in range(100):
        posterior.add([0, 1], 2.0)  # never told apart, so neither is selected
        posterior.add([2, 3, 4, 5], -2.0)
    assert sequences_to_select(posterior, 4) <= 6


@pytest.mark.parametrize("log_ratio", [0.0, 1e-6, math.nan, math.inf])
def test_waiting_never_selects_even_the_only_item(log_ratio):
    posterior = Posterior([1.0], self_paced=True)
    assert {posterior.add([0], log_ratio) for _ in range(3000)} == {None}


@settings(max_examples=60, derandomize=True, deadline=None)
@given(
    priors=st.lists(st.sampled_from([0.0, 1e-9, 0.3, 5.0]), min_size=ITEMS, max_size=ITEMS).filter(any),
    flashes=st.lists(st.tuples(st.sets(st.integers(0, ITEMS - 1)), st.floats()), max_size=40),
    caution=st.sampled_from([1e-3, 1.0, STANDBY_CAUTION, 1e200]),
    self_paced=st.booleans(),
)
def test_any_evidence_leaves_probabilities_and_selects_only_the_certain(priors, flashes, caution, self_paced):
    posterior = Posterior(priors, caution, self_paced)
    for items, log_ratio in flashes:
        selected = posterior.add(sorted(items), log_ratio)
        probabilities = posterior.probabilities()
        assert probabilities.sum() == pytest.approx(1)
        assert not probabilities[np.array(priors) == 0].any()
        assert selected is None or probabilities[selected] > CERTAINTY
