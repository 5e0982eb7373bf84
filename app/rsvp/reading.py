"""A page's words and the notices, a few words at a time, for someone who cannot move their eyes along a line."""

import math
import re
import textwrap
from collections import deque

from app.pages.book import Place
from app.pages.model import Page
from app.pages.notices import Notice

_PIECE_CHARACTERS = 20
# Nothing can be selected during reading, so a long text takes turns with the cells, and far more often with the alarm.
SPELL_SECONDS, CELLS_SECONDS = 20.0, 25.0
UNBROKEN_SECONDS, ALARM_SECONDS = 5.0, 4.0
# While the alarm seems to be wanted, its turn lasts up to this long.
_LONGEST_ALARM_SECONDS = 30.0


class Reading:
    """`of_page` is true while the words are the page's own, and `alarm_s_turn` in a break for the alarm alone."""

    def __init__(self) -> None:
        self._gist: tuple[Place, str] | None = None
        self._page: deque[str] = deque()
        self._notice: deque[str] = deque()
        self._told: deque[Notice] = deque(maxlen=4)
        self._piece, self._until = "", -math.inf
        self._spent = self._unbroken = 0.0
        self.of_page = self.alarm_s_turn = False

    def words(
        self, place: Place, page: Page, notice: Notice | None, word_seconds: float, alarm_rising: bool, now: float
    ) -> str:
        """What to show now; nothing while the cells or the alarm have their turn."""
        self._follow(place, page, notice, now)
        if now < self._until:
            return self._piece
        if now >= self._until + CELLS_SECONDS:
            self._spent = 0.0
        if now >= self._until + (_LONGEST_ALARM_SECONDS if alarm_rising else ALARM_SECONDS):
            self._unbroken = 0.0
        self.of_page = self.alarm_s_turn = False
        if self._spent >= SPELL_SECONDS or not (pieces := self._notice or self._page):
            return ""
        seconds = word_seconds * max(2, len(pieces[0].split()))
        if self._unbroken and self._unbroken + seconds > UNBROKEN_SECONDS:
            self.alarm_s_turn = True
            return ""
        self.of_page, self._piece, self._until = not self._notice, pieces.popleft(), now + seconds
        self._spent, self._unbroken = self._spent + seconds, self._unbroken + seconds
        return self._piece

    def selected(self) -> None:
        """The cells have had their turn."""
        self._spent = self._unbroken = 0.0

    def _follow(self, place: Place, page: Page, notice: Notice | None, now: float) -> None:
        text = "" if page.panel.shows_no_words else page.text
        # Neither another sheet of the page nor a countdown in its text is a reason to read it again.
        gist = Place(place.page, place.argument), re.sub(r"\d+", "", text)
        if gist != self._gist:
            if self._gist is None or gist[0] != self._gist[0]:
                self._spent = 0.0
            if self.of_page:
                self._until = min(self._until, now)
            answers = [f"• {cell.label}" for cell in page.cells if page.asking and cell.action]
            self._gist, self._page = gist, _pieces("\n".join([text, *answers]))
        if notice is not None and not notice.was_heard and notice not in self._told:
            self._told.append(notice)
            self._notice = _pieces(notice.text)


def _pieces(text: str) -> deque[str]:
    sentences = re.split(r"\n|(?<=[.?!]) ", text)
    return deque(piece for sentence in sentences for piece in textwrap.wrap(sentence, _PIECE_CHARACTERS))
