"""A long text in parts that can be read from a bed, and reading it aloud while the parts turn."""

import re
from functools import lru_cache

from app.i18n import tr
from app.pages.book import Book
from app.pages.model import Action, Cell, Tone
from app.pages.notices import Notices
from app.pages.rest import STANDBY
from app.pages.speaking import Speaking
from app.speech.contract import Speaker

_ROWS, _ROW_LENGTH = 5, 64
_WORD = re.compile(rf"\S{{1,{_ROW_LENGTH}}}\s*")


@lru_cache(maxsize=4)
def parts_of(text: str) -> tuple[str, ...]:
    """Each fills at most a few rows, and ends with a sentence or a line where one ends in its second half."""
    words = _WORD.findall(re.sub(r"\s*\n\s*", "\n", text))
    parts, start = [], 0
    while start < len(words):
        end = _end_of_part(words, start)
        parts.append("".join(words[start:end]).strip())
        start = end
    return tuple(parts) or ("",)


def _end_of_part(words: list[str], start: int) -> int:
    row, column, pause = 1, 0, 0
    for place in range(start, len(words)):
        word = words[place]
        if column and column + len(word) > _ROW_LENGTH:
            row, column = row + 1, 0
        if row > _ROWS:
            return pause or place
        column += len(word)
        if 2 * row > _ROWS and (word.endswith("\n") or word.rstrip().endswith((".", "?", "!"))):
            pause = place + 1
        if word.endswith("\n"):
            row, column = row + 1, 0
    return len(words)


class Reader:
    """Serves whichever page is open. Going to another page stops the voice."""

    def __init__(self, book: Book, speaking: Speaking, speaker: Speaker, notices: Notices) -> None:
        self._notices = notices
        self._book = book
        self._speaking = speaking
        self._speaker = speaker
        self._text = self._opening = self._said = ""
        self._page = ("", "")
        self._part = 0
        self._aloud = False
        book.add_action("mail_read", lambda _: self._read())
        book.add_action("mail_hush", lambda _: self._hush())
        book.add_action("mail_turn", lambda step: self._turn(int(step)))

    def show(self, text: str, opening: str) -> str:
        """The part to show. `opening` is said before the first."""
        if text != self._text:
            self._hush()
            self._text, self._part = text, 0
        self._opening, self._page = opening, self._open_page()
        return parts_of(text)[self._part]

    def aloud_cell(self) -> Cell:
        if self._aloud:
            return Cell(tr("Stop"), Action("mail_hush"), "stop", Tone.STOP)
        return Cell(tr("Read aloud"), Action("mail_read"), "volume-high")

    def turning_cells(self) -> tuple[Cell, ...]:
        if (count := len(parts_of(self._text))) == 1:
            return ()
        where = tr("{number} of {count}", number=self._part + 1, count=count)
        onward = Cell(tr("Next part"), Action("mail_turn", "1"), "chevron-right", detail=where)
        return (onward, Cell(tr("Previous part"), Action("mail_turn", "-1"), "chevron-left"))[: count - 1]

    def tick(self) -> None:
        if not self._aloud:
            return
        # A headset goes to standby by itself while its wearer only listens.
        if self._open_page() != self._page and self._book.place.page != STANDBY:
            self._hush()
        elif not self._speaking.busy:
            self._book.stale = True
            heard = self._speaking.was_heard(self._said)
            if not self._speaker.healthy:
                self._notices.warn(tr("There is no sound, so that was not heard."))
            # Only a part that was heard to its end is turned: other words may have cut in.
            self._aloud = heard and self._speaker.healthy and self._part + 1 < len(parts_of(self._text))
            if self._aloud:
                self._turn(1)

    def _open_page(self) -> tuple[str, str]:
        return self._book.place.page, self._book.place.argument

    def _read(self) -> None:
        self._aloud = True
        part = parts_of(self._text)[self._part]
        self._said = part if self._part else f"{self._opening}\n{part}"
        self._speaking.announce(self._said)

    def _hush(self) -> None:
        if self._aloud:
            self._aloud = False
            self._speaker.stop()

    def _turn(self, step: int) -> None:
        self._part = (self._part + step) % len(parts_of(self._text))
        if self._aloud:
            self._read()
