"""Pages of ready phrases, from the Open Board Format files that ship in resources/boards."""

import json
from functools import cache
from typing import Any

from app.pages.book import Book
from app.pages.model import Action, Cell, Page, Tone, link
from app.profile.settings import Settings
from app.profile.stored_file import StoredFile
from prediction.text import tidy
from resources import RESOURCES

BOARD = "board"
YES_NO = "yes_no"


def add_boards(book: Book, settings: StoredFile[Settings]) -> None:
    book.add_page(BOARD, lambda name: _board_page(settings.value.language, name))


@cache
def _board_page(language: str, name: str) -> Page:
    board = json.loads((RESOURCES / "boards" / language / f"{name}.obf").read_bytes())
    buttons = {button["id"]: button for button in board["buttons"]}
    ordered = [buttons[place] for row in board["grid"]["order"] for place in row if place is not None]
    cells = tuple(_cell(button) for button in ordered if not button.get("ext_stillvoice_tool"))
    tools = tuple(_cell(button) for button in ordered if button.get("ext_stillvoice_tool"))
    # An answer must never be easier to give because it was given before.
    return Page(board["name"], cells, tools, habitual=name != YES_NO)


@cache
def ready_phrases(language: str) -> tuple[str, ...]:
    pages = [_board_page(language, path.stem) for path in sorted((RESOURCES / "boards" / language).glob("*.obf"))]
    actions = [cell.action for page in pages for cell in page.cells + page.tools]
    return tuple(tidy(action.argument) for action in actions if action is not None and action.name == "say")


def _cell(button: dict[str, Any]) -> Cell:
    label, icon = button["label"], button["ext_stillvoice_icon"]
    if "load_board" in button:
        return Cell(label, link(BOARD, button["load_board"]["id"]), icon, Tone.LINK)
    tone = Tone[button.get("ext_stillvoice_tone", "plain").upper()]
    return Cell(label, Action("say", button.get("vocalization", label)), icon, tone)
