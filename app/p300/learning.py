"""Deciding which trials self-calibration may learn from, and training in the background."""

import logging
from collections.abc import Callable
from concurrent.futures import Executor, Future
from dataclasses import dataclass
from functools import partial
from typing import Self

from app.brain.calibrations import CalibrationFolder
from app.pages.book import BACK
from app.pages.model import UNDO, Action
from bci.erp.decoder import Model
from bci.erp.self_calibration import SelfCalibration
from bci.recordings import Recording
from input_devices.methods.flashing import Trial

_CORRECTIONS = (UNDO, BACK, Action("edit", "delete_letter"), Action("edit", "delete_word"))
# On a small grid these lie on the way to Undo, so they do not show that the last selection was right.
_NO_VERDICT = ("open_menu", "close_menu")
_MOST_WAITING = 8

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Calibration:
    learner: SelfCalibration
    baseline: Recording | None

    @classmethod
    def read(cls, folder: CalibrationFolder) -> Self:
        baseline, runs = folder.read()
        return cls(SelfCalibration(runs, folder.path / "learned"), baseline)


class Learning:
    """A trial is held back until the next selection shows that the person did not take it back."""

    def __init__(self, learner: SelfCalibration, worker: Executor) -> None:
        self._learner = learner
        self._worker = worker
        self._held: Trial | None = None
        self._jobs: list[Future[Model | None]] = []
        self.model = learner.model

    def selected(self, action: Action, trial: Trial | None) -> None:
        if action.name in _NO_VERDICT:
            return
        if action == UNDO:
            self._submit(self._learner.note_undone)
        if self._held is not None and self._held.recording is not None and action not in _CORRECTIONS:
            self._submit(partial(self._learner.learn, self._held.recording, self._held.confidence))
        self._held = trial

    def selected_nothing(self, recording: Recording, resting: bool) -> None:
        """Awake, the person may have been trying with a model that no longer fits them."""
        self._submit(partial(self._learner.learn_rest if resting else self._learner.learn_unsettled, recording))

    def tick(self) -> bool:
        """True when `model` is a new one."""
        if not self._jobs or not self._jobs[0].done():
            return False
        try:
            model = self._jobs.pop(0).result()
        except Exception:
            # The model in use is still good.
            log.exception("Self-calibration failed")
            return False
        self.model = model or self.model
        return model is not None

    def _submit(self, job: Callable[[], bool]) -> None:
        if len(self._jobs) < _MOST_WAITING:
            self._jobs.append(self._worker.submit(lambda: self._learner.model if job() else None))
