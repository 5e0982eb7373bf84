from dataclasses import replace

import numpy as np
import pytest

from bci.motor.assessment import assess
from bci.motor.maps import EDGES, r_squared_maps
from bci.recordings import read_recording
from tests.support.motor import cued_run, model
from tests.support.shared_data import SHARED, needs_shared


def test_four_clear_movements_are_all_kept():
    found = assess([cued_run()])
    assert (found.model.commands, found.skill.above_chance) == ((0, 1, 2, 3), True)
    assert (found.accuracy, found.kappa, found.bits) == (1, 1, 2)
    assert np.sum(found.skill.confusion, axis=1) == pytest.approx(1)
    assert 0.8 < found.skill.confusion[0][0] < 1


def test_of_two_movements_that_look_alike_one_is_dropped():
    commands = assess([cued_run(each=8, does=(0, 1, 2, 0))]).model.commands
    assert commands in ((0, 1, 2), (1, 2, 3))


def test_someone_with_no_control_is_at_chance():
    found = assess([cued_run(depth=0)])
    assert not found.significant
    assert not found.skill.above_chance


def test_false_commands_are_also_counted_on_a_long_rest():
    restless = replace(cued_run(2, each=3), events=())
    assert assess([cued_run()]).skill.false_per_minute == 0
    assert assess([cued_run()], restless).skill.false_per_minute > 5


@pytest.mark.parametrize(("label", "side"), [("left hand", "4"), ("right hand", "3"), ("both feet", "z")])
def test_the_maps_show_each_rhythm_weakening_over_its_own_area(label, side):
    maps = r_squared_maps([cued_run()], model())
    table = maps.by_label[label]
    assert maps.electrodes[table[:, EDGES.index(10)].argmin()].endswith(side)
    assert -1 <= table.min() < -0.6


@needs_shared
@pytest.mark.parametrize(
    ("name", "passes"),
    [("left-right/S007", True), ("fists-feet/S001", True), ("left-right/S005", False), ("left-right/S018", False)],
)
def test_the_verdict_on_real_people(name, passes):
    paths = sorted((SHARED / "data" / "motor_imagery").glob(f"eegmmidb-{name}_calibration-*_eeg.edf"))
    found = assess(list(map(read_recording, paths)))
    assert found.skill.above_chance == found.significant == passes
