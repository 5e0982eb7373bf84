"""Writing for the web on the aid's keyboard, while the person's own message waits."""

from collections.abc import Callable
from dataclasses import replace

from app.errors import UserError
from app.i18n import tr
from app.pages.book import Book
from app.pages.keyboard import KEYBOARD, writing_for
from app.pages.message import Errand, Message
from app.pages.model import Action, Cell, Tone
from app.pages.notices import Notices

_FOR_THE_WEB = "web"
_DONE = Action("web_written")


class TypingIn:
    """Text that did not arrive, through a stray Back or a page that changed or crashed, is there again next time."""

    def __init__(self, book: Book, message: Message, notices: Notices) -> None:
        self._book = book
        self._message = message
        self._notices = notices
        self._errand: Errand | None = None
        self._then: Callable[[str], None] = lambda _: None
        # By title, and never a password.
        self._unsent: dict[str, str] = {}
        self._sent_as = ""
        book.add_action(_DONE.name, lambda _: self._finish())

    def begin(
        self, title: str, then: Callable[[str], None], text: str = "", secret: bool = False, literal: bool = False
    ) -> None:
        """If `then` raises UserError, that is shown and the text stays to be mended."""
        text = text if secret else self._unsent.get(title) or text
        self._errand = Errand(title, Cell(tr("Done"), _DONE, "check", Tone.GO), text, secret, literal)
        self._then = then
        self._book.open(KEYBOARD, _FOR_THE_WEB)
        self.tick()

    def tick(self) -> None:
        """The keyboard that the alarm's page leads to writes the person's own message, and this text is kept."""
        if self._errand is None:
            return
        lent, wanted = self._message.errand is self._errand, writing_for(self._book) == _FOR_THE_WEB
        if wanted and not lent:
            self._message.lend(self._errand)
        elif lent and not wanted:
            written = self._message.give_back()
            if written != self._errand.text and not self._errand.secret:
                self._unsent[self._errand.title] = written
            self._errand = replace(self._errand, text=written)
        self._book.stale |= lent != wanted
        if not self._is_on_the_trail():
            self._errand = None

    def delivered(self) -> None:
        self._unsent.pop(self._sent_as, None)

    def cancel(self) -> None:
        while writing_for(self._book) == _FOR_THE_WEB:
            self._book.back()
        self.tick()

    def _finish(self) -> None:
        if self._errand is None or self._message.errand is not self._errand:
            return
        errand, then, written = self._errand, self._then, self._message.written
        self._sent_as = errand.title
        self.cancel()
        try:
            then(written if errand.secret else written.strip())
        except UserError as error:
            self._notices.tell(error.text)
            self.begin(errand.title, then, written, errand.secret, errand.literal)

    def _is_on_the_trail(self) -> bool:
        return any((place.page, place.argument) == (KEYBOARD, _FOR_THE_WEB) for place in self._book.trail)
