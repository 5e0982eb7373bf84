"""What the person and the therapist read during a calibration of the patches."""

from app.brain.wizard_pages import OTHER_INPUTS, again, go, leave, pause, step
from app.i18n import tr
from app.pages.model import Cell, Page
from app.ssvep.patches import spot_names
from app.ssvep.settings import SsvepSettings
from bci.ssvep.validation import Validation


def intro(problem: str, quick: bool) -> Page:
    if quick:
        text = tr(
            "The aid first finds the rates of flicker that the brain follows best, and then tries each patch, which "
            "takes under two minutes. Here a simulated person looks at the patches for you."
        )
    else:
        text = tr(
            "The wizard checks the cap, records a quiet minute, finds the best rates of flicker and tries each patch: "
            "about 10 minutes. Back pauses it at any time. An earlier calibration stays in use until you accept "
            "this one."
        )
    return step(f"{problem}\n{text}", leave(tr("Not now")), go(tr("Start")))


def checking_the_screen() -> Page:
    return step(tr("Measuring the screen…"), pause())


def slow_screen(refresh: float) -> Page:
    text = tr("This screen draws only {rate} times a second, too few for two patches.", rate=round(refresh))
    return step(text, leave(tr("Not now")), _other_inputs())


def before_sweep(refresh: float, trouble: str) -> Page:
    screen = trouble or tr("The screen draws {rate} times a second.", rate=round(refresh))
    task = tr("One patch will flicker at several rates. Keep looking at its middle.")
    return step(f"{screen}\n{task}", pause(), go(tr("Start")))


def before_run(number: int, most: int) -> Page:
    task = tr("All the patches will flicker. Look at the middle of the framed one, or at the cross when it shows.")
    return step(f"{tr('Run {number} of at most {most}.', number=number, most=most)}\n{task}", pause(), go(tr("Start")))


def findings(validation: Validation, settings: SsvepSettings) -> str:
    """A line for each patch."""
    lines, names = [], spot_names()
    for patch, hertz in enumerate(validation.model.tones.frequencies):
        line = tr(
            "{patch}, {hertz} Hz: {right} of {count} right.",
            patch=names[settings.spots[patch]],
            hertz=f"{hertz:.3g}",
            right=validation.right[patch],
            count=validation.trials[patch],
        )
        lines.append(line if patch in validation.commands else f"{line} {tr('It will not be used.')}")
    return "\n".join(lines)


def result(validation: Validation, settings: SsvepSettings, advice: str, trouble: str) -> Page:
    rests = tr("False commands at rest: {count} a minute.", count=f"{validation.skill.false_per_minute:.1f}")
    return step("\n".join([findings(validation, settings), rests, advice, trouble]), again(), go(tr("Use it")))


def failed(validation: Validation, settings: SsvepSettings, trouble: str) -> Page:
    text = tr(
        "Fewer than two patches were above chance, so this calibration will not be used. Check the electrodes at the "
        "back of the head, move the patches to where the person sees best, or try the other shape."
    )
    lines = [text, findings(validation, settings), trouble]
    return step("\n".join(lines), leave(tr("Not now")), again(), _other_inputs())


def _other_inputs() -> Cell:
    return Cell(tr("Try other inputs"), OTHER_INPUTS, "swap-horizontal")
