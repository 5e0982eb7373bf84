"""The home menu."""

from collections.abc import Callable

from app.books.reader import BOOKS
from app.computer.computer import COMPUTER
from app.i18n import tr
from app.inputs.tuning import MY_INPUT
from app.learning.surroundings import shown_name
from app.pages.alarm import CALL
from app.pages.boards import BOARD, YES_NO
from app.pages.book import MENU, Book
from app.pages.company import COMPANY, SWITCH_PRIVATE
from app.pages.home_pages import ROOMS
from app.pages.keyboard import KEYBOARD
from app.pages.model import Cell, Page, Tone, link
from app.pages.my_voice import MY_VOICE
from app.pages.rest import NIGHT, REST
from app.profile.profile import Profile
from app.web.browser import WEB


def add_menu(book: Book, profile: Profile, mail: Callable[[], Cell], *passing: Callable[[], tuple[Cell, ...]]) -> None:
    """`passing` gives cells that come and go, such as the doorbell's. As tools, they move no other cell."""
    book.add_page(MENU, lambda _: _menu_page(profile, mail(), tuple(cell for cells in passing for cell in cells())))


def _menu_page(profile: Profile, mail: Cell, passing: tuple[Cell, ...]) -> Page:
    draft = profile.draft.value
    company = ", ".join(shown_name(name) for name in (draft.companion, draft.place) if name)
    entries = (
        (tr("Keyboard"), link(KEYBOARD), "keyboard-outline", tr("Write and speak")),
        (tr("Yes / no"), link(BOARD, YES_NO), "thumbs-up-down-outline", tr("Answer quickly")),
        (tr("Phrases"), link(BOARD, "phrases"), "message-text-outline", tr("Needs and feelings")),
        (tr("My rooms"), link(ROOMS), "home-lightbulb-outline", tr("Lights, bed, TV")),
        (tr("Call"), link(CALL), "bell-outline", tr("Come when you can")),
        (tr("Who and where"), link(COMPANY), "account-group-outline", company or tr("For better suggestions")),
        (tr("Rest"), link(REST), "pause-circle-outline", tr("Pause the aid")),
        (tr("Night"), link(REST, NIGHT), "weather-night", tr("Rest in the dark")),
        (tr("Computer"), link(COMPUTER), "monitor", tr("Use other programs")),
        (tr("Web"), link(WEB), "web", tr("Bookmarks and search")),
        (tr("Books"), link(BOOKS), "book-open-page-variant-outline", tr("Read or listen")),
        (tr("My input"), link(MY_INPUT), "tune-variant", tr("Speed and set-up")),
        (tr("My voice"), link(MY_VOICE), "account-voice", tr("Volume and speed")),
    )
    cells = tuple(Cell(label, action, icon, Tone.LINK, detail) for label, action, icon, detail in entries)
    if profile.settings.value.private:
        private = Cell(tr("Private"), SWITCH_PRIVATE, "incognito", Tone.ON, tr("On: no learning"))
    else:
        private = Cell(tr("Private"), SWITCH_PRIVATE, "incognito-off", detail=tr("Off: it learns"))
    return Page(tr("Home"), (*cells[:5], mail, cells[5], private, *cells[6:]), passing, habitual=True)
