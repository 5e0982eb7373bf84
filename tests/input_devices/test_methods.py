"""One contract for every method, then what is particular to each."""

from typing import get_args

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from input_devices.contract import Look, Nudged, Offer, Pointed, Pressed
from input_devices.methods.arrows import Arrows
from input_devices.methods.dwell import Dwell
from input_devices.methods.flasher import FlashStyle
from input_devices.methods.patterns import PatternName
from input_devices.methods.scanning import OneSwitchScan, TwoSwitchScan
from tests.support.scores import flashing_on_scores, grid


def flashing(pattern):
    """With evidence so strong that late and stale answers are common."""
    return lambda: flashing_on_scores(lambda attended: 30.0, FlashStyle(0.2, 1, pattern), lambda: None, latency=0)


BY_HAND = [Arrows, lambda: Dwell(1), lambda: OneSwitchScan(1), TwoSwitchScan]
unit = st.floats(-0.2, 1.2)
happenings = st.lists(
    st.one_of(
        st.builds(Pressed, st.integers(0, 1)),
        st.sampled_from([Nudged(1, 0), Nudged(-1, 0), Nudged(0, 1), Nudged(0, -1)]),
        st.builds(Pointed, unit, unit),
        st.builds(grid, st.integers(0, 6), st.integers(1, 6), st.booleans()),
        st.floats(0, 2),
    ),
    min_size=20,
    max_size=80,
)


@pytest.mark.parametrize("make", [*BY_HAND, *map(flashing, get_args(PatternName))])
@given(happenings)
def test_only_offered_cells_are_ever_lit_or_selected(make, happenings):
    method, now, offer = make(), 0.0, grid(3, 3)
    method.offer(offer, now)
    for happening in happenings:
        selected = None
        if isinstance(happening, Offer):
            offer = happening
            method.offer(offer, now)
        elif isinstance(happening, float):
            now += happening
            selected = method.tick(now)
        else:
            selected = method.receive(happening, now)
        offered = {choice.cell for choice in offer.choices}
        assert selected is None or selected in offered
        if method.highlight is not None:
            assert method.highlight.cells <= offered
            method.appeared(method.highlight, now)


@pytest.mark.parametrize("make", BY_HAND)
def test_an_hour_without_a_movement_selects_nothing(make):
    method = make()
    method.receive(Pointed(0.5, 0.5), 0)
    method.offer(grid(3, 3), 0)
    assert {method.tick(now) for now in np.arange(0, 3600, 0.25)} == {None}


def test_dwell_shows_its_progress_and_starts_again_on_another_cell():
    dwell = Dwell(1)
    dwell.offer(grid(2, 2), 0)
    dwell.receive(Pointed(0.1, 0.1), 0)
    assert dwell.tick(0.75) is None
    assert dwell.highlight.progress == 0.75
    dwell.receive(Pointed(0.9, 0.1), 0.75)
    assert dwell.tick(1.5) is None
    assert dwell.tick(1.75) == 101


def test_dwell_repeats_a_cell_only_after_a_real_movement():
    dwell = Dwell(1)
    dwell.offer(grid(2, 2), 0)
    dwell.receive(Pointed(0.1, 0.1), 0)
    assert dwell.tick(1) == 100
    dwell.receive(Pointed(0.11, 0.1), 1)
    assert dwell.tick(60) is None
    dwell.receive(Pointed(0.2, 0.1), 60)
    assert dwell.tick(61) == 100


def test_one_switch_leaves_a_wrong_row_by_waiting():
    scan = OneSwitchScan(1)
    scan.offer(grid(3, 2), 0)
    scan.tick(1.5)
    scan.receive(Pressed(0), 2)
    lit = []
    for now in (3.5, 4.5, 5.5, 6.5):
        lit.append(set(scan.highlight.cells))
        scan.tick(now)
    assert lit == [{102}, {103}, {102}, {103}]
    assert scan.highlight.cells == {100, 101}


def test_a_stalled_window_skips_no_row():
    scan = OneSwitchScan(1)
    scan.offer(grid(6, 2), 0)
    scan.tick(30)
    scan.tick(30.02)
    assert scan.highlight.cells == {102, 103}


def test_at_rest_one_stray_press_only_starts_the_light_which_goes_out_again():
    scan = OneSwitchScan(1)
    scan.offer(grid(1, 2, resting=True), 0)
    assert scan.highlight is None
    assert scan.receive(Pressed(0), 5) is None
    assert scan.highlight.cells == {100}
    for now in range(5, 20):
        scan.tick(now)
    assert scan.highlight is None


def test_two_switches_leave_a_row_by_stepping_past_its_end():
    scan = TwoSwitchScan()
    scan.offer(grid(2, 2), 0)
    for switch in (0, 1, 0, 0):
        assert scan.receive(Pressed(switch), 0) is None
    assert (scan.highlight.look, scan.highlight.cells) == (Look.GROUP, {102, 103})
