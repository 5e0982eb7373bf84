"""Pages of ready phrases, from the Open Board Format files that ship in resources/boards."""

import json
from functools import cache
from typing import Any

from app.pages.book import Book
from app.pages.model import Action, Cell, Page, Tone, link
from app.profile.settings import Settings
from app.profile.stored_file import StoredFile
from resources import RESOURCES

BOARD = "board"


def add_boards(book: Book, settings: StoredFile[Settings]) -> None:
    book.add_page(BOARD, lambda name: _board_page(settings.value.language, name))


@cache
def _board_page(language: str, name: str) -> Page:
    board = json.loads((RESOURCES / "boards" / language / f"{name}.obf").read_bytes())
    buttons = {button["id"]: button for button in board["buttons"]}
    ordered = [buttons[place] for row in board["grid"]["order"] for place in row if place is not None]
    cells = tuple(_cell(button) for button in ordered if not button.get("ext_stillvoice_tool"))
    tools = tuple(_cell(button) for button in ordered if button.get("ext_stillvoice_tool"))
    return Page(board["name"], cells, tools)


def _cell(button: dict[str, Any]) -> Cell:
    label, icon = button["label"], button["ext_stillvoice_icon"]
    if "load_board" in button:
        return Cell(label, link(BOARD, button["load_board"]["id"]), icon, Tone.LINK)
    tone = Tone[button.get("ext_stillvoice_tone", "plain").upper()]
    return Cell(label, Action("say", button.get("vocalization", label)), icon, tone)
