"""The calibration of imagined movements: cued runs, the verdict with its maps, and a game to try it with."""

from collections.abc import Callable
from functools import partial

from app.brain.wizard_pages import STEP
from app.i18n import tr
from app.imagery import wizard_pages as pages
from app.imagery.outcome import Outcome, work_out
from app.imagery.practice import Playing
from app.imagery.runs import run_page, shuffled
from app.pages.model import Page
from bci.errors import EegError
from bci.motor.movements import LABELS, covers_the_motor_cortex
from input_devices.methods.recorder import CuedPeriods

LEAST_RUNS, MOST_RUNS = 3, 8
_RUN = partial(shuffled, movements=len(LABELS), each=4, rests=8, cue=2.0, pause=1.5)
_QUICK_RUN = partial(shuffled, movements=len(LABELS), each=4, rests=5, cue=0.75, pause=0.5)


class ImageryWizard(Playing):
    @property
    def target(self) -> int | None:
        return self.method.effort if isinstance(self.method, CuedPeriods) else super().target

    def _intro(self, problem: str) -> Page:
        return pages.intro(problem, self._quick)

    def _next_step(self) -> None:
        if len(self._runs) >= (1 if self._quick else LEAST_RUNS):
            job = partial(work_out, list(self._runs), self._baseline, self._stage.settings)
            self._wait_for(self._stage.training_worker, job, self._worked_out)
        elif self._quick:
            self._record_run()
        else:
            self._offer_run()

    def _offer_run(self) -> None:
        covered = covers_the_motor_cortex(self._headset.source.channels)
        self._show(STEP, partial(pages.before_run, len(self._runs) + 1, MOST_RUNS, covered), go=self._record_run)

    def _record_run(self) -> None:
        periods = (_QUICK_RUN if self._quick else _RUN)(self._stage.chance)
        run = CuedPeriods(self._headset, self._run_path, self._stage.worker, periods)
        self._record(run, lambda: run_page(tr("Calibration"), run), lambda: run.phase)

    def _worked_out(self, outcome: Outcome | EegError) -> None:
        if isinstance(outcome, EegError):
            self._reject(partial(pages.failed, tr(outcome.template, **outcome.values)))
        elif outcome.advice is None and len(self._runs) >= MOST_RUNS:
            self._reject(partial(pages.failed, pages.verdict(outcome.assessment)))
        else:
            self._result(outcome)

    def _result(self, outcome: Outcome, score: str = "") -> None:
        back, model = partial(self._result, outcome, score), outcome.assessment.model
        actions: dict[str, Callable[[], None]] = {
            "maps": partial(self._show, STEP, partial(pages.maps, outcome.maps), go=back),
            "more": self._offer_run,
            "other": partial(self._ask_to_discard, back),
            "test": partial(self._play, model, model.commands, partial(self._result, outcome)),
            "go": partial(self._use, outcome),
        }
        self._show(STEP, partial(pages.result, outcome, score, len(self._runs) < MOST_RUNS), None, **actions)

    def _use(self, outcome: Outcome) -> None:
        stage = self._stage
        # What suits the simulated person says nothing of the real one.
        if outcome.advice is not None and not self._headset.source.simulated:
            stage.profile.settings.change(narrowing=outcome.advice.settings(stage.settings.narrowing))
        self._accept(pages.quick_end if self._quick else None)
