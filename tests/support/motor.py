"""Simulated runs of imagined movements, and a rig that starts with them as its calibration."""

import random
from dataclasses import replace
from functools import cache

import numpy as np

from bci.acquisition.simulated import RATE, SimulatedHeadset
from bci.motor.movements import LABELS, PARADIGM
from bci.motor.simulated import MOTOR_CAP, Imagining
from bci.motor.training import train
from bci.recordings import Event, Recording, write_recording
from input_devices.methods.commanding import Commanding
from input_devices.sources.headset import Headset
from input_devices.sources.simulated_eeg import SimulatedEeg
from tests.support.rig import Inline

EFFORT, PAUSE = 4.0, 0.75


class Person:
    """`does` maps each movement that is asked for to the one that shows in the EEG."""

    def __init__(self, seed, depth=0.7, does=(0, 1, 2, 3)):
        self._imagining, self._does, self._now = Imagining(MOTOR_CAP, seed, depth), does, 0.0
        self._headset = SimulatedHeadset(seed, MOTOR_CAP, [self._imagining])

    def eeg(self, movement, seconds):
        self._imagining.movement = self._does[movement] if isinstance(movement, int) else None
        self._now += seconds
        return self._headset.read(self._now)


@cache
def cued_run(seed=1, each=5, **person):
    targets, wearer = [0, 1, 2, 3, "idle"] * each, Person(seed, **person)
    random.Random(seed).shuffle(targets)
    samples = np.hstack([part for target in targets for part in (wearer.eeg(None, PAUSE), wearer.eeg(target, EFFORT))])
    events = [
        Event(trial * (PAUSE + EFFORT) + PAUSE, EFFORT, trial, (), target) for trial, target in enumerate(targets)
    ]
    return Recording("run", samples, RATE, MOTOR_CAP, PARADIGM, LABELS, 1, 4, 50.0, tuple(events), simulated=True)


@cache
def model():
    """Shared, so it must not be left to learn."""
    return train([cued_run()])


def store_calibration(profile, simulated=True):
    path = profile.calibrations(simulated, "imagery") / "0001_2030-01-01" / "person_calibration-1_eeg.edf"
    write_recording(replace(cued_run(), simulated=simulated), path)


def start_calibrated(rig):
    """From here on, `tests.support.people.by_pointing` selects with it."""
    store_calibration(rig.profile)
    rig.aid.use_headset("simulated-imagery")
    rig.wait_until(lambda: rig.aid.switchboard.lent)


def commanding(picker, now=0.0, pause=0.5):
    """The method, and the activity whose `movement` makes it give that command."""
    imagining = Imagining(MOTOR_CAP, seed=2)
    headset = Headset(SimulatedEeg(lambda: None, now, 2, MOTOR_CAP, [imagining]), 50.0, None)
    return Commanding(headset, model(), range(len(LABELS)), picker, pause, Inline()), imagining


def hurry(rig, condition, seconds=300):
    """Wait in steps as long as the decoder's, which is ten times cheaper than the rig's own."""
    deadline = rig.clock.now + seconds
    while not condition():
        assert rig.clock.now < deadline, f"still waiting on {rig.title}: {rig.labels}"
        rig.skip(0.25)
