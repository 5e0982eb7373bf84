"""Which cell on screen leads to an action, through the sheets and groups of any grid."""

from app.pages.book import BACK
from app.pages.model import OPEN_MENU, UNDO, Action, Cell, Page
from app.pages.overflow import visible
from app.pages.screen import Screen

CLOSE_MENU = Action("close_menu")


def cell_towards(wanted: Action, screen: Screen, page: Page, slots: int, path: tuple[int, ...]) -> Cell | None:
    """`page` is the one that is open, also while the controls of a small grid cover it."""
    shown = {placed.cell.action: placed.cell for placed in screen.cells}
    if wanted in shown:
        return shown[wanted]
    if wanted in (BACK, UNDO):
        return shown.get(OPEN_MENU)
    if all(cell.action != wanted for cell in (*page.cells, *page.tools, *page.suggestions)):
        return None
    if page.grouped and not _holds(wanted, page, slots, path):
        return cell_towards(BACK, screen, page, slots, path)
    if CLOSE_MENU in shown:
        return shown[CLOSE_MENU]
    for action, cell in shown.items():
        if action is not None and (action.name == "turn" or _enters(action, wanted, page, slots, path)):
            return cell
    return None


def _holds(wanted: Action, page: Page, slots: int, path: tuple[int, ...]) -> bool:
    level = visible(page, slots, 0, path)
    actions = [cell.action for cell in (*level.cells, *level.tools) if cell.action is not None]
    return wanted in actions or any(_enters(action, wanted, page, slots, path) for action in actions)


def _enters(action: Action, wanted: Action, page: Page, slots: int, path: tuple[int, ...]) -> bool:
    return action.name == "enter_group" and _holds(wanted, page, slots, (*path, int(action.argument)))
