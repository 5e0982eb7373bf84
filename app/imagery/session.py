"""Imagined movements in use, with their feedback by sound and touch."""

from dataclasses import replace
from functools import cached_property

from app.brain.calibrations import CalibrationFolder
from app.brain.commands import CommandCalibration, CommandSession
from app.brain.stage import Prompt
from app.imagery.feedback import Pulses
from app.imagery.game import Game
from app.imagery.outcome import is_strong
from app.imagery.practice import Practice
from app.imagery.runs import describe
from app.imagery.wizard import ImageryWizard
from app.narrowing.plans import Plan, live_plan
from app.pages.rest import RESTING_PAGES
from bci.commands import Skill
from bci.errors import EegError
from bci.motor.assessment import assess
from bci.motor.decoder import Model
from bci.motor.simulated import MOTOR_CAP, Imagining
from input_devices.methods.commanding import Commanding
from input_devices.methods.cursor import Cursor
from input_devices.methods.recorder import CuedPeriods
from input_devices.sources.eeg import EegSource
from input_devices.sources.simulated_eeg import SimulatedEeg

MOST_CONFIRMATIONS = 4
_STANDBY_CAUTION = 10.0
# The cursor goes left and right with those hands, up with both hands and down with the feet.
_DIRECTIONS = (0, 1, 3, 2)


def standby_caution(skill: Skill) -> float:
    """Longer odds would silence a weak response altogether, and the alarm with it."""
    return _STANDBY_CAUTION if is_strong(skill) else 1.0


class Session(CommandSession):
    paradigm = "imagery"
    _person: Imagining
    # The calibration in use, and the caution that it has been given.
    _cautious: tuple[int, CommandCalibration] | None = None

    @staticmethod
    def load(folder: CalibrationFolder) -> CommandCalibration:
        baseline, runs = folder.read()
        if not runs:
            raise EegError("{file} is missing", file=folder.run_path(1))
        assessment = assess(runs, baseline)
        return CommandCalibration(assessment.model, assessment.model.commands, assessment.skill, baseline)

    def tick(self, now: float) -> bool:
        goes_on = super().tick(now)
        guest, pulses = self._guest, self._pulses
        pulses.tick()
        if isinstance(guest, CuedPeriods):
            pulses.cue(guest)
        elif isinstance(guest, Game):
            pulses.accompany(guest, now)
        elif isinstance(guest, Commanding):
            pulses.follow(guest, now, resting=self._stage.book.place.page in RESTING_PAGES)
        return goes_on

    def close(self) -> None:
        self._pulses.close()
        super().close()

    @cached_property
    def _pulses(self) -> Pulses:
        return Pulses(self._stage)

    def _simulate(self, now: float, seed: int) -> EegSource:
        self._person = Imagining(MOTOR_CAP, seed)
        return SimulatedEeg(lambda: None, now, seed, MOTOR_CAP, [self._person])

    def _pretend(self, command: int | None) -> None:
        self._person.movement = command

    def _plan(self, calibration: CommandCalibration) -> Plan:
        plan = live_plan(self._stage.settings.narrowing, calibration.skill, MOST_CONFIRMATIONS)
        return replace(plan, commands=_DIRECTIONS) if isinstance(plan.method, Cursor) else plan

    def _describe(self, commands: tuple[int, ...]) -> Prompt:
        return describe(commands)

    def _new_wizard(self, quick: bool) -> ImageryWizard:
        return ImageryWizard(self._stage, self.headset, self._root, self.load, quick, self._problem)

    def _practise(self) -> None:
        if self._calibration is not None:
            self._leave_wizard()
            self._wizard = Practice(self._stage, self.headset, self._root, self._calibration)

    def _take(self, calibration: CommandCalibration) -> None:
        self._cautious = self._live = None
        super()._take(calibration)

    def _live_method(self, calibration: CommandCalibration) -> Commanding:
        caution = self._stage.settings.imagery.caution
        if self._cautious is None or self._cautious[0] != caution:
            assert isinstance(calibration.model, Model)
            self._cautious = caution, replace(calibration, model=calibration.model.with_caution(caution))
        live = super()._live_method(self._cautious[1])
        live.standby_caution = standby_caution(calibration.skill)
        return live
