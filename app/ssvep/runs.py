"""Runs in which the person is told where to look: the sweep, the validation and the screening's try."""

from dataclasses import dataclass, replace
from pathlib import Path

from app.brain.stage import Stage
from app.brain.wizard_pages import STEP_ACTION
from app.i18n import tr
from app.pages.model import Action, Cell, Page, Tone
from app.ssvep.patches import Patches, ScreenReport, patches
from input_devices.methods.recorder import CuedPeriods, Periods, Subject, Target
from input_devices.sources.headset import Headset


@dataclass(frozen=True)
class LookPlan:
    """Each round has a look at every frequency. A `sweep` shows them in turn on the first patch, with no rests."""

    rounds: int
    cue: float = 2.0
    look: float = 5.0
    sweep: bool = False


class LookRun(CuedPeriods):
    def __init__(self, stage: Stage, headset: Headset, path: Path, plan: LookPlan, hertz: tuple[float, ...]) -> None:
        each: list[Target] = [*range(len(hertz))] if plan.sweep else [*range(len(hertz)), "idle"]
        targets = tuple(target for _ in range(plan.rounds) for target in stage.chance.sample(each, len(each)))
        subject = Subject("ssvep", tuple(f"{rate:g} Hz" for rate in hertz), frequencies=hertz)
        super().__init__(headset, path, stage.worker, Periods(subject, targets, plan.cue, plan.look, rest=0.25))
        self._stage = stage
        self._sweep = plan.sweep

    @property
    def looked_at(self) -> float | None:
        """The frequency that the person should be looking at now."""
        return None if self.effort is None else self.periods.subject.frequencies[self.effort]

    def prompt(self, screen: ScreenReport) -> Patches:
        listening, hertz = self.phase == "effort", self.periods.subject.frequencies
        shown = [self.looked_at or 0.0] if self._sweep else [rate if listening else 0.0 for rate in hertz]
        prompt = patches(self._stage.settings.ssvep, range(len(shown)), shown, screen)
        return replace(prompt, listening=listening, cue=self._patch(self.target))

    def page(self) -> Page:
        count = len(self.periods.targets)
        trial = min(self.trial, count - 1)
        if (patch := self._patch(self.periods.targets[trial])) is None:
            # With a word beside it, the cross would be pushed towards the left patch.
            task, label, icon = tr("Look at the cross, and at no patch"), "+", ""
        else:
            prompt = self.prompt(ScreenReport())
            task, label, icon = tr("Look at the framed patch"), prompt.names[patch], prompt.icons[patch]
        caption = tr("{task}  ({number} of {count})", task=task, number=trial + 1, count=count)
        cell = Cell(label, Action(STEP_ACTION), icon, Tone.KEY)
        return Page(tr("Calibration"), shape=((cell,), ()), caption=caption, watched=True)

    def _patch(self, target: Target | None) -> int | None:
        if not isinstance(target, int):
            return None
        return 0 if self._sweep else target
