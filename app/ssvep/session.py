"""The flickering patches in use."""

from dataclasses import replace
from functools import cached_property

from app.brain.calibrations import CalibrationFolder
from app.brain.commands import CommandCalibration, CommandSession
from app.brain.stage import Prompt
from app.i18n import tr
from app.narrowing.plans import Plan, live_plan
from app.ssvep.patches import ScreenReport, patches
from app.ssvep.runs import LookRun
from app.ssvep.settings import MOST_PATCHES
from app.ssvep.wizard import FlickerWizard
from bci.acquisition.simulated import SMALL_CAP
from bci.errors import EegError
from bci.ssvep.frequencies import shows_evenly
from bci.ssvep.model import SsvepModel
from bci.ssvep.simulated import Gaze
from bci.ssvep.validation import validate
from input_devices.methods.commanding import Commanding
from input_devices.sources.eeg import EegSource
from input_devices.sources.simulated_eeg import SimulatedEeg

# At rest the flicker comes in bursts. Fainter patches would be calmer still, but might never be decoded.
BURST_SECONDS, DARK_SECONDS = 8.0, 12.0
# A burst goes on, up to twice as long, while a command is this far on its way.
_RISING = 0.5
MOST_CONFIRMATIONS = 1


class Session(CommandSession):
    paradigm = "ssvep"
    _gaze: Gaze
    _lit_at = _dark_until = 0.0
    _checked_refresh: float | None = None

    @staticmethod
    def load(folder: CalibrationFolder) -> CommandCalibration:
        baseline, runs = folder.read()
        if len(runs) < 2 or not 2 <= len(runs[1].frequencies) <= MOST_PATCHES:
            raise EegError("{file} holds no calibration of two to four patches", file=folder.path.name)
        validation = validate(runs[1:])
        return CommandCalibration(validation.model, validation.commands, validation.skill, baseline)

    def tick(self, now: float) -> bool:
        if (live := self._commanding) is not None:
            self._rest_the_eyes(live, now)
            self._check_the_screen()
        goes_on = super().tick(now)
        if self.prompt is None and self._wizard is not None:
            self.prompt = self._wizard.prompt
        return goes_on

    @cached_property
    def _own_report(self) -> ScreenReport:
        return ScreenReport()

    @property
    def _screen(self) -> ScreenReport:
        return self._wizard.screen if isinstance(self._wizard, FlickerWizard) else self._own_report

    @property
    def _frequencies(self) -> tuple[float, ...]:
        model = None if self._calibration is None else self._calibration.model
        return model.tones.frequencies if isinstance(model, SsvepModel) else ()

    def _simulate(self, now: float, seed: int) -> EegSource:
        self._gaze = Gaze(SMALL_CAP)
        return SimulatedEeg(lambda: None, now, seed, activities=[self._gaze])

    def _new_wizard(self, quick: bool) -> FlickerWizard:
        return FlickerWizard(self._stage, self.headset, self._root, self.load, quick, self._problem)

    def _plan(self, calibration: CommandCalibration) -> Plan:
        return live_plan(self._stage.settings.narrowing, calibration.skill, MOST_CONFIRMATIONS)

    def _describe(self, commands: tuple[int, ...]) -> Prompt:
        hertz = [self._frequencies[command] for command in commands]
        return patches(self._stage.settings.ssvep, commands, hertz, self._screen)

    def _live_prompt(self, live: Commanding) -> Prompt:
        prompt = super()._live_prompt(live)
        return prompt if live.listening else replace(prompt, hertz=(0.0,) * len(prompt.hertz))

    def _pretend(self, command: int | None) -> None:
        if isinstance(self._guest, LookRun):
            looked_at = self._guest.looked_at
        else:
            looked_at = None if command is None else self._frequencies[command]
        self._gaze.see(self.prompt.hertz if self.prompt else (), looked_at)

    def _rest_the_eyes(self, live: Commanding, now: float) -> None:
        resting = self._stage.screen().page.resting
        rising = max(live.feedback.levels, default=0) > _RISING
        confirming = live.highlight is not None and live.highlight.steps.to_confirm
        if not resting or not live.listening or confirming:
            self._lit_at = now
        elif now - self._lit_at > BURST_SECONDS * (2 if rising else 1):
            # The usual pause follows, and is part of the dark.
            self._dark_until = now + DARK_SECONDS - self._stage.settings.narrowing.pause_seconds
        if resting and now < self._dark_until:
            live.hold(now)

    def _check_the_screen(self) -> None:
        refresh = self._own_report.refresh
        if refresh is not None and refresh != self._checked_refresh:
            self._checked_refresh = refresh
            if not all(shows_evenly(refresh, hertz) for hertz in self._frequencies):
                self._stage.notices.warn(tr("The patches were calibrated on another screen. Calibrate again."))
