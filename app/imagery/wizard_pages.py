"""What the person and the therapist read during a calibration of imagined movements."""

from dataclasses import replace

from app.brain.wizard_pages import OTHER_INPUTS, STEP_ACTION, TEST, again, go, leave, pause, simulation_ready, step
from app.i18n import tr
from app.imagery.figures import Confusion, HeatMaps, Table, movement_name
from app.imagery.outcome import Outcome, is_strong
from app.imagery.runs import instructions
from app.pages.model import Action, Cell, Page, Panel
from bci.motor.assessment import Assessment
from bci.motor.maps import EDGES, Maps
from bci.motor.movements import LABELS
from bci.signals import Floats

# Of the calibration, the share that tense muscles may spoil without a word being said.
_MOST_TENSE = 0.1


def intro(problem: str, quick: bool) -> Page:
    if quick:
        text = f"{instructions()} {tr('Here a simulated person does that for you, for two minutes.')}"
    else:
        text = tr(
            "The wizard checks the cap, records a quiet minute, and then makes three to eight runs of three minutes. "
            "Back pauses it at any time. An earlier calibration stays in use until you accept this one."
        )
    return step(f"{problem}\n{text}", leave(tr("Not now")), go(tr("Start")))


def before_run(number: int, most: int, covered: bool) -> Page:
    lines = [tr("Run {number} of at most {most}.", number=number, most=most), instructions()]
    if not covered:
        lines.append(tr("This is unlikely to work without electrodes near C3 and C4."))
    return step("\n".join(lines), pause(), go(tr("Start")))


def verdict(assessment: Assessment) -> str:
    if assessment.skill.above_chance:
        names = ", ".join(map(movement_name, assessment.model.commands))
        return tr("These can be told apart: {movements}.", movements=names)
    if assessment.significant:
        return tr("The result is above chance, but too weak to select with.")
    return tr("The result is at chance: no two movements could be told apart.")


def result(outcome: Outcome, score: str, more_runs: bool) -> Page:
    assessment, advice = outcome.assessment, outcome.advice
    figures = tr(
        "On unseen trials: {percent}% right, kappa {kappa}, {bits} bits each.",
        percent=round(100 * assessment.accuracy),
        kappa=f"{assessment.kappa:.2f}",
        bits=f"{assessment.bits:.2f}",
    )
    lines, cells = [verdict(assessment), figures], [Cell(tr("Maps"), Action(STEP_ACTION, "maps"), "chart-box-outline")]
    if more_runs:
        cells.append(Cell(tr("One more run"), Action(STEP_ACTION, "more"), "plus"))
    if advice is None:
        lines.append(tr("Many people cannot use this input. More runs sometimes help; another input may suit better."))
        cells += [again(), _other_inputs()]
    else:
        false = f"{assessment.skill.false_per_minute:.1f}"
        lines += [tr("At rest: {count} false commands a minute.", count=false), advice.words()]
        if not is_strong(assessment.skill):
            lines.append(tr("Commands come slowly: do not rely on them for the alarm."))
        cells += [Cell(tr("Practice"), TEST, "star-outline"), again(), go(tr("Use it"))]
    if assessment.tense > _MOST_TENSE:
        lines.append(tr("Tense muscles spoilt {percent}% of the time.", percent=round(100 * assessment.tense)))
    figure = Confusion(assessment.model.commands, _table(assessment.counts))
    return replace(step("\n".join([*lines, score]), *cells), panel=Panel.FIGURE, figure=figure)


def maps(found: Maps) -> Page:
    movements = tuple(movement for movement, label in enumerate(LABELS) if label in found.by_label)
    tables = tuple(_table(found.by_label[LABELS[movement]]) for movement in movements)
    figure = HeatMaps(movements, found.electrodes, (EDGES[0], EDGES[-1]), tables)
    text = tr("r² against rest. Blue is a weaker rhythm: expect it at C4 for the left hand, and at C3 for the right.")
    return replace(step(text, go(tr("Continue"))), panel=Panel.FIGURE, figure=figure)


def failed(reason: str) -> Page:
    return step(f"{reason}\n{tr('This calibration will not be used.')}", leave(tr("Not now")), again(), _other_inputs())


def quick_end() -> Page:
    return simulation_ready(tr("The new calibration is in use."))


def _other_inputs() -> Cell:
    return Cell(tr("Try other inputs"), OTHER_INPUTS, "swap-horizontal")


def _table(values: Floats) -> Table:
    return tuple(map(tuple, values.tolist()))
