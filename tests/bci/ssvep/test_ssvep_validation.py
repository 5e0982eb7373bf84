from itertools import combinations

import pytest

from bci.ssvep.frequencies import best, candidates, collide, shows_evenly
from bci.ssvep.validation import strengths, validate
from tests.support.ssvep import flicker_recording


def test_a_clear_response_passes_on_every_patch_without_claiming_perfection():
    validation = validate([flicker_recording()])
    assert validation.skill.above_chance
    assert validation.commands == (0, 1, 2, 3)
    assert validation.right == validation.trials == (4, 4, 4, 4)
    assert all(0.85 < row[at] < 1 for at, row in enumerate(validation.skill.confusion))
    assert 1.2 < validation.skill.seconds < 3
    assert validation.skill.false_per_minute == 0


@pytest.mark.parametrize("options", [{"strength": 0.0}, {"unseen": (1, 2, 3)}])
def test_no_response_or_only_one_patch_is_not_above_chance(options):
    assert not validate([flicker_recording(**options)]).skill.above_chance


def test_a_patch_that_the_person_cannot_look_at_is_left_out():
    validation = validate([flicker_recording(unseen=(1,))])
    assert validation.commands == (0, 2, 3)
    assert [sum(row) for row in validation.skill.confusion] == pytest.approx([1, 1, 1])


def test_the_sweep_ranks_a_frequency_with_no_response_last():
    found = strengths(flicker_recording(unseen=(1,)))
    assert min(found, key=found.get) == 15.0


@pytest.mark.parametrize("refresh", [50, 59.94, 60, 75, 90, 120, 144, 165, 240])
def test_each_screen_gets_even_frequencies_clear_of_alpha_and_of_each_other(refresh):
    offered = candidates(refresh)
    assert all(shows_evenly(refresh, hertz) and not 9 <= hertz <= 11 for hertz in offered)
    chosen = best(dict.fromkeys(offered, 9.0), 4)
    assert len(chosen) >= 3
    assert not any(collide(*pair) for pair in combinations(chosen, 2))


def test_the_best_are_those_that_respond_and_share_no_harmonic():
    found = {7.5: 9.0, 15.0: 8.0, 12.0: 7.0, 8.571: -1.0, 20.0: 3.0}
    assert best(found, 4) == (7.5, 12.0, 20.0)
    assert best(found, 2) == (7.5, 12.0)
    assert best({7.5: 9.0, 15.0: 8.0}, 4) == ()
