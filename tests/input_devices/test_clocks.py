import random

import pytest

from input_devices.contract import Pressed
from input_devices.methods.clocks import Clocks, PressTiming
from tests.support.scores import grid

PERIOD = 2.5


def use(clocks, lateness, spread, selections):
    """How many selections were right, and how many presses each took."""
    chance, now, right, presses = random.Random(1), 0.0, 0, []
    for _ in range(selections):
        wanted, selected = 100 + chance.randrange(36), None
        clocks.offer(grid(6, 6), now)
        presses.append(0)
        while selected is None:
            now += 0.3
            clocks.tick(now)
            now += (1 - dict(clocks.highlight.hands)[wanted]) * PERIOD + chance.gauss(lateness, spread)
            selected, presses[-1] = clocks.receive(Pressed(0), now), presses[-1] + 1
        right += selected == wanted
    return right, presses


@pytest.mark.parametrize(("lateness", "spread"), [(0, 0.08), (0.3, 0.15), (0.65, 0.15), (-0.2, 0.3)])
def test_it_learns_any_persons_timing_as_they_select(lateness, spread):
    learned = []
    right, _ = use(Clocks(PERIOD, PressTiming(), learned.append), lateness, spread, 100)
    assert right >= 94
    assert learned[-1].lateness == pytest.approx(lateness, abs=0.1)
    assert learned[-1].spread == pytest.approx(spread, rel=0.4)


def test_imprecise_timing_costs_presses_and_not_errors():
    (_, precise), (right, loose) = (use(Clocks(PERIOD, PressTiming(), print), 0.2, sd, 60) for sd in (0.07, 0.35))
    assert right >= 56
    assert sum(loose) > 1.5 * sum(precise)


@pytest.mark.parametrize("resting", [False, True])
def test_stray_presses_minutes_apart_select_nothing(resting):
    clocks, chance, now = Clocks(PERIOD, PressTiming(0.2, 0.04, 0.05), print), random.Random(2), 0.0
    clocks.offer(grid(1, 2, resting) if resting else grid(4, 4), now)
    for _ in range(300):
        now += chance.uniform(20, 200)
        clocks.tick(now)
        assert clocks.receive(Pressed(0), now + chance.uniform(0, PERIOD)) is None


@pytest.mark.parametrize("tired", [0.6, 0.8])
def test_a_person_who_has_tired_since_their_timing_was_learned_is_soon_understood_again(tired):
    right, _ = use(Clocks(PERIOD, PressTiming(0.2, 0.04, 0.08), print), tired, 0.08, 40)
    assert right >= 34


@pytest.mark.parametrize("lateness", [0.25, 0.65])
@pytest.mark.parametrize("changed_before_noon", [-0.2, 0, 0.15])
def test_a_press_meant_for_cells_that_have_just_changed_selects_none_of_the_new_ones(lateness, changed_before_noon):
    for columns in range(2, 7):
        clocks = Clocks(PERIOD, PressTiming(lateness, 0.04, 0.05), print)
        clocks.offer(grid(1, columns), 10 - changed_before_noon)
        assert clocks.receive(Pressed(0), 10 + lateness) is None
        clocks.tick(11)
        noon = 11 + (1 - dict(clocks.highlight.hands)[101]) * PERIOD
        assert clocks.receive(Pressed(0), noon + lateness) == 101
