"""The screening's short try of imagined movements."""

from collections.abc import Sequence
from pathlib import Path

from app.brain import probe
from app.i18n import tr
from app.imagery import runs
from app.imagery.figures import movement_name
from app.imagery.outcome import advise
from app.pages.model import Page
from bci.acquisition.simulated import Activity
from bci.motor.assessment import assess
from bci.motor.movements import covers_the_motor_cortex
from bci.motor.simulated import Imagining
from bci.recordings import Recording
from input_devices.methods.recorder import CuedPeriods, Recorder
from input_devices.sources.headset import Headset


class Probe(probe.Probe):
    """Each hand and the feet: both hands are the movement most often confused, and the trials are few."""

    _run: CuedPeriods
    _person: Imagining | None = None

    def title(self) -> str:
        return tr("Motor imagery")

    def instructions(self) -> str:
        return runs.instructions()

    def fits(self, channels: Sequence[str]) -> bool:
        return covers_the_motor_cortex(channels)

    def activities(self, channels: Sequence[str], seed: int) -> tuple[Activity, ...]:
        self._person = Imagining(channels, seed)
        return (self._person,)

    def start(self, headset: Headset, path: Path) -> Recorder:
        periods = runs.shuffled(self._stage.chance, movements=3, each=8, rests=6, cue=1.25, pause=0.75)
        self._run = CuedPeriods(headset, path, self._stage.worker, periods)
        return self._run

    def page(self) -> Page:
        return runs.run_page(self.title(), self._run)

    def pretend(self) -> int | None:
        if self._person is not None:
            self._person.movement = self._run.effort
        return None

    def judge(self, recording: Recording) -> probe.Finding:
        assessment = assess([recording])
        if (advice := advise(assessment.skill, self._stage.settings)) is None:
            return probe.Finding(0.0)
        names = ", ".join(movement_name(assessment.model.commands[row]) for row in advice.used)
        return probe.Finding(advice.letters_per_minute, names)
