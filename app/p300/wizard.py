"""A calibration, step by step: connect, fit the cap, a baseline, runs, the result and a short test."""

from collections.abc import Callable
from concurrent.futures import Executor, Future
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from app.i18n import tr
from app.p300 import calibrations
from app.p300 import wizard_pages as pages
from app.p300.advice import advise, why_not_streaming
from app.p300.calibrations import Calibration, CalibrationFolder
from app.p300.stage import Stage
from app.pages.model import Page
from app.profile.settings import Settings
from bci.erp.training import Assessment, Model, Verdict, assess, train
from bci.recordings import Recording
from input_devices.contract import Method
from input_devices.methods.calibration import CUE_SECONDS, QUIET_SECONDS, CuedRun, CuedTest, Recorder, RunPlan
from input_devices.methods.flasher import FlashStyle
from input_devices.methods.flashing import Flashing
from input_devices.sources.headset import Headset

Result = TypeVar("Result")

QUICK_PLAN = (RunPlan(6, 8, 5),)
_ROUND = (RunPlan(2, 4, 6), RunPlan(4, 4, 8), RunPlan(6, 4, 8), RunPlan(6, 2, 10, attended=False))
# The first round is always made; after it, the wizard stops as soon as more data would not help.
FULL_PLAN = (*_ROUND, *_ROUND[2::-1], _ROUND[3], *[_ROUND[2]] * 4)
TEST_PLAN = RunPlan(6, 5, 0)
BASELINE_SECONDS = 60.0
# Left waiting for this long, the wizard pauses.
_ABANDONED_SECONDS = 600.0


def flash_style(settings: Settings) -> FlashStyle:
    return FlashStyle(settings.flash_seconds, settings.flash_pause_seconds, settings.flash_pattern)


class Wizard:
    """Leaving its pages pauses it: finished runs stay on disk, and the old calibration stays in use until `accepted`.

    Each step shows a page, and sets what happens on the page's Continue and what is watched for at each tick.
    """

    def __init__(self, stage: Stage, headset: Headset, root: Path, quick: bool, problem: str) -> None:
        self._stage = stage
        self._headset = headset
        self._root = root
        self._quick = quick
        self._plan = QUICK_PLAN if quick else FULL_PLAN
        self._folder: CalibrationFolder | None = None
        self._baseline: Recording | None = None
        self._runs: list[Recording] = []
        self._watch: Callable[[float], None] = _nothing
        self._shown_at = stage.clock()
        self._news: object = None
        self._sent_back = False
        self._old_baseline = headset.baseline
        self.method: Method | None = None
        self.accepted: Calibration | None = None
        paused = None if quick else calibrations.unfinished(root)
        if quick:
            self._show(pages.STEP, partial(pages.quick_intro, problem), go=self._begin)
        elif paused is None:
            self._show(pages.STEP, partial(pages.intro, problem), go=self._begin)
        else:
            self._offer_to_resume(paused)

    @property
    def target(self) -> int | None:
        return self.method.target if isinstance(self.method, CuedRun | CuedTest) else None

    def tick(self, now: float) -> bool:
        """False once it is over or paused."""
        if self.accepted is None and now - self._shown_at > _ABANDONED_SECONDS:
            self._stage.book.close(*pages.PAGES)
        if self._stage.book.place.page not in pages.PAGES:
            return False
        if self.method is not None and not self._headset.source.streaming:
            self._drop_recording()
            self._stage.notices.warn(tr("The headset dropped out, so this step will be made again."))
            self._connect()
        self._watch(now)
        return self.accepted is None

    def pause(self) -> None:
        self._drop_recording()
        if self.accepted is None:
            self._headset.baseline = self._old_baseline
            self._stage.book.close(*pages.PAGES)

    def _show(
        self,
        name: str,
        page: Callable[[], Page],
        watch: Callable[[float], None] | None = None,
        **actions: Callable[[], None],
    ) -> None:
        book = self._stage.book
        self._watch, self._shown_at = watch or _nothing, self._stage.clock()
        book.add_page(name, lambda _: page())
        book.add_action(pages.STEP_ACTION, lambda chosen: actions.get(chosen, _nothing)())
        book.close(*pages.PAGES)
        book.open(name)

    def _wait_for(self, worker: Executor, job: Callable[[], Result], then: Callable[[Result], None]) -> None:
        work: Future[Result] = worker.submit(job)
        self.method = None
        self._show(pages.STEP, pages.waiting, lambda _: then(work.result()) if work.done() else None)

    def _drop_recording(self) -> None:
        if isinstance(self.method, Recorder):
            self._stage.worker.submit(self.method.discard)
        self.method = None

    def _begin(self) -> None:
        self._baseline, self._runs = None, []
        self._wait_for(self._stage.training_worker, partial(calibrations.begin, self._root), self._begun)

    def _begun(self, folder: CalibrationFolder) -> None:
        self._folder = folder
        self._connect()

    def _offer_to_resume(self, folder: CalibrationFolder) -> None:
        afresh = partial(self._ask_to_discard, partial(self._offer_to_resume, folder))
        self._show(pages.STEP, pages.resume, go=partial(self._resume, folder), other=afresh)

    def _ask_to_discard(self, keep: Callable[[], None]) -> None:
        self._show(pages.STEP, pages.discard, go=self._begin, other=keep)

    def _resume(self, folder: CalibrationFolder) -> None:
        def resumed(found: tuple[Recording | None, list[Recording]]) -> None:
            self._baseline, self._runs = found
            self._begun(folder)

        self._wait_for(self._stage.training_worker, folder.read, resumed)

    def _connect(self) -> None:
        def watch(now: float) -> None:
            if self._headset.source.streaming:
                self._record_run() if self._quick else self._fit()
            else:
                self._refresh(why_not_streaming(self._headset))

        self._show(pages.STEP, lambda: pages.connecting(why_not_streaming(self._headset)), watch)

    def _refresh(self, news: object) -> None:
        if news != self._news:
            self._news, self._stage.book.stale = news, True

    def _fit(self) -> None:
        # An old baseline would find fault with a cap that has just been put on anew.
        self._headset.baseline = None
        self._show(pages.FIT, pages.fit, go=self._next_step if self._baseline else self._record_baseline)

    def _record_baseline(self) -> None:
        assert self._folder is not None
        recorder = self.method = Recorder(self._headset, self._folder.baseline_path, self._stage.worker)

        def done(recording: Recording) -> None:
            self._baseline = self._headset.baseline = recording
            self._next_step()

        def watch(now: float) -> None:
            if not self._sent_back and (faults := self._headset.state.lasting).keys() - tolerated.keys():
                # Only once: a therapist who goes on regardless has their reasons.
                self._sent_back = True
                self._drop_recording()
                self._stage.notices.warn(advise(faults, len(self._headset.source.channels)))
                self._fit()
            elif now - self._shown_at >= BASELINE_SECONDS:
                self._wait_for(self._stage.worker, recorder.finish, done)

        # The therapist saw these on the last page and went on; the decoder will do without them.
        tolerated = self._headset.state.faults | self._headset.state.lasting
        self._show(pages.RUN, pages.baseline, watch)

    def _next_step(self) -> None:
        if len(self._runs) < min(len(_ROUND), len(self._plan)):
            self._offer_run()
        else:
            self._wait_for(self._stage.training_worker, partial(assess, list(self._runs)), self._assessed)

    def _offer_run(self) -> None:
        plan = self._plan[len(self._runs)]
        self._show(
            pages.STEP, partial(pages.before_run, plan, len(self._runs) + 1, len(self._plan)), go=self._record_run
        )

    def _record_run(self) -> None:
        assert self._folder is not None
        stage, plan, path = self._stage, self._plan[len(self._runs)], self._folder.run_path(len(self._runs) + 1)
        run = self.method = CuedRun(self._headset, path, stage.worker, plan, flash_style(stage.settings), stage.chance)

        def done(recording: Recording) -> None:
            self._runs.append(recording)
            self._next_step()

        def watch(now: float) -> None:
            self._refresh(run.trial)
            if run.finished:
                self._wait_for(stage.worker, run.finish, done)

        self._show(pages.RUN, lambda: pages.run(plan, run.target, run.trial), watch)

    def _assessed(self, assessment: Assessment) -> None:
        assert self._folder is not None
        style = flash_style(self._stage.settings)
        if assessment.more_would_help and len(self._runs) < len(self._plan):
            self._offer_run()
        elif assessment.verdict is Verdict.UNUSABLE:
            self._stage.training_worker.submit(self._folder.reject)
            self._show(pages.STEP, partial(pages.failed, assessment, self._quick), other=self._begin)
        elif self._quick:
            self._accept(partial(pages.quick_result, assessment, style))
        else:
            self._result(partial(pages.result, assessment, style))

    def _result(self, page: Callable[..., Page], tested: str = "") -> None:
        def test() -> None:
            self._wait_for(self._stage.training_worker, partial(train, list(self._runs)), partial(self._test, page))

        afresh = partial(self._ask_to_discard, partial(self._result, page, tested))
        self._show(pages.STEP, partial(page, tested), go=partial(self._accept, None), test=test, other=afresh)

    def _test(self, result: Callable[..., Page], model: Model) -> None:
        stage = self._stage
        style = replace(flash_style(stage.settings), pause=CUE_SECONDS + QUIET_SECONDS)
        flashing = Flashing(self._headset, model, style, stage.worker, stage.chance)
        test = self.method = CuedTest(flashing, TEST_PLAN, stage.chance)

        def watch(now: float) -> None:
            self._refresh(test.trial)
            if test.finished:
                self.method = None
                self._result(result, pages.test_outcome(test.right, test.wrong, TEST_PLAN.trials))

        self._show(pages.RUN, lambda: pages.run(TEST_PLAN, test.target, test.trial), watch)

    def _accept(self, last_page: Callable[[], Page] | None) -> None:
        def accepted(calibration: Calibration) -> None:
            self.accepted = calibration
            if last_page is None:
                self._stage.book.close(*pages.PAGES)
                self._stage.notices.tell(tr("The new calibration is in use."))
            else:
                self._show(pages.STEP, last_page)

        assert self._folder is not None
        self._wait_for(self._stage.training_worker, self._folder.accept, accepted)


def _nothing(*_: Any) -> None:
    pass
