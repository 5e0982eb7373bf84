"""A short try of the P300 grid, for the screening."""

from collections.abc import Sequence
from pathlib import Path

from app.brain import probe
from app.i18n import tr
from app.p300 import wizard_pages as pages
from app.p300.speed import letters_per_minute
from app.p300.wizard import flash_style
from app.pages.model import Page
from bci.erp.training import Assessment, Verdict, assess
from bci.recordings import Recording
from input_devices.methods.calibration import CuedRun, RunPlan
from input_devices.methods.flasher import FlashStyle
from input_devices.sources.headset import Headset

# How the names begin of the electrodes over the top and the back of the head, and behind the ears.
_OVER_THE_RESPONSE = ("c", "p", "o", "fz", "fc", "tp")


class Probe(probe.Probe):
    consent = "flashing_allowed"
    _plan = RunPlan(6, 8, 6)
    _run: CuedRun

    def title(self) -> str:
        return tr("P300 grid")

    def instructions(self) -> str:
        return pages.task()

    def fits(self, channels: Sequence[str]) -> bool:
        return any(name.casefold().startswith(_OVER_THE_RESPONSE) for name in channels)

    def start(self, headset: Headset, path: Path) -> CuedRun:
        self._run = CuedRun(headset, path, self._stage.worker, self._plan, self._style, self._stage.chance)
        return self._run

    def page(self) -> Page:
        return pages.run(self._plan, self._run.target, self._run.trial)

    def pretend(self) -> int | None:
        return self._run.target

    def judge(self, recording: Recording) -> probe.Finding:
        assessment = assess([recording])
        speed = letters_per_minute(assessment.auc, self._style) if self._is_usable(assessment) else 0.0
        return probe.Finding(speed, f"AUC {assessment.auc:.2f}")

    @property
    def _style(self) -> FlashStyle:
        return flash_style(self._stage.settings)

    def _is_usable(self, assessment: Assessment) -> bool:
        return assessment.verdict is not Verdict.UNUSABLE
