"""The P300 grid in use, with its self-calibration."""

from typing import ClassVar

from app.brain.calibrations import CalibrationFolder
from app.brain.session import HeadsetSession
from app.p300.learning import Calibration, Learning
from app.p300.wizard import GridWizard, flash_style
from app.pages.model import Action
from app.pages.rest import RESTING_PAGES
from app.profile.input_names import Paradigm
from input_devices.methods.flasher import FlashStyle
from input_devices.methods.flashing import Flashing
from input_devices.sources.eeg import EegSource
from input_devices.sources.simulated_eeg import SimulatedEeg

# While nothing is selected, a stretch of EEG is cut this often, and learned from once the next has passed too.
_CUT_SECONDS = 29.0
_MOST_CUTS = 4


class Session(HeadsetSession[Calibration]):
    paradigm: ClassVar[Paradigm] = "p300"
    _method: ClassVar[type[Flashing]] = Flashing
    _learning: Learning
    _live: tuple[FlashStyle, Flashing] | None = None
    # Since when nothing has been selected, and how many stretches of that time have been cut.
    _cuts = (0.0, 0)

    @staticmethod
    def load(folder: CalibrationFolder) -> Calibration:
        return Calibration.read(folder)

    def note(self, action: Action) -> None:
        super().note(action)
        if self._live is not None and self._calibration is not None:
            trial = self._live[1].take_trial()
            if self._may_learn:
                self._learning.selected(action, trial)

    def _simulate(self, now: float, seed: int) -> EegSource:
        return SimulatedEeg(self._attended, now, seed)

    def _new_wizard(self, quick: bool) -> GridWizard:
        return GridWizard(self._stage, self.headset, self._root, self.load, quick, self._problem)

    def _style(self) -> FlashStyle:
        return flash_style(self._stage.settings)

    def _attended(self) -> int | None:
        """What the simulated person looks at."""
        if self._wizard is not None and self._wizard.method is not None:
            return self._wizard.target
        return self._stage.switchboard.cell_under_pointer()

    def _take(self, calibration: Calibration) -> None:
        self._learning, self._live = Learning(calibration.learner, self._stage.training_worker), None
        super()._take(calibration)

    def _live_method(self, calibration: Calibration) -> Flashing:
        stage, learning = self._stage, self._learning
        style = self._style()
        if self._live is None or self._live[0] != style or self._live[1] is not self._guest:
            self._live = style, self._method(self.headset, learning.model, style, stage.worker, stage.chance)
        # Waiting for a switch that has dropped out would leave the person nothing but the alarm.
        self._live[1].confirming = stage.settings.p300_switch == "confirm" and not stage.switch_is_lost()
        if learning.tick():
            self._live[1].use(learning.model)
        return self._live[1]

    def _watch_for_quiet(self, now: float) -> None:
        super()._watch_for_quiet(now)
        cuts = self._cuts[1] if self._cuts[0] == self._active_at else 0
        if self._live is not None and cuts < _MOST_CUTS and now - self._active_at > (cuts + 1) * _CUT_SECONDS:
            self._cuts = self._active_at, cuts + 1
            if (stretch := self._live[1].take_stretch()) and self._may_learn:
                self._learning.selected_nothing(stretch, self._stage.book.place.page in RESTING_PAGES)
