"""The switches from a headset on real recordings: `python -m tests.benchmarks.headset_switches`.

Each run is played through the aid's own path: the quality monitor, the detector, the hold time and the repeat filter.
"""

import tempfile
from dataclasses import replace
from pathlib import Path

from app.brain_switch.live import LiveSwitch
from app.inputs.switches import Switches
from app.profile.input_settings import SwitchSettings, Taught
from bci.recordings import Event, read_recording
from bci.signals import samples_until
from bci.switches.calibration import calibrate
from bci.switches.kinds import LATE_SECONDS, gesture_named
from input_devices.contract import Pressed
from tests.support.body import PluggedDevices
from tests.support.rig import Rig
from tests.support.shared_data import SHARED

STEP = 0.05


class Played:
    simulated, streaming, problem = False, True, None

    def __init__(self, recording, started):
        self.channels, self.rate = recording.channels, recording.rate
        self._samples, self._started, self._read = recording.samples, started, 0

    def read(self, now):
        first, self._read = self._read, samples_until(now - self._started, self.rate)
        return self._samples[:, first : self._read]


def recordings(pattern):
    return [read_recording(path) for path in sorted((SHARED / "data").glob(f"*/{pattern}*_eeg.edf"))]


def eyes_halves():
    """The first and the second 30 s, each of the eyes-open and the eyes-closed minute."""

    def half(recording, start, target):
        samples = recording.samples[:, round(start * recording.rate) : round((start + 30) * recording.rate)]
        return replace(recording, samples=samples, labels=("closed",), events=(Event(0, 30, 0, (), target),))

    opened, closed = recordings("eegmmidb-rest/S001")
    return [[half(opened, start, "idle"), half(closed, start, 0)] for start in (0, 30)]


def presses(switch, recording, world):
    started, taught = world.clock(), Taught(switch.gesture, "")
    live, switches = LiveSwitch(switch, Played(recording, started), world), Switches(PluggedDevices())
    switches.configure([SwitchSettings(name="space").moved_to(taught)], [], listening=False)
    found = []
    for step in range(round(recording.seconds / STEP)):
        now = started + step * STEP
        switches.follow_headset({taught: live.tick(now)})
        found += [now - started for signal, _ in switches.poll(now, False) if signal == Pressed(0)]
    return found


def score(switch, runs, world):
    """Each cued period's delay or None, the presses in rest, its seconds, and the presses at other gestures."""
    delays, false, rest, crossed = [], 0, 0.0, 0
    for run in runs:
        times = presses(switch, run, world)
        for event in run.events:
            within = [at - event.onset for at in times if event.onset <= at < event.onset + event.duration]
            grace = LATE_SECONDS if event.onset else 0.0
            unasked = sum(delay >= grace for delay in within)
            if event.target == "idle":
                false, rest = false + unasked, rest + event.duration - grace
            elif gesture_named(run.labels[event.target]) == switch.gesture:
                delays.append(min(within, default=None))
            else:
                crossed += unasked
    return delays, false, rest, crossed


def main():
    cases = [
        *((gesture, recordings(f"*/{name}_calibration"), recordings(f"*/{name}_run")) for gesture, name in CUED),
        ("closed", *eyes_halves()),
        ("foot", recordings("eegmmidb-fists-feet/S001_calibration"), recordings("eegmmidb-fists-feet/S001_run")),
    ]
    with tempfile.TemporaryDirectory() as folder:
        world = Rig(Path(folder), saving=False).aid.world
        for gesture, taught_on, runs in cases:
            found = calibrate(gesture, taught_on)
            verdict = "usable" if found.usable else "refused"
            print(f"{gesture}, {taught_on[0].name[:4]}: {verdict}, {found.caught}/{found.efforts} held out", end="")
            print(f" with {found.false_per_minute:.1f} false/min")
            if found.usable and runs:
                delays, false, rest, crossed = score(found.switch, runs, world)
                seen = sorted(delay for delay in delays if delay is not None)
                print(f"  runs: {len(seen)}/{len(delays)}, median {seen[len(seen) // 2]:.1f} s after the cue;", end="")
                print(f" {false} in {rest:.0f} s of rest ({60 * false / rest:.1f}/min); {crossed} at the other gesture")


CUED = (("jaw", "S420"), ("jaw", "S069"), *(("blink", name) for name in ("S420", "S069", "S011", "S014")))

if __name__ == "__main__":
    main()
