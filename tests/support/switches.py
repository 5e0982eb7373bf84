"""Switches from a headset: simulated recordings, a simulated cap that passes for a real one, and their wizard."""

from functools import cache, partial

import numpy as np

from app.brain.calibrations import CalibrationFolder
from app.inputs.wizards.headset import headset_wizard
from app.profile.input_settings import SwitchSettings, Taught
from app.profile.profile import Profile
from bci.acquisition.simulated import RATE, SMALL_CAP, SimulatedHeadset
from bci.recordings import Event, Recording, write_recording
from bci.switches.kinds import GESTURES
from bci.switches.simulated import Gesturing
from input_devices.sources.simulated_eeg import SimulatedEeg
from tests.support.rig import Inline, Rig

HEADSET = {"kind": "lsl", "name": "cap"}
_FOLDER = "0001_2030-01-01"


@cache
def cued_recording(gesture, seed=1, efforts=5, rest=15.0, obeys=True):
    """So much rest, and then an effort of 4 s in every 8."""
    body = Gesturing(gesture, SMALL_CAP, seed)
    headset, parts, events = SimulatedHeadset(seed, SMALL_CAP, [body]), [], []
    for trial in range(efforts):
        events.append(Event(rest + 8 * trial, 4.0, trial, (), 0))
        for making, until in ((False, rest + 8 * trial), (obeys, rest + 8 * trial + 4)):
            body.making = making
            parts.append(headset.read(until))
    body.making = False
    samples = np.hstack([*parts, headset.read(rest + 8 * efforts)])
    return Recording("simulated", samples, RATE, SMALL_CAP, "rest", (gesture,), 1, 1, 50, tuple(events), True)


def stored_switch(folder, gesture):
    """Leaves a calibration in the profile, and returns the switch that uses it."""
    calibration = CalibrationFolder(Profile(folder, Inline()).calibrations(False, f"switch-{gesture}") / _FOLDER)
    calibration.path.mkdir(parents=True)
    write_recording(cued_recording(gesture, seed=2, efforts=0), calibration.baseline_path)
    write_recording(cued_recording(gesture), calibration.run_path(1))
    return SwitchSettings(name="space").moved_to(Taught(gesture, _FOLDER))


class Cap(SimulatedEeg):
    simulated = False

    def __init__(self, wearer):
        super().__init__(lambda: None, wearer.rig.clock.now, 7, wearer.channels, list(wearer.bodies.values()))
        self._wearer = wearer

    streaming = property(lambda self: self._wearer.plugged)

    def read(self, now):
        samples = super().read(now)
        samples[[self.channels.index(name) for name in self._wearer.flat]] = 0
        return samples if self.streaming else samples * np.nan

    def close(self):
        self._wearer.open_caps -= 1


class Wearer:
    """A person in a `Rig` whose headset the aid takes for a real one."""

    def __init__(self, folder, channels=SMALL_CAP, **settings):
        self.channels, self.plugged, self.flat, self.open_caps = channels, True, [], 0
        self.bodies = {gesture: Gesturing(gesture, channels, 3) for gesture in GESTURES}
        # The aid connects while it is being built, so the cap needs the rig before then.
        self.rig = Rig.__new__(Rig)
        self.rig.__init__(folder, connect=self._connect, headset=HEADSET, **settings)

    def make(self, gesture, seconds=0.8):
        self.bodies[gesture].making = True
        self.rig.wait(seconds)
        self.bodies[gesture].making = False
        self.rig.wait(0.5)

    def _connect(self, settings):
        assert self.open_caps == 0, "a headset cannot be opened twice"
        self.open_caps += 1
        return Cap(self)


def teach(rig, gesture, simulated=True, slot="first_switch", each_step=lambda: None):
    """Runs the wizard to its end, in long steps. With the simulated headset, `by_pointing` then selects."""
    rig.aid.start_wizard(partial(headset_wizard, slot, gesture, simulated))
    for _ in range(3000):
        if not rig.aid.wizards.running:
            break
        each_step()
        rig.skip(0.25)
    rig.wait(0.05)
