"""A short seeded walk. The long one is `python -m tests.benchmarks.walk`."""

import shutil
from contextlib import closing

import pytest

from app.profile.input_names import OWN_INPUTS
from tests.support.people import press, quick_settings
from tests.support.random_walk import SPELLS, RandomWalk
from tests.support.walk_events import PAD


@pytest.fixture
def walk(calibrated_folder):
    shutil.copytree(calibrated_folder / "calibrations" / "simulated", calibrated_folder / "calibrations" / "headset")
    walk = RandomWalk(calibrated_folder, seed=1)
    with closing(walk.house):
        yield walk


def test_a_random_walk_meets_no_error_no_dead_end_and_no_distant_alarm(walk):
    for way, length in SPELLS.items():
        walk.run(way, length // 5)
    assert walk.inputs.keys() >= {*OWN_INPUTS, "p300", "simulated"}
    assert len(walk.pages) > 15
    assert walk.house.dropouts > 3


def test_the_walk_notices_an_error_that_the_aid_only_logs(walk):
    walk.aid.observers.append(lambda _: 1 / 0)
    with pytest.raises(AssertionError, match="ZeroDivisionError"):
        walk.run("click", 10)


def test_a_switch_that_drops_out_while_stepping_selects_nothing(rig):
    """A walk found this one."""
    rig.aid.change_settings(**quick_settings("stepping"), first_switch=PAD)
    press(rig)
    rig.devices.unplugged.add(PAD.contact)
    rig.wait(5)
    assert rig.title == "Home"
