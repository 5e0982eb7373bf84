"""One contract for every method, then what is particular to each."""

from functools import partial
from typing import get_args

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app.narrowing.plans import plan_for
from app.narrowing.settings import NarrowingSettings, Tree
from input_devices.contract import Commanded, Nudged, Offer, Pointed, Pressed, Released, Touched
from input_devices.methods.arrows import Arrows
from input_devices.methods.clocks import Clocks, PressTiming
from input_devices.methods.dwell import Dwell, PointAndPress
from input_devices.methods.flasher import FlashStyle
from input_devices.methods.patterns import PatternName
from input_devices.methods.scan_order import ScanPattern
from input_devices.methods.scanning import AutomaticScan, HoldScan, ScanStyle, StepScan, TwoSwitchScan
from tests.support import motor, ssvep
from tests.support.narrowing import evenly
from tests.support.rig import Inline
from tests.support.rsvp import serial_on_scores
from tests.support.scores import flashing_on_scores, grid


def flashing(pattern):
    """With evidence so strong that late and stale answers are common."""
    return lambda: flashing_on_scores(lambda attended: 30.0, FlashStyle(0.2, 1, pattern), lambda: None, latency=0)


def narrowing(tree, commands):
    return plan_for(NarrowingSettings(tree=tree, commands=commands), evenly(commands, 0.9)).method


def serial():
    return serial_on_scores(lambda attended: 30.0, lambda: None)


def by_flicker():
    method, gaze = ssvep.flicker_method(narrowing("weighted", 4), Inline())
    gaze.see(ssvep.HERTZ, ssvep.HERTZ[0])
    return method


def by_imagery():
    method, imagining = motor.commanding(narrowing("fixed", 4))
    imagining.movement = 0
    return method


BY_HAND = [
    Arrows,
    partial(Dwell, 1),
    partial(Dwell, 1, unsteady=True),
    PointAndPress,
    partial(Clocks, 2, PressTiming(), lambda timing: None),
    *(
        partial(scan, ScanStyle(1, pattern, "likeliest"))
        for scan in (AutomaticScan, HoldScan, StepScan, TwoSwitchScan)
        for pattern in get_args(ScanPattern)
    ),
    *(partial(narrowing, tree, commands) for tree in get_args(Tree) for commands in (2, 3, 4)),
]
unit = st.floats(-0.2, 1.2)
happenings = st.lists(
    st.one_of(
        st.builds(Pressed, st.integers(0, 1)),
        st.builds(Commanded, st.integers(0, 3)),
        st.sampled_from([Touched(0), Released(0), Released(0, meant=False)]),
        st.sampled_from([Nudged(1, 0), Nudged(-1, 0), Nudged(0, 1), Nudged(0, -1)]),
        st.builds(Pointed, unit, unit),
        st.builds(grid, st.integers(0, 6), st.integers(1, 6), st.booleans()),
        st.floats(0, 2),
    ),
    min_size=20,
    max_size=80,
)


@pytest.mark.parametrize("make", [*BY_HAND, *map(flashing, get_args(PatternName)), serial])
@given(happenings)
def test_only_offered_cells_are_ever_lit_or_selected(make, happenings):
    check_only_offered_cells(make, happenings)


@pytest.mark.parametrize("make", [by_flicker, by_imagery])
@settings(max_examples=10)
@given(happenings)
def test_that_holds_on_commands_decoded_from_eeg_too(make, happenings):
    check_only_offered_cells(make, happenings)


def check_only_offered_cells(make, happenings):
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
            assert method.highlight.cells.union(*method.highlight.groups) <= offered
            method.appeared(method.highlight, now)


@pytest.mark.parametrize("make", BY_HAND)
def test_an_hour_without_a_movement_selects_nothing(make):
    method = make()
    method.receive(Pointed(0.5, 0.5), 0)
    method.offer(grid(3, 3), 0)
    assert {method.tick(now) for now in np.arange(0, 3600, 0.5)} == {None}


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


def test_an_unsteady_pointer_keeps_its_cell_a_little_past_the_edge():
    dwell = Dwell(1, unsteady=True)
    dwell.offer(grid(2, 2), 0)
    for now, x in ((0, 0.45), (0.4, 0.51), (0.8, 0.49)):
        dwell.receive(Pointed(x, 0.2), now)
    assert dwell.tick(1) == 100
    dwell.receive(Pointed(0.3, 0.2), 1)
    dwell.receive(Pointed(0.55, 0.2), 1.5)
    assert dwell.highlight.cells == {101}


def test_the_effort_of_pressing_does_not_move_the_selection():
    method = PointAndPress()
    method.offer(grid(2, 2), 0)
    for signal in (Pointed(0.2, 0.2), Touched(0), Pointed(0.2, 0.8)):
        assert method.receive(signal, 0) is None
    assert method.receive(Pressed(0), 0.5) == 100
