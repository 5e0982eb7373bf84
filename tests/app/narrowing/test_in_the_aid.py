"""Narrowing with the person's own switches, and the legend."""

import string
from dataclasses import replace

import pytest

from app.brain.stage import BrainInput, Prompt
from app.inputs.kinds import switch_role, switch_slots, with_switch
from app.learning.vocabulary import shipped_model
from app.narrowing.legend import legend_of
from app.narrowing.plans import command_for
from app.profile.settings import Settings
from input_devices.contract import Pressed
from input_devices.methods.cursor import Cursor
from tests.support import motor
from tests.support.people import by_narrowing, press
from tests.support.rig import Rig


def narrowing_rig(folder, tree="fixed", switches=4, **more):
    return Rig(folder, saving=False, input="narrowing", narrowing={"tree": tree, "switches": switches}, **more)


def select(rig, *labels):
    for label in labels:
        by_narrowing(rig, len(rig.labels) - 1 - [shown.lower() for shown in reversed(rig.labels)].index(label.lower()))


def labels_in(rig, cells):
    return "".join(rig.labels[cell] for cell in sorted(cells)).lower()


@pytest.mark.parametrize("tree", ["weighted", "fixed"])
@pytest.mark.parametrize("switches", [2, 3, 4])
def test_a_word_that_no_model_knows_is_written_and_spoken(tmp_path, tree, switches):
    rig = narrowing_rig(tmp_path, tree, switches, model=shipped_model)
    select(rig, "Keyboard", "z", "x", "Undo", "q", "Speak")
    assert rig.speaker.said == ["Zq"]


def test_the_letters_split_in_nines_and_only_unlikely_ones_are_dimmed(tmp_path):
    rig = narrowing_rig(tmp_path, model=shipped_model, prior_strength=0)
    rig.click("Keyboard", "q")
    groups = [labels_in(rig, group) for group in rig.aid.highlights[0].groups[:3]]
    assert groups == ["abcdefghi", "jklmnopqr", "stuvwxyzspace"]
    rig.aid.change_settings(prior_strength=0.7)
    dimmed = {rig.labels[cell] for cell in rig.aid.highlights[0].steps.faded}
    assert "x" in dimmed and dimmed <= {*string.ascii_lowercase, "Space"} - {"u"}
    assert command_for(rig.aid.switchboard.own, rig.labels.index("u")) == 2


def test_giving_a_switch_another_ones_place_swaps_them_and_a_duplicate_is_left_out():
    settings = Settings(input="narrowing", narrowing={"switches": 4})
    swapped = {"first_switch": settings.fourth_switch, "fourth_switch": settings.first_switch}
    assert with_switch(settings, "first_switch", settings.fourth_switch) == swapped
    twice = settings.model_copy(update={"third_switch": settings.first_switch})
    assert switch_slots(twice) == ("first_switch", "second_switch", "fourth_switch")


def test_the_legend_names_the_switches_the_depth_and_what_undo_will_do(tmp_path):
    rig = narrowing_rig(tmp_path, prior_strength=0)
    rig.click("Keyboard", "h")
    legend = legend_of(rig.aid)
    assert [entry.name for entry in legend.entries] == ["Space", "Enter", "Key 3", "Key 4"]
    assert (legend.state, legend.advice) == ("Step 1", "Undo takes back: “H”")
    press(rig, 1)
    legend = legend_of(rig.aid)
    assert (legend.state, legend.given, legend.entries[3].role) == ("Step 2", (1,), "Step back")


def test_the_legend_of_a_headset_shows_its_feedback_and_warns_of_muscles(rig):
    rig.aid.switchboard.set_guest(Cursor(), rig.clock.now)
    rig.aid.brain._running = headset = BrainInput()
    headset.prompt = Prompt(("a", "b", "c", "d"), listening=True, levels=(0.5, 1.7, -1, 0))
    legend = legend_of(rig.aid)
    assert [entry.level for entry in legend.entries] == [0.5, 1, 0, 0]
    assert (legend.state, legend.entries[2].role, legend.warns) == ("Step 1: now", "Moves up", False)
    headset.prompt = replace(headset.prompt, muscle=True)
    assert legend_of(rig.aid).warns


@pytest.mark.parametrize(("switches", "speak", "back"), [(2, 5, 7), (3, 5, 7), (4, 4, 4)])
def test_speak_and_back_are_the_nearest_tools_in_the_fixed_tree(tmp_path, switches, speak, back):
    rig = narrowing_rig(tmp_path, switches=switches)
    rig.click("Keyboard")
    method = rig.aid.switchboard.own
    for label, commands in (("Speak", speak), ("Back", back)):
        cell = rig.index(label)
        assert [method.receive(Pressed(command_for(method, cell)), 0) for _ in range(commands)][-1] == cell


def test_the_cursor_has_the_switch_without_changing_what_it_does_beside_other_inputs(tmp_path):
    rig = Rig(tmp_path, narrowing={"tree": "cursor"})
    motor.start_calibrated(rig)
    rig.wait(0.1)
    moves = {entry.role: entry.name for entry in legend_of(rig.aid).entries}
    assert (moves["Moves up"], moves["Moves down"]) == ("Both hands", "Both feet")
    made = []
    rig.aid.observers.append(made.append)
    first = rig.cells[0].action
    press(rig)
    assert [selection.action for selection in made] == [first]
    assert switch_role(rig.aid.settings, "p300") == "none"
