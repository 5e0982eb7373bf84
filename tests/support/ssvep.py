"""Simulated recordings of flicker, and a cheap way to start the input calibrated."""

import random
from functools import cache

import numpy as np

from app.brain.stage import Opening
from bci.acquisition.simulated import RATE, SMALL_CAP, SimulatedHeadset
from bci.recordings import Event, Recording, write_recording
from bci.ssvep.simulated import Gaze
from bci.ssvep.training import train
from input_devices.methods.commanding import Commanding
from input_devices.sources.headset import Headset
from input_devices.sources.simulated_eeg import SimulatedEeg

HERTZ = (12.0, 15.0, 8.571, 20.0)
EFFORT, PAUSE = 4.0, 0.5


@cache
def flicker_recording(frequencies=HERTZ, each=4, seed=1, strength=1.0, idle=True, unseen=()):
    """The person cannot look at the `unseen` patches."""
    targets = [*range(len(frequencies)), *["idle"] * idle] * each
    random.Random(seed).shuffle(targets)
    gaze = Gaze(SMALL_CAP, strength)
    headset, chunks, events = SimulatedHeadset(seed, activities=[gaze]), [], []
    for trial, target in enumerate(targets):
        onset = PAUSE + trial * (PAUSE + EFFORT)
        gaze.see((), None)
        chunks.append(headset.read(onset))
        gaze.see(frequencies, None if target == "idle" or target in unseen else frequencies[target])
        chunks.append(headset.read(onset + EFFORT))
        events.append(Event(onset, EFFORT, trial, (), target))
    return Recording(
        name="flicker_eeg.edf",
        samples=np.hstack(chunks),
        rate=RATE,
        channels=SMALL_CAP,
        paradigm="ssvep",
        labels=tuple(f"{hertz:g} Hz" for hertz in frequencies),
        rows=1,
        columns=len(frequencies),
        line_frequency=50,
        events=tuple(events),
        simulated=True,
        frequencies=frequencies,
    )


def store_calibration(root, **options):
    """As the wizard leaves it: the sweep, and then the run that is learned from."""
    for number in (1, 2):
        write_recording(flicker_recording(**options), root / "0001_2030-01-01" / f"person_calibration-{number}_eeg.edf")


def start_calibrated(rig, **options):
    """The simulated person then steers towards the cell under the pointer."""
    rig.profile.settings.change(flicker_allowed=True)
    store_calibration(rig.profile.calibrations(True, "ssvep"), **options)
    rig.aid.use_headset("simulated-ssvep", Opening.USE)
    rig.wait_until(lambda: rig.aid.switchboard.lent)
    rig.wait(0.05)


def flicker_method(picker, worker, now=0.0):
    """The method, and the `Gaze` of its simulated person, who gives command n after `see(HERTZ, HERTZ[n])`."""
    gaze = Gaze(SMALL_CAP)
    headset = Headset(SimulatedEeg(lambda: None, now, seed=2, activities=[gaze]), 50, None)
    return Commanding(headset, train([flicker_recording()]), range(len(HERTZ)), picker, 0.5, worker), gaze
