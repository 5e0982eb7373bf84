"""A headset in use, real or simulated: live selection and standby, or its wizard."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import ClassVar, Generic, Self

from app.brain import calibrations, wizard_pages
from app.brain.advice import Announcer
from app.brain.calibrations import CalibrationFolder, Trained
from app.brain.stage import BrainInput, Opening, Stage
from app.brain.wizard import Wizard
from app.i18n import tr
from app.inputs.wizards.bench import WIZARD
from app.pages.model import Action
from app.pages.rest import RESTING_PAGES, STANDBY
from app.profile.input_names import Paradigm
from bci.errors import EegError
from input_devices.contract import Method
from input_devices.sources.eeg import EegSource, Pump
from input_devices.sources.headset import Headset

_SIGNAL = "signal"


class HeadsetSession(BrainInput, ABC, Generic[Trained]):
    """No model is stored: it is trained again from the recordings at each start."""

    paradigm: ClassVar[Paradigm]
    pages: tuple[str, ...] = (*wizard_pages.PAGES, _SIGNAL)
    headset: Headset

    @classmethod
    def prepare(cls, root: Path, simulated: bool, opening: Opening) -> Callable[[Stage], Self]:
        """Train on the latest calibration that can be read, if there is one. Runs on a worker."""
        calibration = problem = None
        for folder in calibrations.accepted(root):
            try:
                calibration = cls.load(folder)
                break
            except EegError as error:
                problem = problem or error
        return partial(cls, root=root, simulated=simulated, opening=opening, calibration=calibration, problem=problem)

    @staticmethod
    @abstractmethod
    def load(folder: CalibrationFolder) -> Trained:
        """Runs on a worker."""

    def __init__(
        self,
        stage: Stage,
        root: Path,
        simulated: bool,
        opening: Opening,
        calibration: Trained | None,
        problem: EegError | None = None,
    ) -> None:
        self._stage = stage
        self._root = root
        self._simulated = simulated
        self._problem = ""
        now, seed = stage.clock(), stage.chance.getrandbits(32)
        source = self._simulate(now, seed) if simulated else stage.connect(stage.settings)
        self.headset = Headset(source, stage.settings.mains_hertz, None)
        self._announcer = Announcer(stage, self.headset)
        self._listener: Pump[object] = Pump(stage.worker)
        self._wizard: Wizard[Trained] | None = None
        self._calibration: Trained | None = None
        self._guest: Method | None = None
        self._active_at = now
        stage.book.add_page(_SIGNAL, lambda _: wizard_pages.signal(tr("Signal")))
        stage.book.add_action(wizard_pages.CALIBRATE_AGAIN.name, lambda _: self.open(Opening.QUICK_CALIBRATION))
        if calibration is not None:
            self._take(calibration)
        if problem is not None:
            self._report(problem)
        self.open(opening)

    @property
    def recording(self) -> bool:
        return self._wizard is not None and self._wizard.method is not None

    def open(self, opening: Opening) -> None:
        if opening in (Opening.USE, Opening.PRACTICE) and self._calibration is None and self._wizard is None:
            opening = Opening.QUICK_CALIBRATION if self._simulated else Opening.WIZARD
        if opening is Opening.SIGNAL:
            self._stage.book.open(_SIGNAL)
        elif opening is Opening.PRACTICE:
            self._practise()
        elif opening is not Opening.USE:
            self._leave_wizard()
            self._wizard = self._new_wizard(opening is Opening.QUICK_CALIBRATION)

    def tick(self, now: float) -> bool:
        page = self._stage.book.place.page
        self.headset.wants_traces = page in (_SIGNAL, wizard_pages.FIT)
        if self._wizard is not None and not self._wizard.tick(now):
            self._leave_wizard()
        if self._wizard is not None and self._wizard.method is not None:
            self._hand_to(self._wizard.method, now)
        elif self._calibration is not None:
            # Also between the wizard's runs, so that the old calibration can still ring the alarm.
            self._hand_to(live := self._live_method_if_any(self._calibration), now)
            if self._wizard is None:
                self._announcer.tick(now)
                if live is not None:
                    self._watch_for_quiet(now)
        elif self._wizard is None and page not in self.pages:
            return False
        else:
            self._hand_to(None, now)
        if self._guest is None:
            self._listener.turn(now, lambda: partial(self.headset.read, now))
        return True

    def note(self, action: Action) -> None:
        self._active_at = self._stage.clock()

    def close(self) -> None:
        self._leave_wizard()
        self._stage.worker.submit(self.headset.source.close)

    @abstractmethod
    def _simulate(self, now: float, seed: int) -> EegSource: ...

    @abstractmethod
    def _new_wizard(self, quick: bool) -> Wizard[Trained]: ...

    @abstractmethod
    def _live_method(self, calibration: Trained) -> Method:
        """Asked for at every tick. It may stay the same for as long as it is the guest."""

    def _practise(self) -> None:
        """Open the exercises, where an input has any."""

    @property
    def _may_learn(self) -> bool:
        stage, settings = self._stage, self._stage.settings
        # An evaluation measures one model, and its errors are not always taken back. Stored trials spell a password.
        return settings.self_calibration and not (settings.private or stage.book.rehearsing or stage.message.secret)

    @property
    def _quiet_since(self) -> float:
        return self._active_at

    def _report(self, problem: EegError) -> None:
        self._problem = tr(problem.template, **problem.values)
        self._stage.notices.warn(self._problem)
        if self._calibration is None and not self._simulated:
            self._stage.speaking.announce(tr("The headset needs a new calibration."))

    def _take(self, calibration: Trained) -> None:
        self._calibration, self._problem, self.headset.baseline = calibration, "", calibration.baseline
        if not self._simulated:
            self._stage.profile.settings.change(use_headset=True, paradigm=self.paradigm)

    def _leave_wizard(self) -> None:
        wizard, self._wizard = self._wizard, None
        if wizard is not None:
            wizard.pause()
            if wizard.accepted is not None:
                self._take(wizard.accepted)

    def _live_method_if_any(self, calibration: Trained) -> Method | None:
        """None while there is no EEG, so that the person's other input takes over."""
        if not self.headset.source.streaming:
            return None
        try:
            return self._live_method(calibration)
        except EegError as mismatch:
            # The calibration was made with other electrodes, or at another rate.
            self._calibration = None
            self._report(mismatch)
            self.open(Opening.USE)
            return None

    def _hand_to(self, guest: Method | None, now: float) -> None:
        if guest is not self._guest:
            self._guest, self._active_at, self._stage.book.stale = guest, now, True
            self._stage.switchboard.set_guest(guest, now)

    def _watch_for_quiet(self, now: float) -> None:
        stage, page = self._stage, self._stage.book.place.page
        # In an evaluation's task, standby would be measured in place of the input.
        may_rest = page not in (*RESTING_PAGES, _SIGNAL, WIZARD) and not stage.book.rehearsing
        if may_rest and not stage.screen().page.resting and now - self._quiet_since > stage.settings.standby_seconds:
            stage.book.open(STANDBY)
            self._active_at = now
