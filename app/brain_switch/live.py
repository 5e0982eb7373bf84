"""One calibrated switch on a headset, decoded on the worker."""

from functools import partial

from app.aid.world import World
from app.brain.calibrations import CalibrationFolder
from app.inputs.handover import Fault
from app.inputs.switches import Contacts
from bci.errors import EegError
from bci.quality import monitor
from bci.switches.calibration import Calibration, calibrate
from bci.switches.detector import Detector, Reading, Switch
from bci.switches.kinds import Gesture
from input_devices.sources.eeg import EegSource, Pump
from input_devices.sources.headset import Headset

# A press that is known this late would land on another cell than was meant.
_STALE_SECONDS = 0.75
_STALLED_SECONDS = 5.0


def calibration_in(folder: CalibrationFolder, gesture: Gesture) -> Calibration:
    """Runs on a worker."""
    baseline, runs = folder.read()
    if baseline is None or not runs:
        raise EegError("{file} is missing", file=folder.run_path(1) if baseline else folder.baseline_path)
    return calibrate(gesture, [baseline, *runs])


class LiveSwitch:
    def __init__(self, switch: Switch, source: EegSource, world: World) -> None:
        self.headset = Headset(source, world.profile.settings.value.mains_hertz, None)
        # 0 at rest, and 1 where the contact closes.
        self.level = 0.0
        self._switch = switch
        self._worker = world.eeg_worker
        self._pump: Pump[list[tuple[Reading, float]]] = Pump(world.eeg_worker)
        self._detector: Detector | None = None
        self._mismatched = self._stalled = False
        self._known_until = world.clock()

    @property
    def fault(self) -> Fault | None:
        source = self.headset.source
        if not source.streaming:
            return Fault.NO_HEADSET if source.channels or source.problem else Fault.HEADSET_STARTING
        if self._mismatched:
            return Fault.NOT_CALIBRATED
        if self._stalled:
            return Fault.NO_HEADSET
        lasting = [name for name, fault in self.headset.state.lasting.items() if fault is not monitor.Fault.MAINS]
        return Fault.BAD_ELECTRODE if self._detector is not None and self._detector.listens_to(lasting) else None

    def tick(self, now: float) -> Contacts:
        contacts: Contacts = []
        working = self.fault is None
        for reading, at in self._pump.turn(now, lambda: partial(self._read, now)) or ():
            self._known_until, self.level = max(self._known_until, at), reading.level
            known = working and reading.trusted and now - at < _STALE_SECONDS
            contacts.append((reading.down_at is not None if known else None, self._known_until))
        self._stalled = now - self._known_until >= _STALLED_SECONDS
        if not working or now - self._known_until >= _STALE_SECONDS:
            self.level = 0.0
            return [(None, now)]
        return contacts

    def close(self) -> None:
        self._worker.submit(self.headset.source.close)

    def _read(self, now: float) -> list[tuple[Reading, float]]:
        """Each reading with its time on the aid's clock."""
        samples, source = self.headset.read(now), self.headset.source
        if not samples.size or self._mismatched:
            return []
        if self._detector is None:
            try:
                self._detector = Detector(self._switch, source.channels, source.rate)
            except EegError:
                self._mismatched = True
                return []
        # To the quality monitor a clench is noise, so only noise that lasts stops that switch.
        harmless = (monitor.Fault.MAINS, *[monitor.Fault.NOISY] * (self._switch.gesture == "jaw"))
        self._detector.exclude([name for name, fault in self.headset.state.faults.items() if fault not in harmless])
        return [(reading, now - self.headset.position + reading.at) for reading in self._detector.feed(samples)]
