"""The calibration of the P300 grid: runs until it has learned enough, the result and a short test."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from app.brain.wizard import Wizard
from app.brain.wizard_pages import RUN, STEP
from app.p300 import wizard_pages as pages
from app.p300.learning import Calibration
from app.pages.model import Page
from app.profile.settings import Settings
from bci.erp.training import Assessment, Model, Verdict, assess, train
from input_devices.methods.calibration import CUE_SECONDS, QUIET_SECONDS, CuedRun, CuedTest, RunPlan
from input_devices.methods.flasher import FlashStyle
from input_devices.methods.flashing import Flashing

QUICK_PLAN = (RunPlan(6, 8, 5),)
_ROUND = (RunPlan(2, 4, 6), RunPlan(4, 4, 8), RunPlan(6, 4, 8), RunPlan(6, 2, 10, attended=False))
# The first round is always made; after it, the wizard stops as soon as more data would not help.
FULL_PLAN = (*_ROUND, *_ROUND[2::-1], _ROUND[3], *[_ROUND[2]] * 4)
TEST_PLAN = RunPlan(6, 5, 0)


def flash_style(settings: Settings) -> FlashStyle:
    return FlashStyle(settings.flash_seconds, settings.flash_pause_seconds, settings.flash_pattern)


class GridWizard(Wizard[Calibration]):
    _test_plan = TEST_PLAN

    @property
    def target(self) -> int | None:
        return self.method.target if isinstance(self.method, CuedRun | CuedTest) else None

    @property
    def _plan(self) -> tuple[RunPlan, ...]:
        return QUICK_PLAN if self._quick else FULL_PLAN

    @property
    def _style(self) -> FlashStyle:
        return flash_style(self._stage.settings)

    def _task(self) -> str:
        return pages.task()

    def _intro(self, problem: str) -> Page:
        return pages.quick_intro(problem) if self._quick else pages.intro(problem)

    def _next_step(self) -> None:
        if len(self._runs) >= min(len(_ROUND), len(self._plan)):
            self._wait_for(self._stage.training_worker, partial(assess, list(self._runs)), self._assessed)
        elif self._quick:
            self._record_run()
        else:
            self._offer_run()

    def _offer_run(self) -> None:
        plan, number = self._plan[len(self._runs)], len(self._runs) + 1
        self._show(STEP, partial(pages.before_run, plan, self._task(), number, len(self._plan)), go=self._record_run)

    def _record_run(self) -> None:
        stage, plan = self._stage, self._plan[len(self._runs)]
        run = CuedRun(self._headset, self._run_path, stage.worker, plan, self._style, stage.chance)
        self._record(run, lambda: pages.run(plan, run.target, run.trial))

    def _assessed(self, assessment: Assessment) -> None:
        if assessment.more_would_help and len(self._runs) < len(self._plan):
            self._offer_run()
        else:
            self._judge(assessment)

    def _judge(self, assessment: Assessment) -> None:
        style = self._style
        if assessment.verdict is Verdict.UNUSABLE:
            self._reject(partial(pages.failed, assessment, self._quick))
        elif self._quick:
            self._accept(partial(pages.quick_result, assessment, style))
        else:
            self._result(partial(pages.result, assessment, style))

    def _result(self, page: Callable[..., Page], tested: str = "") -> None:
        def test() -> None:
            self._wait_for(self._stage.training_worker, partial(train, list(self._runs)), partial(self._test, page))

        afresh = partial(self._ask_to_discard, partial(self._result, page, tested))
        self._show(STEP, partial(page, tested), go=partial(self._accept, None), test=test, other=afresh)

    def _test(self, result: Callable[..., Page], model: Model) -> None:
        stage = self._stage
        style = replace(self._style, pause=CUE_SECONDS + QUIET_SECONDS)
        flashing = Flashing(self._headset, model, style, stage.worker, stage.chance)
        test = self.method = CuedTest(flashing, self._test_plan, stage.chance)

        def watch(now: float) -> None:
            self._refresh(test.trial)
            if test.finished:
                self.method = None
                self._result(result, pages.test_outcome(test.right, test.wrong, self._test_plan.trials))

        self._show(RUN, lambda: pages.run(self._test_plan, test.target, test.trial), watch)
