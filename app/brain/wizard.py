"""The frame of every calibration: connect, fit the cap, a baseline, the input's own runs, and accepting them."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from concurrent.futures import Executor, Future
from functools import partial
from pathlib import Path
from typing import Any, Generic, TypeVar

from app.brain import calibrations
from app.brain import wizard_pages as pages
from app.brain.advice import advise, why_not_streaming
from app.brain.calibrations import CalibrationFolder, Trained
from app.brain.stage import Prompt, Stage
from app.i18n import tr
from app.pages.model import Page
from bci.recordings import Recording
from input_devices.contract import Method
from input_devices.methods.recorder import Recorder
from input_devices.sources.headset import Headset

Result = TypeVar("Result")

BASELINE_SECONDS = 60.0
# Left waiting for this long, the wizard pauses.
_ABANDONED_SECONDS = 600.0


class Wizard(ABC, Generic[Trained]):
    """Leaving its pages pauses it: finished runs stay on disk, and the old calibration stays in use until `accepted`.

    Each step shows a page, and sets what happens on the page's Continue and what is watched for at each tick.
    """

    def __init__(
        self,
        stage: Stage,
        headset: Headset,
        root: Path,
        load: Callable[[CalibrationFolder], Trained],
        quick: bool,
        problem: str,
    ) -> None:
        self._stage = stage
        self._headset = headset
        self._root = root
        self._quick = quick
        self._load = load
        self._folder: CalibrationFolder | None = None
        self._baseline: Recording | None = None
        self._runs: list[Recording] = []
        self._watch: Callable[[float], None] = _nothing
        self._shown_at = stage.clock()
        self._news: object = None
        self._sent_back = False
        self._old_baseline = headset.baseline
        self.method: Method | None = None
        self.accepted: Trained | None = None
        paused = None if quick else calibrations.unfinished(root)
        if paused is None:
            self._show(pages.STEP, partial(self._intro, problem), go=self._begin)
        else:
            self._offer_to_resume(paused)

    @property
    def target(self) -> int | None:
        """The cell or the command that is asked for at this moment, which a simulated person then gives."""
        return None

    @property
    def prompt(self) -> Prompt | None:
        """What is shown around the board while `method` runs."""
        return None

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

    @abstractmethod
    def _intro(self, problem: str) -> Page: ...

    @abstractmethod
    def _next_step(self) -> None:
        """Go on from the runs made so far, which may be those of a paused calibration."""

    @property
    def _run_path(self) -> Path:
        assert self._folder is not None
        return self._folder.run_path(len(self._runs) + 1)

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
                self._next_step() if self._quick else self._fit()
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

    def _record(self, run: Recorder, page: Callable[[], Page], news: Callable[[], object] = lambda: None) -> None:
        """The page is made anew at each trial, and whenever the `news` changes."""

        def done(recording: Recording) -> None:
            self._runs.append(recording)
            self._next_step()

        def watch(now: float) -> None:
            self._refresh((run.trial, news()))
            if run.finished:
                self._wait_for(self._stage.worker, run.finish, done)

        self.method = run
        self._show(pages.RUN, page, watch)

    def _reject(self, page: Callable[[], Page]) -> None:
        assert self._folder is not None
        self._stage.training_worker.submit(self._folder.reject)
        self._show(pages.STEP, page, other=self._begin)

    def _accept(self, last_page: Callable[[], Page] | None) -> None:
        def accepted(calibration: Trained) -> None:
            self.accepted = calibration
            if last_page is None:
                self._stage.book.close(*pages.PAGES)
                self._stage.notices.tell(tr("The new calibration is in use."))
            else:
                self._show(pages.STEP, last_page)

        folder = self._folder
        assert folder is not None
        self._wait_for(self._stage.training_worker, lambda: self._load(folder.accept()), accepted)


def _nothing(*_: Any) -> None:
    pass
