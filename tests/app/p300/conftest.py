from dataclasses import replace

import numpy as np
import pytest

from bci.errors import EegError
from bci.recordings import read_recording, write_recording
from input_devices.sources.simulated_eeg import SimulatedEeg
from tests.support.rig import Rig

HEADSET = {"kind": "lsl", "name": "amplifier"}


class Wired(SimulatedEeg):
    """Simulated EEG that the aid takes for a real headset's, with a plug to pull and electrodes to spoil."""

    simulated = False

    def __init__(self, bench):
        super().__init__(bench.attended, 1000.0, seed=5)
        self.bench, self.closed = bench, False

    streaming = property(lambda self: self.bench.plugged)
    problem = property(lambda self: None if self.bench.plugged else EegError("{file} is missing", file="the dongle"))

    def read(self, now):
        samples = super().read(now)
        if self.bench.loose:
            times = now - np.arange(samples.shape[1])[::-1] / self.rate
            samples[self.channels.index(self.bench.loose)] += 1000 * np.sin(2 * np.pi * times / 3)
        return samples if self.bench.plugged else samples * np.nan

    def close(self):
        self.closed = True


class Bench:
    def __init__(self, folder):
        self.folder, self.plugged, self.loose, self.responds, self.rig = folder, True, "", True, None

    def start(self, **settings):
        self.rig = Rig(self.folder, connect=self._connect, headset=HEADSET, flashing_allowed=True, **settings)
        return self.rig

    def attended(self):
        return self.rig.aid.brain._running._attended() if self.responds else None

    def _connect(self, settings):
        self.source = Wired(self)
        return self.source


@pytest.fixture
def bench(tmp_path):
    return Bench(tmp_path / "profile")


@pytest.fixture
def calibrated(bench, calibration, no_chance_errors):
    """As the wizard left it yesterday."""
    path = bench.folder / "calibrations" / "headset" / calibration.parent.name / calibration.name
    write_recording(replace(read_recording(calibration), simulated=False), path)
    bench.start(use_headset=True, input="one-switch")
    bench.rig.wait_until(lambda: bench.rig.aid.switchboard.lent)
    return bench
