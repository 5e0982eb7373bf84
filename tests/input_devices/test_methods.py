"""One contract for every method, then what is particular to each."""

import random
from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bci.erp.decoder import Decision
from input_devices.contract import Box, Choice, Look, Nudged, Offer, Pointed, Pressed
from input_devices.methods.arrows import Arrows
from input_devices.methods.dwell import Dwell
from input_devices.methods.flasher import Flasher, FlashTiming, row_column_groups
from input_devices.methods.flashing import Flashing
from input_devices.methods.scanning import OneSwitchScan, TwoSwitchScan
from input_devices.sources.simulated_eeg import SimulatedEeg
from tests.support.rig import Inline

TIMING = FlashTiming(interval=0.2, pause=1)


def grid(rows, columns, resting=False):
    """Cells are numbered from 100, so that a cell cannot be mistaken for a place in the list."""
    choices = (
        Choice(100 + r * columns + c, r, c, Box(c / columns, r / rows, 1 / columns, 1 / rows))
        for r in range(rows)
        for c in range(columns)
    )
    return Offer(tuple(choices), resting)


class SureOfTheFirstFlash:
    """A decoder that answers at once, so that late and stale answers are common."""

    def __init__(self):
        self.item, self.cautions = None, []

    def begin(self, count, priors, caution):
        self.item = None
        self.cautions.append(caution)

    def cancel(self):
        self.item = None

    def flash(self, onset, items):
        self.item = items[0]

    def feed(self, samples):
        item, self.item = self.item, None
        return None if item is None else Decision(item, 0.0)


def flashing(decoder=None):
    return Flashing(
        SimulatedEeg(lambda: None, 0, 1), decoder or SureOfTheFirstFlash(), TIMING, Inline(), random.Random(1)
    )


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


@pytest.mark.parametrize("make", [*BY_HAND, flashing])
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


@given(st.sets(st.tuples(st.integers(0, 5), st.integers(0, 9)), min_size=1))
def test_no_two_cells_flash_alike(places):
    groups = row_column_groups(dict(enumerate(places)))
    patterns = [tuple(cell in group for group in groups) for cell in range(len(places))]
    assert len(set(patterns)) == len(places)
    assert all(any(pattern) for pattern in patterns)


def test_each_group_flashes_once_a_sequence_and_never_twice_running():
    groups = row_column_groups({cell: divmod(cell, 6) for cell in range(36)})
    flasher, shown = Flasher(TIMING, random.Random(3)), []
    flasher.start(groups, 30, at=0)
    for now in np.arange(0, 100, 0.01):
        flasher.tick(now)
        if flasher.lit and flasher.appeared(flasher.lit, now):
            shown.append(flasher.lit.cells)
    assert Counter(shown) == dict.fromkeys(groups, 30)
    assert all(shown[index] != shown[index + 1] for index in range(len(shown) - 1))


def test_a_flash_is_timed_from_when_it_really_appeared():
    flasher = Flasher(TIMING, random.Random(1))
    flasher.start([frozenset({1}), frozenset({2})], 1, at=0)
    flasher.tick(0)
    flasher.tick(5)
    assert flasher.appeared(flasher.lit, 5)
    flasher.tick(5.09)
    assert flasher.lit is not None
    flasher.tick(5.11)
    assert flasher.lit is None


def test_flashing_asks_for_more_evidence_at_rest():
    decoder = SureOfTheFirstFlash()
    method = flashing(decoder)
    method.offer(grid(2, 2), 0)
    method.offer(grid(1, 2, resting=True), 0)
    method.tick(0)
    awake, resting = decoder.cautions
    assert resting > 10 * awake
