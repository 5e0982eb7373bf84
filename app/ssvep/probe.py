"""A short try of three patches, for the screening."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from app.brain import probe
from app.i18n import tr
from app.pages.model import Page
from app.ssvep.patches import Patches, ScreenReport
from app.ssvep.runs import LookPlan, LookRun
from app.ssvep.timing import USUAL_REFRESH
from app.ssvep.wizard import judge
from bci.acquisition.simulated import Activity
from bci.recordings import Recording
from bci.ssvep.simulated import Gaze
from bci.ssvep.tones import sees_the_back
from input_devices.sources.headset import Headset

# There is no time for a sweep. These are even on most screens, and the frames approximate them on the others.
_HERTZ = tuple(round(USUAL_REFRESH / frames, 3) for frames in (5, 4, 7))
_PLAN = LookPlan(5, cue=1.75)


class Probe(probe.Probe):
    consent = "flicker_allowed"
    _run: LookRun
    _gaze: Gaze | None = None

    def title(self) -> str:
        return "SSVEP"

    def instructions(self) -> str:
        return tr("All the patches will flicker. Look at the middle of the framed one, or at the cross when it shows.")

    def fits(self, channels: Sequence[str]) -> bool:
        return sees_the_back(channels)

    def activities(self, channels: Sequence[str], seed: int) -> tuple[Activity, ...]:
        self._gaze = Gaze(channels)
        return (self._gaze,)

    def start(self, headset: Headset, path: Path) -> LookRun:
        self._run = LookRun(self._stage, headset, path, _PLAN, _HERTZ)
        return self._run

    def page(self) -> Page:
        return replace(self._run.page(), title=self.title())

    def prompt(self) -> Patches:
        return self._run.prompt(self._screen)

    def pretend(self) -> None:
        if self._gaze is not None:
            self._gaze.see(self.prompt().hertz, self._run.looked_at)

    def judge(self, recording: Recording) -> probe.Finding:
        _, advice = judge([recording], self._stage.settings)
        if advice is None:
            return probe.Finding(0.0)
        return probe.Finding(advice.letters_per_minute, tr("{count} patches", count=advice.commands))

    @cached_property
    def _screen(self) -> ScreenReport:
        return ScreenReport()
