"""A headset that is worn for the screening, and selects nothing."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from app.brain import wizard_pages
from app.brain.probe import Probe
from app.brain.stage import BrainInput, Opening, Stage, Starter
from app.brain_switch import probe as switches
from app.imagery import probe as imagery
from app.p300 import probe as p300
from app.rsvp import probe as rsvp
from app.screening.wizard import Screening
from app.ssvep import probe as ssvep
from bci.acquisition.simulated import LARGE_CAP
from input_devices.contract import Method
from input_devices.sources.eeg import EegSource, Pump
from input_devices.sources.headset import Headset
from input_devices.sources.simulated_eeg import SimulatedEeg

# The quickest to use come first, in case the person tires before the end.
PROBES: Sequence[type[Probe]] = (p300.Probe, ssvep.Probe, switches.Probe, rsvp.Probe, imagery.Probe)


class Session(BrainInput):
    pages = wizard_pages.PAGES
    headset: Headset

    @classmethod
    def prepare(cls, root: Path, simulated: bool, opening: Opening) -> Starter:
        return partial(cls, root=root, simulated=simulated)

    def __init__(self, stage: Stage, root: Path, simulated: bool) -> None:
        self._stage = stage
        self._attended: int | None = None
        probes = [probe(stage) for probe in PROBES]
        source = self._simulate(probes) if simulated else stage.connect(stage.settings)
        self.headset = Headset(source, stage.settings.mains_hertz, None)
        self._listener: Pump[object] = Pump(stage.worker)
        self._guest: Method | None = None
        self._screening = Screening(stage, self.headset, root, probes)

    @property
    def recording(self) -> bool:
        return self._screening.method is not None

    def tick(self, now: float) -> bool:
        stage, screening = self._stage, self._screening
        self.headset.wants_traces = stage.book.place.page == wizard_pages.FIT
        if not screening.tick(now):
            return False
        self._attended, self.prompt = screening.target, screening.prompt
        if screening.method is not self._guest:
            self._guest, stage.book.stale = screening.method, True
            stage.switchboard.set_guest(self._guest, now)
        if self._guest is None:
            self._listener.turn(now, lambda: partial(self.headset.read, now))
        return True

    def close(self) -> None:
        self._screening.pause()
        self._stage.worker.submit(self.headset.source.close)

    def _simulate(self, probes: Sequence[Probe]) -> EegSource:
        draw = partial(self._stage.chance.getrandbits, 32)
        activities = [activity for probe in probes for activity in probe.activities(LARGE_CAP, draw())]
        return SimulatedEeg(lambda: self._attended, self._stage.clock(), draw(), LARGE_CAP, activities)
