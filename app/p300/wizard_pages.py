"""What the person and the therapist read during a calibration of the P300 grid."""

from dataclasses import replace

from app.brain.wizard_pages import STEP_ACTION, TEST, again, go, leave, pause, simulation_ready, step
from app.i18n import tr
from app.pages.matrix import matrix_page
from app.pages.model import Cell, Curves, Page, Panel
from bci.erp.training import Assessment, Verdict
from input_devices.methods.calibration import RunPlan
from input_devices.methods.flasher import RESPONSE_SECONDS, FlashStyle

# With word prediction, as measured by the copy-typing benchmark, corrections included.
_LETTERS_A_SELECTION = 2.1


def quick_intro(problem: str) -> Page:
    text = tr(
        "The aid first learns what the brain’s response looks like, which takes about two minutes. A letter is "
        "marked: keep looking at it, and count its flashes in your head. Here a simulated person does that for you."
    )
    return step(f"{problem}\n{text}", leave(tr("Not now")), go(tr("Start")))


def intro(problem: str) -> Page:
    text = tr(
        "The wizard checks the cap, records a quiet minute, and then makes short runs until it has learned enough: "
        "7 to 20 minutes. Back pauses it at any time. An earlier calibration stays in use until you accept this one."
    )
    return step(f"{problem}\n{text}", leave(tr("Not now")), go(tr("Start")))


def task() -> str:
    return tr("A letter is marked: keep looking at it, and count its flashes in your head.")


def before_run(plan: RunPlan, what: str, number: int, most: int) -> Page:
    if not plan.attended:
        what = tr("This time ignore the flashes: listen to someone, or think of something else.")
    return step(f"{tr('Run {number} of at most {most}.', number=number, most=most)}\n{what}", pause(), go(tr("Start")))


def run(plan: RunPlan, target: int | None, trial: int) -> Page:
    caption = tr("Ignore the flashes") if not plan.attended else ""
    if target is not None:
        letter = plan.labels[target]
        caption = tr(
            "Count the flashes of {letter}  ({number} of {count})", letter=letter, number=trial + 1, count=plan.trials
        )
    return matrix_page(tr("Calibration"), caption, plan.labels, plan.side, STEP_ACTION)


def quick_result(assessment: Assessment, style: FlashStyle) -> Page:
    pace = tr("A selection should take about {seconds} seconds.", seconds=round(_seconds(assessment, style)))
    return simulation_ready(f"{_verdict(assessment)} {pace}")


def result(assessment: Assessment, style: FlashStyle, tested: str) -> Page:
    selections = 60 / _seconds(assessment, style)
    lines = [
        _verdict(assessment),
        tr("Cross-validated accuracy: {percent}%.", percent=round(100 * assessment.accuracy)),
        tr(
            "Expect about {selections} selections a minute, or {letters} letters with prediction.",
            selections=round(selections),
            letters=round(selections * _LETTERS_A_SELECTION),
        ),
    ]
    if assessment.spare_channels:
        lines.append(
            tr("These electrodes could be left off: {channels}.", channels=", ".join(assessment.spare_channels))
        )
    cells = Cell(tr("Short test"), TEST, "flask-outline"), again(), go(tr("Use it"))
    return with_curves(step("\n".join([*lines, tested]), *cells), assessment)


def failed(assessment: Assessment, quick: bool) -> Page:
    text = tr(
        "No clear response was found: this will not work today, and the calibration will not be used. Check the cap, "
        "and that the person can see the letters and is not tired; then try again."
    )
    page = step(text, leave(tr("Not now")), again())
    return page if quick else with_curves(page, assessment)


def test_outcome(right: int, wrong: int, trials: int) -> str:
    return tr("Test: {right} right and {wrong} wrong, of {count}.", right=right, wrong=wrong, count=trials)


def _verdict(assessment: Assessment) -> str:
    if assessment.verdict is Verdict.GOOD:
        return tr("The calibration went well: the response is clear.")
    return tr("The response is weak but usable. Fewer, larger cells will help, and another try may do better.")


def _seconds(assessment: Assessment, style: FlashStyle) -> float:
    return (assessment.flashes_per_selection or 0) * style.interval + RESPONSE_SECONDS + style.pause


def with_curves(page: Page, assessment: Assessment) -> Page:
    waves = assessment.waveforms
    if waves is None:
        return page
    curves = Curves(waves.channel, tuple(waves.times), tuple(waves.target), tuple(waves.other))
    return replace(page, panel=Panel.RESULT, curves=curves)
