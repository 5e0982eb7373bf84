"""The calibration of the patches: the screen's refresh, a sweep of frequencies, and a validation of the best."""

from collections.abc import Sequence
from functools import cached_property, partial

from app.brain.commands import CommandCalibration
from app.brain.wizard import Wizard
from app.brain.wizard_pages import STEP, simulation_ready
from app.narrowing.advice import Recommendation, recommend
from app.pages.model import Page
from app.profile.settings import Settings
from app.ssvep import wizard_pages as pages
from app.ssvep.patches import Patches, ScreenReport, patches
from app.ssvep.runs import LookPlan, LookRun
from app.ssvep.timing import USUAL_REFRESH
from bci.recordings import Recording
from bci.ssvep import frequencies
from bci.ssvep.validation import Validation, strengths, validate

# The first run is the sweep. The model learns from the others.
FULL_PLAN = (LookPlan(4, cue=1.5, look=4.0, sweep=True), LookPlan(4), LookPlan(4))
QUICK_PLAN = (LookPlan(2, cue=0.25, look=2.5, sweep=True), LookPlan(3, cue=0.5, look=3.0))
# With no word from a window by then, the screen is taken for a usual one.
_MEASURING_SECONDS = 6.0


def judge(runs: Sequence[Recording], settings: Settings) -> tuple[Validation, Recommendation | None]:
    """No recommendation for a result that is not above chance. Runs on a worker."""
    validation = validate(runs)
    skill = validation.skill
    if not skill.above_chance:
        return validation, None
    return validation, recommend(skill.confusion, skill.seconds + settings.narrowing.pause_seconds, settings.language)


class FlickerWizard(Wizard[CommandCalibration]):
    _measuring = False

    @cached_property
    def screen(self) -> ScreenReport:
        return ScreenReport()

    @property
    def prompt(self) -> Patches | None:
        if isinstance(self.method, LookRun):
            return self.method.prompt(self.screen)
        # Only a window with a patch in it measures the screen.
        return patches(self._stage.settings.ssvep, [0], [0.0], self.screen) if self._measuring else None

    @property
    def _plan(self) -> tuple[LookPlan, ...]:
        return QUICK_PLAN if self._quick else FULL_PLAN

    def _intro(self, problem: str) -> Page:
        return pages.intro(problem, self._quick)

    def _next_step(self) -> None:
        stage, runs = self._stage, list(self._runs)
        if not runs:
            self._measure_the_screen()
        elif len(runs) == 1:
            most = stage.settings.ssvep.patches
            self._wait_for(stage.training_worker, lambda: frequencies.best(strengths(runs[0]), most), self._offer_run)
        elif len(runs) < len(self._plan):
            self._offer_run(runs[-1].frequencies)
        else:
            self._wait_for(stage.training_worker, partial(judge, runs[1:], stage.settings), self._judged)

    def _measure_the_screen(self) -> None:
        def watch(now: float) -> None:
            if self.screen.refresh is not None or now - self._shown_at > _MEASURING_SECONDS:
                self._measuring = False
                self._offer_sweep(self.screen.refresh or USUAL_REFRESH)

        self.screen, self._measuring = ScreenReport(), True
        self._show(STEP, pages.checking_the_screen, watch)

    def _offer_sweep(self, refresh: float) -> None:
        hertz = frequencies.candidates(refresh)
        if frequencies.best(dict.fromkeys(hertz, 1.0), most=2):
            self._offer(pages.before_sweep(refresh, self.screen.trouble), hertz)
        else:
            self._reject(partial(pages.slow_screen, refresh))

    def _offer_run(self, hertz: tuple[float, ...]) -> None:
        self._offer(pages.before_run(len(self._runs) + 1, len(self._plan)), hertz)

    def _offer(self, page: Page, hertz: tuple[float, ...]) -> None:
        def record() -> None:
            run = LookRun(self._stage, self._headset, self._run_path, self._plan[len(self._runs)], hertz)
            self._record(run, run.page)

        if self._quick:
            record()
        else:
            self._show(STEP, lambda: page, go=record)

    def _judged(self, found: tuple[Validation, Recommendation | None]) -> None:
        (validation, advice), settings, trouble = found, self._stage.settings.ssvep, self.screen.trouble
        if advice is None:
            self._reject(partial(pages.failed, validation, settings, trouble))
        elif self._quick:
            self._accept(lambda: simulation_ready(f"{pages.findings(validation, settings)}\n{advice.words()}"))
        else:
            page = partial(pages.result, validation, settings, advice.words(), trouble)
            afresh = partial(self._ask_to_discard, partial(self._judged, found))
            self._show(STEP, page, go=partial(self._use, advice), other=afresh)

    def _use(self, advice: Recommendation) -> None:
        if not self._headset.source.simulated:
            self._stage.profile.settings.change(narrowing=advice.settings(self._stage.settings.narrowing))
        self._accept(None)
