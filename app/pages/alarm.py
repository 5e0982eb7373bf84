"""The emergency alarm. Ringing it never asks first; cancelling it does."""

from app.i18n import tr
from app.pages.boards import BOARD
from app.pages.book import Book, question
from app.pages.keyboard import KEYBOARD
from app.pages.model import ALARM, Action, Cell, Page, Panel, Tone, link
from app.pages.notices import Notices
from app.pages.rest import RESTING_PAGES
from app.profile.profile import Profile
from app.speech.contract import Bell

_RINGING = "alarm"
_CANCEL = "cancel_alarm"


class Alarm:
    """While it rings the person can go on to any page, to say what is wrong."""

    def __init__(self, book: Book, bell: Bell, profile: Profile, notices: Notices) -> None:
        self._book = book
        self._bell = bell
        self._profile = profile
        self._notices = notices
        book.add_page(_RINGING, lambda _: _ringing_page())
        book.add_page(_CANCEL, lambda _: _cancel_page())
        book.add_action(ALARM.name, lambda _: self.ring())
        book.add_action("cancel_alarm", lambda _: self._end(tr("The alarm is cancelled.")))
        if self.ringing:
            self.ring()

    @property
    def ringing(self) -> bool:
        return self._profile.draft.value.alarm_ringing

    @property
    def silent(self) -> bool:
        """It should be ringing, but cannot be heard."""
        return self.ringing and not self._bell.healthy

    def ring(self) -> None:
        self._bell.ring(self._profile.settings.value.alarm_volume)
        self._profile.draft.change(alarm_ringing=True)
        self._book.close(*RESTING_PAGES)
        self._book.open(_RINGING)

    def answer(self) -> None:
        """Someone has come to the computer."""
        if self.ringing:
            self._end(tr("Someone has answered the alarm."))

    def _end(self, notice: str) -> None:
        self._bell.silence()
        self._profile.draft.change(alarm_ringing=False)
        self._book.close(_RINGING, _CANCEL)
        self._notices.tell(notice)


def _ringing_page() -> Page:
    cells = (
        Cell(tr("Breathing"), link(BOARD, "breathing"), "lungs", Tone.LINK),
        Cell(tr("Keyboard"), link(KEYBOARD), "keyboard-outline", Tone.LINK),
        Cell(tr("Cancel the alarm"), link(_CANCEL), "bell-off-outline"),
    )
    return Page(tr("Alarm"), cells, panel=Panel.ALARM, text=tr("I need help"))


def _cancel_page() -> Page:
    text = tr("Stop calling for help?")
    return question(tr("Alarm"), text, tr("No, keep ringing"), tr("Yes, stop"), Action("cancel_alarm"))
