"""The pages that every calibration has."""

from app.i18n import tr
from app.pages.book import BACK
from app.pages.matrix import matrix_page
from app.pages.model import Action, Cell, Page, Panel, Tone

STEP, FIT, RUN = PAGES = ("calibration", "calibration_fit", "calibration_run")
STEP_ACTION = "calibration_step"
CALIBRATE_AGAIN = Action("calibrate_again")
# Starts the screening.
OTHER_INPUTS = Action("other_inputs")
GO, OTHER, TEST = (Action(STEP_ACTION, name) for name in ("go", "other", "test"))


def step(text: str, *cells: Cell) -> Page:
    return Page(tr("Calibration"), cells, panel=Panel.TEXT, text=text.strip(), asking=True)


def go(label: str) -> Cell:
    return Cell(label, GO, "check", Tone.GO)


def leave(label: str) -> Cell:
    return Cell(label, BACK, "close", Tone.STOP)


def pause() -> Cell:
    return Cell(tr("Pause"), BACK, "pause")


def again() -> Cell:
    return Cell(tr("Start afresh"), OTHER, "restart")


def resume() -> Page:
    text = tr("A calibration was paused. Go on with it only if the cap has not been taken off since.")
    return step(text, leave(tr("Not now")), again(), go(tr("Resume")))


def discard() -> Page:
    keep = Cell(tr("No, keep it"), OTHER, "close", Tone.STOP)
    return step(tr("Give up this calibration, and make a new one?"), keep, go(tr("Start afresh")))


def connecting(problem: str) -> Page:
    return step(f"{tr('Connecting to the headset…')}\n{problem}", pause())


def signal(title: str, *tools: Cell) -> Page:
    return Page(title, tools=tools, panel=Panel.SIGNAL, caption=tr("Adjust the cap until every electrode is green."))


def fit() -> Page:
    return signal(tr("Fit the cap"), go(tr("Continue")))


def baseline() -> Page:
    text = tr("Rest for one minute with your eyes open. Blinking is fine.")
    return matrix_page(tr("Calibration"), text, ["+"], 1, STEP_ACTION)


def waiting() -> Page:
    return step(tr("One moment…"))


def simulation_ready(text: str) -> Page:
    """The end of a quick calibration."""
    how = tr("The simulated person looks at the cell under the mouse. Move the mouse off the cells to rest.")
    cells = Cell(tr("Continue"), BACK, "check", Tone.GO), Cell(tr("Calibrate again"), CALIBRATE_AGAIN, "restart")
    return step(f"{text}\n{how}", *cells)
