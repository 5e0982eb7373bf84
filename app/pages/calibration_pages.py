"""What the person reads before, during and after a P300 calibration."""

from collections.abc import Sequence

from app.i18n import tr
from app.pages.book import BACK, question
from app.pages.matrix import matrix_page
from app.pages.model import Action, Cell, Page, Panel, Tone

CALIBRATE = Action("calibrate")


def intro(problem: str) -> Page:
    text = tr(
        "The aid first learns what the brain’s response looks like, which takes about two minutes. A letter is "
        "marked: keep looking at it, and count its flashes in your head. Here a simulated person does that for you."
    )
    return question(tr("Calibration"), f"{problem}\n{text}".strip(), tr("Not now"), tr("Start"), CALIBRATE)


def run(labels: Sequence[str], columns: int, target: int, trial: int, trials: int) -> Page:
    caption = tr(
        "Count the flashes of {letter}  ({number} of {count})",
        letter=labels[target],
        number=min(trial + 1, trials),
        count=trials,
    )
    return matrix_page(tr("Calibration"), caption, labels, columns, CALIBRATE.name)


def waiting() -> Page:
    return Page(tr("Calibration"), panel=Panel.TEXT, text=tr("Working out the result…"))


def succeeded(well: bool, seconds_a_selection: float) -> Page:
    verdict = (
        tr("The calibration went well: the response is clear.")
        if well
        else tr("The calibration can be used, but the response is weak. Another try may do better.")
    )
    pace = tr("A selection should take about {seconds} seconds.", seconds=round(seconds_a_selection))
    how = tr("The simulated person looks at the cell under the mouse. Move the mouse off the cells to rest.")
    return _result(f"{verdict} {pace}\n{how}", Cell(tr("Continue"), BACK, "check", Tone.GO))


def failed() -> Page:
    text = tr("No clear response was found, so this calibration will not be used. Rest a little, then try again.")
    return _result(text, Cell(tr("Not now"), BACK, "close", Tone.STOP))


def _result(text: str, leave: Cell) -> Page:
    again = Cell(tr("Calibrate again"), CALIBRATE, "restart")
    return Page(tr("Calibration"), (leave, again), panel=Panel.TEXT, text=text)
