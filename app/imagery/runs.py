"""The cued runs of a calibration or a screening, and their page."""

import random

from app.brain.stage import Prompt
from app.i18n import tr
from app.imagery.figures import ICONS, REST_ICON, Cue, movement_name
from app.pages.model import Page, Panel
from bci.motor.movements import LABELS, PARADIGM
from input_devices.methods.recorder import CuedPeriods, Periods, Subject, Target

_EFFORT_SECONDS = 4.0


def shuffled(chance: random.Random, movements: int, each: int, rests: int, cue: float, pause: float) -> Periods:
    """So many trials of `each` of the first movements, and of rest, in random order."""
    kinds: list[Target] = ["idle", *range(movements)]
    targets = kinds[1:] * each + kinds[:1] * rests
    chance.shuffle(targets)
    return Periods(Subject(PARADIGM, LABELS[:movements]), tuple(targets), cue, _EFFORT_SECONDS, pause)


def instructions() -> str:
    return tr(
        "A picture shows a movement. While its ring is green, imagine making it again and again, and how it feels. "
        "Stay still, with the jaw loose."
    )


def cue_words(target: Target | None) -> str:
    return "" if target is None else tr("Relax") if target == "idle" else movement_name(target)


def run_page(title: str, run: CuedPeriods) -> Page:
    target, count = run.target, len(run.periods.targets)
    icon = "plus" if target is None else REST_ICON if target == "idle" else ICONS[target]
    caption = tr("Trial {number} of {count}", number=min(run.trial + 1, count), count=count)
    figure = Cue(icon, run.phase == "effort")
    return Page(title, panel=Panel.FIGURE, text=cue_words(target), figure=figure, caption=caption, watched=True)


def describe(movements: tuple[int, ...]) -> Prompt:
    return Prompt(tuple(map(movement_name, movements)), tuple(ICONS[movement] for movement in movements))
