"""P300 on the simulated headset: a guided calibration, then live selection."""

from concurrent.futures import Future
from datetime import datetime
from functools import partial
from pathlib import Path

from app.aid.flashing_inputs import Stage, Starter
from app.i18n import tr
from app.pages import calibration_pages as pages
from app.pages.model import Page
from bci.erp.training import Assessment, Model, Verdict, assess, train
from bci.errors import EegError
from bci.recordings import Recording, read_recording, write_recording
from input_devices.methods.calibration import LABELS, SIDE, TRIALS, CalibrationRun
from input_devices.methods.flasher import RESPONSE_SECONDS, FlashTiming
from input_devices.methods.flashing import Flashing
from input_devices.sources.simulated_eeg import SimulatedEeg

_INTRO, _RUN, _WAIT, _RESULT = "calibration_intro", "calibration_run", "calibration_wait", "calibration_result"
_SIMULATED_MAINS_HZ = 50


def prepare(folder: Path, recalibrate: bool) -> Starter:
    """Train on the latest calibration, if there is one. Runs on the worker."""
    saved = [] if recalibrate else sorted(folder.glob("*_eeg.edf"))
    try:
        model = train([read_recording(saved[-1])]) if saved else None
    except EegError as error:
        return partial(SimulatedInput, model=None, problem=error)
    return partial(SimulatedInput, model=model)


class SimulatedInput:
    pages = (_INTRO, _RUN, _WAIT, _RESULT)

    def __init__(self, stage: Stage, model: Model | None, problem: EegError | None = None) -> None:
        self._stage = stage
        self._run: CalibrationRun | None = None
        self._cued_trial = 0
        self._judging: Future[tuple[Assessment, Model | None]] | None = None
        self._live_timing: FlashTiming | None = None
        self._model = model
        book = stage.book
        book.add_page(_INTRO, lambda _: pages.intro(tr(problem.template, **problem.values) if problem else ""))
        book.add_page(_WAIT, lambda _: pages.waiting())
        book.add_action(pages.CALIBRATE.name, lambda _: self._calibrate())
        if model is None:
            book.open(_INTRO)

    def tick(self, now: float) -> bool:
        if self._model is None and self._stage.book.place.page not in self.pages:
            return False
        if self._run is not None:
            self._follow(self._run, now)
        elif self._judging is not None and self._judging.done():
            (assessment, self._model), self._judging = self._judging.result(), None
            self._stage.book.add_page(_RESULT, lambda _: self._result_page(assessment))
            self._show(_RESULT)
        if self._model is not None and self._live_timing != self._timing:
            self._go_live(self._model, now)
        return True

    @property
    def _timing(self) -> FlashTiming:
        settings = self._stage.profile.settings.value
        return FlashTiming(settings.flash_seconds, settings.flash_pause_seconds)

    def _show(self, page: str) -> None:
        self._stage.book.close(*self.pages)
        self._stage.book.open(page)

    def _calibrate(self) -> None:
        stage, now = self._stage, self._stage.clock()
        source = SimulatedEeg(lambda: run.target, now, stage.chance.getrandbits(32))
        run: CalibrationRun = CalibrationRun(source, self._timing, stage.worker, stage.chance)
        self._run, self._model, self._live_timing, self._cued_trial = run, None, None, 0
        stage.book.add_page(_RUN, lambda _: pages.run(LABELS, SIDE, run.target, run.trial, TRIALS))
        self._show(_RUN)
        stage.switchboard.set_guest(run, now)

    def _follow(self, run: CalibrationRun, now: float) -> None:
        stage = self._stage
        if run.finished:
            self._run = None
            stage.switchboard.set_guest(None, now)
            self._judging = stage.worker.submit(_judge_and_save, run, stage.profile.simulated_calibrations)
            self._show(_WAIT)
        elif run.trial != self._cued_trial:
            self._cued_trial, stage.book.stale = run.trial, True

    def _go_live(self, model: Model, now: float) -> None:
        stage, self._live_timing = self._stage, self._timing
        source = SimulatedEeg(stage.switchboard.cell_under_pointer, now, stage.chance.getrandbits(32))
        decoder = model.decoder(source.channels, source.rate)
        stage.switchboard.set_guest(Flashing(source, decoder, self._timing, stage.worker, stage.chance), now)
        stage.book.stale = True

    def _result_page(self, assessment: Assessment) -> Page:
        flashes, timing = assessment.flashes_per_selection, self._timing
        if assessment.verdict is Verdict.UNUSABLE or flashes is None:
            return pages.failed()
        seconds = flashes * timing.interval + RESPONSE_SECONDS + timing.pause
        return pages.succeeded(assessment.verdict is Verdict.GOOD, seconds)


def _judge_and_save(run: CalibrationRun, folder: Path) -> tuple[Assessment, Model | None]:
    name = f"simulated-{datetime.now():%Y%m%d-%H%M%S}_calibration-1"
    recording: Recording = run.recording(name, _SIMULATED_MAINS_HZ)
    assessment = assess([recording])
    usable = assessment.verdict is not Verdict.UNUSABLE
    # A failed calibration is kept too, but where it cannot replace one that works.
    write_recording(recording, (folder if usable else folder / "unusable") / f"{name}_eeg.edf")
    return assessment, train([recording]) if usable else None
