"""Rest: nothing works but a deliberate wake and the alarm."""

from collections.abc import Callable
from dataclasses import replace

from app.i18n import tr
from app.pages.book import Book, question
from app.pages.model import Action, Cell, Page, Panel, Tone
from app.profile.settings import Draft
from app.profile.stored_file import StoredFile

REST = "rest"
WAKE = "wake"
STANDBY = "standby"
RESTING_PAGES = (REST, WAKE, STANDBY)
NIGHT = "night"

# Long enough for the slowest scan or a weak P300; after it, the first step is taken for an accident.
_CONFIRM_SECONDS = 90.0


class Rest:
    def __init__(self, book: Book, draft: StoredFile[Draft], clock: Callable[[], float]) -> None:
        self._book = book
        self._draft = draft
        self._clock = clock
        self._asked_at = 0.0
        book.add_page(REST, _rest_page)
        book.add_page(WAKE, _wake_page)
        book.add_page(STANDBY, lambda _: _standby_page(draft.value.alarm_ringing))
        book.add_action("ask_to_wake", self._ask)
        book.add_action("wake", lambda _: book.close(*RESTING_PAGES))
        if draft.value.resting is not None:
            book.open(REST, draft.value.resting)

    def tick(self) -> None:
        place = self._book.place
        if (resting := place.argument if place.page in (REST, WAKE) else None) != self._draft.value.resting:
            self._draft.change(resting=resting)
        if place.page == WAKE and self._clock() - self._asked_at > _CONFIRM_SECONDS:
            self._book.close(WAKE)

    def _ask(self, night: str) -> None:
        self._asked_at = self._clock()
        self._book.open(WAKE, night)


def _rest_page(night: str) -> Page:
    wake = Cell(tr("Wake"), Action("ask_to_wake", night), "white-balance-sunny", Tone.CONTROL)
    text = "" if night else tr("Resting. Only Wake and Alarm work.")
    return Page(tr("Rest"), tools=(wake,), panel=Panel.TEXT, text=text, resting=True, dimmed=bool(night))


def _standby_page(ringing: bool) -> Page:
    """Entered by P300 after a quiet spell. One selection wakes it, since that already takes far more evidence."""
    wake = Cell(tr("Wake"), Action("wake"), "white-balance-sunny", Tone.CONTROL)
    text = tr("I need help") if ringing else tr("Standby. Select Wake to go on, or Alarm for help.")
    return Page(tr("Standby"), tools=(wake,), panel=Panel.ALARM if ringing else Panel.TEXT, text=text, resting=True)


def _wake_page(night: str) -> Page:
    page = question(tr("Rest"), tr("Wake the aid?"), tr("Keep resting"), tr("Yes, wake"), Action("wake"))
    return replace(page, resting=True, dimmed=bool(night))
