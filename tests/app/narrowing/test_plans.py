"""Which commands and which tree, and what they achieve on the real keyboard."""

from statistics import fmean

import pytest

from app.learning.vocabulary import shipped_model
from app.narrowing.advice import Recommendation, recommend
from app.narrowing.plans import plan_for
from app.narrowing.settings import NarrowingSettings
from input_devices.methods.narrow_weighted import WeightedTree
from tests.support.narrowing import PHRASE, SUBJECT_P, effort_to_write, evenly
from tests.support.rig import Rig


def test_the_command_that_is_confused_with_others_goes_first():
    assert plan_for(NarrowingSettings(commands=3), SUBJECT_P).commands == (0, 1, 3)


def test_settings_that_ask_for_more_commands_than_there_are_still_give_a_method():
    plan = plan_for(NarrowingSettings(tree="cursor"), ((0, 0), (0.1, 0.9)))
    assert plan.commands == (0, 1) and isinstance(plan.method, WeightedTree)


def test_commands_that_cannot_be_told_apart_are_not_recommended():
    guesswork = (0.25,) * 4
    advice = recommend(((0.97, 0.01, 0.01, 0.01), guesswork, guesswork, (0.01, 0.01, 0.01, 0.97)), 6, "en")
    assert (advice.used, advice.tree) == ((0, 3), "weighted")
    new = advice.settings(NarrowingSettings(tree="fixed", pause_seconds=3))
    assert (new.tree, new.commands, new.pause_seconds) == ("weighted", 2, 3)
    assert "2 commands" in advice.words()


def test_someone_at_chance_is_promised_nothing():
    assert recommend(evenly(2, 0.5), 6, "en").letters_per_minute == 0


@pytest.mark.parametrize("tree", ["weighted", "fixed"])
def test_subject_p_needs_no_more_commands_than_was_published(tmp_path, tree):
    rig = Rig(tmp_path, saving=False, model=shipped_model, private=True)
    efforts = [effort_to_write(rig, NarrowingSettings(tree=tree), SUBJECT_P, PHRASE, seed) for seed in range(15)]
    assert fmean(effort.commands for effort in efforts) <= 41


def test_a_recommendation_leaves_the_cursor_to_those_who_chose_it():
    assert Recommendation((0, 1), "fixed", 3.0).settings(NarrowingSettings(tree="cursor")).tree == "cursor"
