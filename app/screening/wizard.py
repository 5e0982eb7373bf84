"""The screening, step by step: a short try of each input that the electrodes allow, and their ranking."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from app.brain import calibrations
from app.brain.probe import Finding, Probe
from app.brain.stage import Prompt, Stage
from app.brain.wizard import Wizard
from app.brain.wizard_pages import FIT, STEP, fit
from app.pages.model import Page
from app.screening import pages
from app.screening.pages import Outcome, Untried
from bci.errors import EegError
from bci.recordings import read_recording
from input_devices.sources.headset import Headset


@dataclass(frozen=True)
class _NoCalibration:
    baseline: None = None


class Screening(Wizard[_NoCalibration]):
    """Its recordings are kept, but no input runs on them: they are too short."""

    def __init__(self, stage: Stage, headset: Headset, root: Path, probes: Sequence[Probe]) -> None:
        self._waiting = list(probes)
        self._outcomes: list[Outcome] = []
        self._fitted = headset.source.simulated
        self._running: Probe | None = None
        super().__init__(stage, headset, root, lambda _: _NoCalibration(), quick=True, problem="")
        if not headset.source.simulated and (paused := calibrations.unfinished(root)) is not None:
            self._show(STEP, pages.resume, go=partial(self._resume, paused), other=self._begin)

    @property
    def target(self) -> int | None:
        return None if self._running is None else self._running.pretend()

    @property
    def prompt(self) -> Prompt | None:
        return None if self._running is None or self.method is None else self._running.prompt()

    def tick(self, now: float) -> bool:
        probe = self._running
        withdrawn = self.method is not None and probe is not None and self._lacks_consent(probe)
        return not withdrawn and super().tick(now)

    @property
    def _run_path(self) -> Path:
        """Each try has its own number, by which a screening that was interrupted finds those that are done."""
        assert self._folder is not None
        return self._folder.run_path(len(self._outcomes) + 1)

    def _intro(self, problem: str) -> Page:
        return pages.intro(self._headset.source.simulated)

    def _next_step(self) -> None:
        if not self._fitted:
            self._fitted = True
            self._show(FIT, fit, go=self._next_step)
        elif not self._waiting:
            self._conclude()
        elif self._run_path.exists():
            self._wait_for(self._stage.training_worker, partial(_judge, self._waiting[0], self._run_path), self._note)
        elif self._waiting[0].fits(self._headset.source.channels):
            self._offer(self._waiting[0])
        else:
            self._note(Untried.NO_ELECTRODES)

    def _note(self, finding: Finding | Untried) -> None:
        self._outcomes.append(Outcome(self._waiting.pop(0).title(), finding))
        self._running = None
        self._next_step()

    def _offer(self, probe: Probe) -> None:
        skip = partial(self._note, Untried.SKIPPED)

        def allow() -> None:
            self._stage.profile.settings.change(**{probe.consent: True})
            self._offer(probe)

        if self._lacks_consent(probe):
            self._show(STEP, partial(pages.consent, probe), go=allow, other=skip)
        else:
            self._show(STEP, partial(pages.before, probe), go=partial(self._try, probe), other=skip)

    def _lacks_consent(self, probe: Probe) -> bool:
        return bool(probe.consent) and not getattr(self._stage.settings, probe.consent)

    def _try(self, probe: Probe) -> None:
        run, self._running = probe.start(self._headset, self._run_path), probe
        self._record(run, probe.page, probe.page)

    def _conclude(self) -> None:
        assert self._folder is not None
        if self._folder.path.exists():
            self._stage.training_worker.submit(self._folder.accept)
        self._show(STEP, partial(pages.ranking, self._outcomes, self._headset.source.simulated))


def _judge(probe: Probe, path: Path) -> Finding | Untried:
    """One spoilt recording must not cost the person the other tries."""
    try:
        return probe.judge(read_recording(path))
    except EegError:
        return Untried.SPOILT
