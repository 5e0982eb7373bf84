"""The ways of selecting with two to four commands, on made-up offers."""

import random
from dataclasses import replace
from functools import partial

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from input_devices.contract import Commanded, Offer, Pressed
from input_devices.methods.cursor import DOWN, LEFT, RIGHT, SHAKE, UP, Cursor
from input_devices.methods.narrow_channel import capacity
from input_devices.methods.narrow_fixed import FixedTree
from input_devices.methods.narrow_strays import Strays, affordable
from input_devices.methods.narrow_weighted import WeightedTree
from input_devices.methods.narrowing import FADE_SECONDS
from tests.support.narrowing import SUBJECT_P, evenly
from tests.support.scores import grid

FIXED = [partial(FixedTree, count) for count in (2, 3, 4)]
WEIGHTED = [partial(WeightedTree, confusion) for confusion in (evenly(2), evenly(3, 0.8), evenly(4), SUBJECT_P)]
EVERY = [*FIXED, *WEIGHTED, Cursor]
UNDO, ALARM = 128, 129


def page(changes=None, **state):
    """28 cells, then undo and the alarm."""
    changes = {UNDO: {"corrects": True}, ALARM: {"urgent": True}} | (changes or {})
    return Offer(tuple(replace(choice, **changes.get(choice.cell, {})) for choice in grid(5, 6).choices), **state)


def offered(make, offer):
    method = make()
    method.offer(offer, 0)
    return method


def give(method, *commands):
    return [cell for command in commands if (cell := method.receive(Commanded(command), 0)) is not None]


def steer(method, cell):
    """The commands that select it."""
    given = []
    while len(given) < 60:
        given.append(method.command_for(cell))
        if selected := give(method, given[-1]):
            assert selected == [cell]
            return given
    raise AssertionError(f"{cell} is out of reach")


@st.composite
def offers(draw):
    chance = random.Random(draw(st.integers(0, 999)))
    choices = (
        replace(
            choice,
            prior=chance.random() ** 8,
            urgent=chance.random() < 0.05,
            corrects=chance.random() < 0.05,
            section=chance.choice(list(type(choice.section))),
            unlikely=chance.random() < 0.4,
        )
        for choice in grid(draw(st.integers(1, 6)), draw(st.integers(1, 8))).choices
    )
    return Offer(tuple(choices), resting=draw(st.booleans()))


@pytest.mark.parametrize("make", [*FIXED, *WEIGHTED])
@settings(max_examples=25)
@given(offers(), st.lists(st.integers(0, 3), max_size=6), st.randoms(use_true_random=False))
def test_after_any_commands_the_right_ones_select_the_wanted_cell_and_no_other(make, offer, strays, chance):
    method = offered(make, offer)
    give(method, *strays)
    groups = method.highlight.groups
    assert len(groups) == method.commands
    assert sum(map(len, groups)) == len(frozenset().union(*groups))
    assert not any(choice.urgent and choice.cell in method.highlight.steps.faded for choice in offer.choices)
    steer(method, chance.choice(offer.choices).cell)


@pytest.mark.parametrize("make", EVERY)
def test_nothing_offered_shows_nothing_and_selects_nothing(make):
    method = offered(make, Offer())
    assert (give(method, 0, 1, 0, 1), method.receive(Pressed(0), 0), method.highlight) == ([], None, None)


@pytest.mark.parametrize("make", EVERY)
@pytest.mark.parametrize("state", ["resting", "asking"])
@pytest.mark.parametrize("cells", [1, 2])
def test_a_stray_command_gives_no_answer_and_does_not_wake(make, state, cells):
    first, *others = grid(1, cells).choices
    offer = Offer((replace(first, prior=1e6), *others), **{state: True})
    for command in range(make().commands):
        assert give(offered(make, offer), command) == []
    assert len(steer(offered(make, offer), first.cell)) > 1


@pytest.mark.parametrize("make", EVERY)
def test_half_a_selection_fades(make):
    method = offered(make, page())
    fresh = method.highlight
    give(method, 1)
    method.tick(FADE_SECONDS - 1)
    assert method.highlight != fresh
    method.tick(FADE_SECONDS)
    assert method.highlight == fresh


@pytest.mark.parametrize("make", [*FIXED, *WEIGHTED])
def test_a_switch_is_a_command_only_where_switches_are_the_input(make):
    beside, own = offered(make, page()), offered(partial(make, by_switches=True), page())
    for method in (beside, own):
        method.receive(Pressed(0), 0)
        method.receive(Pressed(4), 0)
    assert (beside.highlight.steps.given, own.highlight.steps.given) == ((), (0,))


@pytest.mark.parametrize(("make", "most"), list(zip(EVERY, (4, 4, 3, 6, 6, 4, 5, 6), strict=True)))
def test_the_alarm_is_near_however_unlikely(make, most):
    offer = page({ALARM: {"urgent": True, "prior": 1e-9, "unlikely": True}})
    assert len(steer(offered(make, offer), ALARM)) <= most


@pytest.mark.parametrize("make", FIXED)
def test_the_alarm_has_one_path_on_every_page_and_no_single_slip_leads_to_it(make):
    path = steer(offered(make, page()), ALARM)
    assert steer(offered(make, Offer(page().choices[-3:], resting=True)), ALARM) == path
    method = offered(make, page())
    give(method, *path[:-1])
    assert frozenset().union(*method.highlight.groups) == {ALARM}


@pytest.mark.parametrize("make", FIXED)
def test_cells_never_move_in_the_fixed_tree_but_their_paths_get_shorter(make):
    dimmed = page({cell: {"unlikely": True} for cell in range(100, UNDO) if cell % 5})
    for cell in range(100, UNDO, 5):
        full, short = steer(offered(make, page()), cell), steer(offered(make, dimmed), cell)
        assert full[: len(short) - 1] == short[:-1] and len(short) < len(full)


def test_unlocking_lasts_while_unlikely_cells_are_selected():
    offer = page({cell: {"unlikely": True} for cell in (100, 101)})
    method = offered(FIXED[-1], offer)
    assert method.highlight.steps.faded == {100, 101}
    steer(method, 100)
    assert not method.highlight.steps.faded
    steer(method, 110)
    assert method.highlight.steps.faded == {100, 101}


@pytest.mark.parametrize("make", FIXED[1:])
def test_the_last_command_steps_back(make):
    method = offered(make, page())
    give(method, 1)
    before = method.highlight
    give(method, 0, before.steps.back)
    assert method.highlight == before


@pytest.mark.parametrize("make", WEIGHTED)
def test_a_prior_alone_or_a_source_that_sticks_selects_nothing(make):
    method = offered(make, page({100: {"prior": 1e6}}))
    assert [method.tick(now) for now in range(100)] == [None] * 100
    for command in range(method.commands):
        method.offer(page({100: {"prior": 1e6}}), 0)
        assert give(method, *[command] * 50) == []


def test_undo_is_nearer_after_a_doubtful_selection():
    rare = page({UNDO: {"corrects": True, "prior": 1e-3}})
    method = offered(WEIGHTED[-1], rare)
    at_first = len(steer(offered(WEIGHTED[-1], rare), UNDO))
    steer(method, 100)
    assert len(steer(method, UNDO)) < at_first


def test_the_capacity_of_known_channels():
    assert capacity(evenly(4))[0] == pytest.approx(2)
    assert capacity(evenly(2, 0.89))[0] == pytest.approx(0.5, abs=0.001)
    bits, shares = capacity([[1, 0], [0.5, 0.5]])
    assert (bits, shares[0]) == pytest.approx((0.3219, 0.6), abs=0.001)


def test_the_cursor_wraps_and_the_switch_selects():
    method = offered(Cursor, page())
    assert give(method, UP, LEFT) == []
    assert method.receive(Pressed(0), 0) == ALARM
    give(method, DOWN, RIGHT)
    assert method.receive(Pressed(0), 0) == 107


def test_the_cursor_reaches_every_cell_without_its_switch():
    assert give(offered(Cursor, page()), *SHAKE) == [100]
    for choice in page().choices:
        assert tuple(steer(offered(Cursor, page()), choice.cell)[-4:]) == SHAKE


def test_the_press_that_opened_a_question_cannot_go_on_to_answer_it():
    method = offered(Cursor, page(asking=True))
    assert [method.receive(Pressed(0), 0) for _ in range(2)] == [None, 100]


def from_a_headset(make, offer, confirmations=4):
    method = offered(make, offer)
    method.strays = Strays(confirmations, usual_seconds=5)
    return method


def steer_slowly(method, cell, seconds):
    """How many commands it takes, at one in so many seconds."""
    for count in range(1, 60):
        method.tick(count * seconds)
        if method.receive(Commanded(method.command_for(cell)), count * seconds) == cell:
            return count
    return None


@pytest.mark.parametrize("make", EVERY)
@pytest.mark.parametrize(
    ("cell", "resting", "seconds", "more"),
    [(110, False, 5, 0), (ALARM, False, 5, 2), (110, False, 10, 4), (ALARM, True, 5, 4)],
)
def test_what_stray_commands_may_have_reached_must_be_confirmed(make, cell, resting, seconds, more):
    offer = page(resting=resting)
    plain = len(steer(offered(make, offer), cell))
    assert steer_slowly(from_a_headset(make, offer), cell, seconds) == plain + more


@pytest.mark.parametrize("make", EVERY)
def test_a_confirmation_forgives_one_slip_but_no_second_one_and_no_long_wait(make):
    def reached():
        method = from_a_headset(make, page(resting=True))
        while not method.highlight.steps.to_confirm:
            give(method, method.command_for(ALARM))
        return method

    assert reached().receive(Pressed(0), 0) == ALARM
    once, twice, late = reached(), reached(), reached()
    give(once, once.command_for(100))
    assert len(steer(once, ALARM)) == 4
    assert give(twice, *[twice.command_for(100)] * 2) == []
    late.tick(late.strays.patience)
    assert twice.highlight == late.highlight == offered(make, page(resting=True)).highlight


def test_someone_whose_commands_come_slowly_is_spared_confirmations():
    assert [affordable(seconds, most=4) for seconds in (3, 6, 10, 60)] == [4, 2, 0, 0]
