"""What the person and the therapist read during the screening."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum

from app.brain.inputs import consent_page
from app.brain.probe import Finding, Probe
from app.brain.wizard_pages import GO, OTHER, again, go, leave, step
from app.i18n import later, tr
from app.pages.book import BACK
from app.pages.model import Cell, Page, Panel, Tone


class Untried(Enum):
    NO_ELECTRODES = later("the headset lacks the electrodes for it")
    SKIPPED = later("skipped")
    SPOILT = later("the recording could not be judged")


@dataclass(frozen=True)
class Outcome:
    title: str
    finding: Finding | Untried

    @property
    def speed(self) -> float:
        return self.finding.letters_per_minute if isinstance(self.finding, Finding) else -1.0


def intro(simulated: bool) -> Page:
    text = tr(
        "Each input that the electrodes allow is tried for two or three minutes, and then they are ranked by speed. "
        "You can rest before each, or skip it. No setting of the input is changed."
    )
    pretence = tr("Here a simulated person takes your place.") if simulated else ""
    return _step(f"{text} {pretence}", leave(tr("Not now")), go(tr("Start")))


def resume() -> Page:
    text = tr("A screening was interrupted. Resume keeps the tries that were finished.")
    return _step(text, leave(tr("Not now")), again(), go(tr("Resume")))


def consent(probe: Probe) -> Page:
    warning = consent_page(GO, probe.consent)
    return replace(warning, cells=(replace(warning.cells[0], action=OTHER), *warning.cells[1:]))


def before(probe: Probe) -> Page:
    return _step(f"{probe.title()}\n{probe.instructions()}", Cell(tr("Skip"), OTHER, "skip-next"), go(tr("Start")))


def ranking(outcomes: Sequence[Outcome], simulated: bool) -> Page:
    ranked = sorted(outcomes, key=lambda outcome: -outcome.speed)
    if ranked[0].speed > 0:
        advice = tr("These are rough figures from one short try. Calibrate the best one from the caregiver’s panel.")
    elif ranked[0].speed == 0:
        advice = tr("None was above chance today. Check the cap, and try again when the person is rested.")
    else:
        advice = tr("Nothing was tried.")
    whose = tr("The figures are those of a simulated person.") if simulated else ""
    done = Cell(tr("Done"), BACK, "check", Tone.GO)
    text = "\n".join([*map(_line, ranked), f"{advice} {whose}".strip()])
    return Page(tr("Screening"), tools=(done,), panel=Panel.TEXT, text=text, asking=True)


def _line(outcome: Outcome) -> str:
    finding, title = outcome.finding, outcome.title
    if isinstance(finding, Untried):
        return f"{title}: {tr(finding.value)}"
    if finding.letters_per_minute <= 0:
        return f"{title}: {tr('not above chance')}"
    speed = tr("about {letters} letters a minute", letters=f"{finding.letters_per_minute:.1f}")
    return f"{title} ({finding.detail}): {speed}" if finding.detail else f"{title}: {speed}"


def _step(text: str, *cells: Cell) -> Page:
    return replace(step(text, *cells), title=tr("Screening"))
