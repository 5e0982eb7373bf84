"""Simulated EEG that the aid takes for a real headset's, so that it learns, logs and calls as it would for a person."""

from dataclasses import replace

import numpy as np

from bci.recordings import read_recording, write_recording
from input_devices.sources.simulated_eeg import SimulatedEeg
from tests.support.rig import Rig

SETTINGS = {"headset": {"kind": "lsl", "name": "cap"}, "flashing_allowed": True}


class WornHeadset(SimulatedEeg):
    """The person attends the cell under the pointer."""

    simulated = False

    def __init__(self, rig, plugged=lambda: True):
        super().__init__(lambda: rig.aid.brain._running._attended(), rig.clock.now, seed=5)
        self._plugged = plugged

    streaming = property(lambda self: self._plugged())

    def read(self, now):
        samples = super().read(now)
        return samples if self.streaming else samples * np.nan


def calibrate_headset(folder):
    """The simulated headset keeps its calibration too. Self-calibration adds real trials only to a real one."""
    profile = (rig := Rig(folder, flashing_allowed=True)).profile
    rig.calibrate()
    for path in profile.calibrations(simulated=True).glob("*/*_eeg.edf"):
        copy = profile.calibrations(simulated=False) / path.parent.name / path.name
        write_recording(replace(read_recording(path), simulated=False), copy)
