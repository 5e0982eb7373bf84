"""The home menu."""

from app.i18n import tr
from app.pages.boards import BOARD
from app.pages.book import MENU, Book
from app.pages.home_control import ROOMS
from app.pages.keyboard import KEYBOARD
from app.pages.model import Cell, Page, Tone, link
from app.pages.rest import NIGHT, REST


def add_menu(book: Book) -> None:
    book.add_page(MENU, lambda _: _menu_page())


def _menu_page() -> Page:
    entries = (
        (tr("Keyboard"), link(KEYBOARD), "keyboard-outline", tr("Write and speak")),
        (tr("Yes / no"), link(BOARD, "yes_no"), "thumbs-up-down-outline", tr("Answer quickly")),
        (tr("Phrases"), link(BOARD, "phrases"), "message-text-outline", tr("Needs and feelings")),
        (tr("My rooms"), link(ROOMS), "home-lightbulb-outline", tr("Lights, bed, TV")),
        (tr("Rest"), link(REST), "pause-circle-outline", tr("Pause the aid")),
        (tr("Night"), link(REST, NIGHT), "weather-night", tr("Rest with a dark screen")),
    )
    cells = tuple(Cell(label, action, icon, Tone.LINK, detail) for label, action, icon, detail in entries)
    return Page(tr("Home"), cells)
