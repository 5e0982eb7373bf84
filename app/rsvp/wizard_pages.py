"""What the person and the therapist read during a calibration of RSVP."""

from app.brain.wizard_pages import OTHER, OTHER_INPUTS, TEST, again, go, leave, simulation_ready, step
from app.i18n import tr
from app.p300.speed import letters_per_minute
from app.p300.wizard_pages import with_curves
from app.pages.model import Cell, Page, Tone
from bci.erp.training import Assessment
from input_devices.methods.flasher import FlashStyle

LEAST_AUC = 0.7


def task() -> str:
    return tr("A letter is shown first. Keep your eyes on that place, and count each time that it comes back.")


def intro(problem: str, quick: bool) -> Page:
    if quick:
        plan = tr("Here a simulated person does that for you, for about two minutes.")
    else:
        plan = tr("The wizard checks the cap, records a quiet minute, and makes short runs: 8 to 14 minutes in all.")
    return step(f"{problem}\n{task()} {plan}", leave(tr("Not now")), go(tr("Start")))


def quick_result(assessment: Assessment, style: FlashStyle) -> Page:
    return simulation_ready(_promise(assessment, style))


def result(assessment: Assessment, style: FlashStyle, tested: str) -> Page:
    cells = Cell(tr("Short test"), TEST, "flask-outline"), again(), go(tr("Use it"))
    return with_curves(step(f"{_promise(assessment, style)}\n{tested}", *cells), assessment)


def once_more(assessment: Assessment) -> Page:
    advice = tr("Check the cap, and that the person can see the letters and is not tired. Slower symbols may help.")
    repeat = Cell(tr("Try once more"), OTHER, "restart", Tone.GO)
    return with_curves(step(f"{_score(assessment)}\n{advice}", leave(tr("Not now")), repeat), assessment)


def will_not_work(assessment: Assessment) -> Page:
    verdict = tr("That was the second try: RSVP will not work for this person today. Another input may.")
    others = Cell(tr("Try the other inputs"), OTHER_INPUTS, "format-list-checks", Tone.GO)
    return with_curves(step(f"{_score(assessment)}\n{verdict}", leave(tr("Not now")), others), assessment)


def _score(assessment: Assessment) -> str:
    # Rounded down, so that a miss never reads as the mark itself.
    auc = f"{assessment.auc * 100 // 1 / 100:.2f}"
    return tr(
        "The response scores {auc} (AUC): 0.50 is chance, and {least} is needed.", auc=auc, least=f"{LEAST_AUC:.2f}"
    )


def _promise(assessment: Assessment, style: FlashStyle) -> str:
    letters = round(letters_per_minute(assessment.auc, style))
    return f"{_score(assessment)}\n{tr('Expect up to {letters} letters a minute, with prediction.', letters=letters)}"
