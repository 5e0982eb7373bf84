import itertools
import random
from collections import Counter
from dataclasses import replace
from types import SimpleNamespace
from typing import get_args

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from input_devices.contract import Look, Offer, Pressed
from input_devices.methods.flasher import Flasher, FlashStyle
from input_devices.methods.patterns import PatternName, make_pattern, touch
from tests.support.scores import flashing_on_scores, grid

PATTERNS = get_args(PatternName)
STYLE = FlashStyle(interval=0.2, pause=1)
SOURCE = SimpleNamespace(flashed=lambda cells, now: now)
sides = st.integers(1, 6)


def flashes(name, choices, count, seed=1, probabilities=None):
    pattern = make_pattern(name, choices, 0.125, random.Random(seed))
    return [pattern.next_group(probabilities or [1 / len(choices)] * len(choices)) for _ in range(count)]


def run(method, start, seconds):
    """The first selection and its time."""
    for now in np.arange(start, start + seconds, 0.025):
        if (selected := method.tick(now)) is not None:
            return selected, now
        if method.highlight is not None:
            method.appeared(method.highlight, now)
    return None, start + seconds


@pytest.mark.parametrize("name", PATTERNS)
@given(sides, sides, st.integers(0, 9))
def test_every_cell_flashes_and_no_two_alike(name, rows, columns, seed):
    groups = flashes(name, grid(rows, columns).choices, 80, seed)
    signatures = [tuple(item in group for group in groups) for item in range(rows * columns)]
    assert len(set(signatures)) == rows * columns
    assert all(1 < sum(signature) <= 40 for signature in signatures)


def test_rows_and_columns_each_flash_once_a_sequence_and_never_twice_running():
    groups = flashes("rows-columns", grid(6, 6).choices, 360)
    assert list(Counter(groups).values()) == [30] * 12
    assert all(first != second for first, second in itertools.pairwise(groups))


@given(sides, sides, st.integers(0, 9))
def test_the_checkerboard_never_lights_neighbours_together_or_a_cell_twice_running(rows, columns, seed):
    choices = grid(rows, columns).choices
    groups = flashes("checkerboard", choices, 100, seed)
    assert not any(
        touch(choices[a].box, choices[b].box) for group in groups for a, b in itertools.combinations(group, 2)
    )
    assert not any(first & second for first, second in itertools.pairwise(groups))


@given(sides, sides)
def test_geospell_gives_each_cell_one_corner_and_never_two_cells_the_same(rows, columns):
    flasher, corners = Flasher(replace(STYLE, pattern="geospell"), SOURCE, random.Random(1)), {}
    flasher.start(grid(rows, columns).choices, at=0)
    for now in np.arange(0, 6, 0.05):
        flasher.tick(now)
        flasher.appeared(lit := flasher.highlight, now)
        assert {cell for cell in lit.ring if cell is not None} == lit.cells
        assert all(corners.setdefault(cell, lit.ring.index(cell)) == lit.ring.index(cell) for cell in lit.cells)
    assert len(corners) == rows * columns


def test_the_adaptive_pattern_favours_and_separates_the_likely_cells_but_lets_each_rest():
    groups = flashes("adaptive", grid(6, 6).choices, 400, probabilities=[0.48, 0.48] + [0.04 / 34] * 34)
    counts = Counter(item for group in groups for item in group)
    assert min(counts[0], counts[1]) > 80
    assert min(counts[item] for item in range(36)) > 10
    assert not any({0, 1} <= group for group in groups)
    assert not any(groups[at] & groups[at + gap] for at in range(396) for gap in (1, 2, 3))


@pytest.mark.parametrize(("shown", "gone", "counts"), [(0.01, 0.12, True), (0.2, 0.31, False), (0.01, 0.4, False)])
def test_a_flash_is_stamped_when_it_appeared_and_counts_only_if_no_frame_was_late(shown, gone, counts):
    flasher = Flasher(STYLE, SOURCE, random.Random(1))
    flasher.start(grid(6, 6).choices, at=0)
    flasher.tick(0)
    assert flasher.tick(shown) is None
    flasher.appeared(flasher.highlight, shown)
    flash = flasher.tick(gone)
    assert (flash and flash.onset) == (shown if counts else None)


@pytest.mark.parametrize("name", PATTERNS)
def test_a_long_rest_does_not_slow_the_next_selection(name):
    def seconds_after(rest):
        wanted = []
        method = flashing_on_scores(
            lambda seen: 3.0 if seen else -3.0, replace(STYLE, pattern=name), lambda: next(iter(wanted), None)
        )
        method.offer(grid(4, 4), 0)
        assert run(method, 0, rest)[0] is None
        wanted.append(105)
        selected, at = run(method, rest, 60)
        assert selected == 105
        return at - rest

    assert seconds_after(600) < seconds_after(20) + 5


@pytest.mark.parametrize("urgent", [False, True])
def test_a_selection_waits_for_the_confirming_press_unless_it_is_urgent(urgent):
    method = flashing_on_scores(lambda seen: 9.0 if seen else -9.0, STYLE, lambda: 101, confirming=True)
    method.offer(Offer(tuple(replace(choice, urgent=urgent) for choice in grid(2, 2).choices)), 0)
    assert method.receive(Pressed(0), 0) is None
    assert run(method, 0, 4)[0] == (101 if urgent else None)
    if not urgent:
        assert (method.highlight.look, method.highlight.cells) == (Look.CURSOR, {101})
        assert method.receive(Pressed(0), 4) == 101
        assert run(method, 4, 60)[0] is None
