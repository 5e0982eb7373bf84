"""The list of books, the page being read, and reading aloud."""

from concurrent.futures import Future
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, ClassVar

from app.books.pages import Pages, Shape
from app.books.shelf import COLUMNS, Shelf
from app.books.text import Chapter
from app.errors import UserError
from app.i18n import tr
from app.pages.book import Book
from app.pages.history import Step
from app.pages.model import Action, Cell, Figure, Page, Panel, Tone, link
from app.pages.rest import STANDBY
from app.profile.input_names import paradigm_of
from app.speech.contract import Outcome

if TYPE_CHECKING:
    from app.aid.aid import Aid

BOOKS, READING, CHAPTERS = "books", "reading", "chapters"
# The rows of text for each letter of a row, if the text had the whole height of the board.
_ROWS_A_COLUMN = 0.19


@dataclass(frozen=True)
class BookPage(Figure):
    view: ClassVar[str] = "book"
    share: ClassVar[float] = 0.8

    text: str
    shape: Shape
    footer: str


class _BookPageOverRows(BookPage):
    """On a limited grid the cells need more than one row."""

    share: ClassVar[float] = 0.6


class Reader:
    def __init__(self, aid: "Aid", book: Book) -> None:
        self._aid, self._book = aid, book
        self.shelf = Shelf(aid.world.profile, aid.world.learning_worker)
        self._key = ""
        self._opening: Future[Pages] | None = None
        self._pages: Pages | None = None
        self._problem = ""
        # What the voice was given, while it reads.
        self._aloud = ""
        self._urgency = 0
        book.add_page(BOOKS, lambda _: self._shelf_page())
        book.add_page(READING, self._reading_page)
        book.add_page(CHAPTERS, lambda _: self._chapters_page())
        book.add_action("book_turn", lambda step: self._turn(onward=step == "1"))
        book.add_action("book_jump", lambda place: self._jump(int(place)))
        book.add_action("book_size", lambda size: self._resize(int(size)))
        book.add_action("book_aloud", lambda _: self._read_aloud())
        book.add_action("book_hush", lambda _: self._hush())

    def tick(self) -> None:
        self._book.stale |= self.shelf.tick()
        self._follow_choice()
        urgency = self._aid.alarm.open + self._aid.alarm.ringing
        # A headset goes to standby by itself while its wearer only listens.
        if self._book.place.page not in (READING, STANDBY) or urgency > self._urgency:
            self._hush()
        elif self._aloud and not self._aid.speaking.busy:
            self._read_on()
        self._urgency = urgency

    def close(self) -> None:
        self._hush()

    def remove(self, key: str) -> None:
        self.shelf.remove(key)
        self._book.stale = True

    def _follow_choice(self) -> None:
        key = next((place.argument for place in self._book.trail if place.page == READING), "")
        if self._book.is_open(READING) and key not in self.shelf.books:
            self._book.close(READING, CHAPTERS)
        elif key != self._key:
            self._key, self._pages, self._problem = key, None, ""
            self._opening = self.shelf.open(key) if key else None
        if self._opening is not None and self._opening.done():
            opening, self._opening, self._book.stale = self._opening, None, True
            try:
                self._pages = opening.result()
            except UserError as error:
                self._problem = error.text

    @property
    def _figure(self) -> type[BookPage]:
        return BookPage if self._book.grid.free else _BookPageOverRows

    @property
    def _shape(self) -> Shape:
        columns, rows = COLUMNS[self.shelf.file.value.size], self._book.grid.rows
        return Shape(max(2, round(_ROWS_A_COLUMN * columns * self._figure.share * (rows - 1) / rows)), columns)

    def _shown(self, pages: Pages) -> range:
        entry = self.shelf.books.get(self._key)
        return pages.around(entry.place if entry else 0, self._shape)

    def _shelf_page(self) -> Page:
        if not self.shelf.books:
            hint = tr("There are no books yet. The caregiver adds them in the advanced settings, under Books.")
            return Page(tr("Books"), panel=Panel.TEXT, text=hint)
        books = sorted(self.shelf.books.items(), key=lambda book: book[1].title.casefold())
        cells = (Cell(entry.title, link(READING, key), "book-outline", Tone.LINK) for key, entry in books)
        return Page(tr("Books"), tuple(cells), habitual=True)

    def _reading_page(self, key: str) -> Page:
        if (pages := self._pages) is None or key != self._key:
            return Page(tr("Books"), panel=Panel.TEXT, text=self._problem or tr("One moment…"))
        shown, text, size = self._shown(pages), pages.book.text, self.shelf.file.value.size
        if self._aloud:
            voice = Cell(tr("Stop"), Action("book_hush"), "stop", Tone.STOP, weight=6)
        else:
            voice = Cell(tr("Read aloud"), Action("book_aloud"), "volume-high", weight=2)
        # At either end the cell stays, so that a page turning by itself never restarts a selection.
        cells = (
            Cell(tr("Next page"), Action("book_turn", "1"), "chevron-right", Tone.GO, weight=1 if self._aloud else 6),
            voice,
            Cell(tr("Previous page"), Action("book_turn", "-1"), "chevron-left"),
        )
        larger, smaller = min(size + 1, len(COLUMNS) - 1), max(size - 1, 0)
        tools = (
            Cell(tr("Chapters"), link(CHAPTERS), "format-list-numbered", Tone.LINK),
            Cell(tr("Larger"), Action("book_size", str(larger)) if larger != size else None, "magnify-plus-outline"),
            Cell(
                tr("Smaller"), Action("book_size", str(smaller)) if smaller != size else None, "magnify-minus-outline"
            ),
        )
        where = tr("The end") if shown.stop == len(text) else f"{100 * shown.start // len(text)}%"
        footer = " · ".join(filter(None, (pages.chapter_at(shown.start), where)))
        figure = self._figure(text[shown.start : shown.stop].strip(), self._shape, footer)
        # Someone who uses RSVP may not move their eyes along a line: a page's text comes a few words at a time.
        streamed = figure.text if paradigm_of(self._aid.in_charge) == "rsvp" and not self._aloud else ""
        return Page(pages.book.title, cells, tools, panel=Panel.FIGURE, text=streamed, figure=figure)

    def _chapters_page(self) -> Page:
        if (pages := self._pages) is None:
            return Page(tr("Chapters"), panel=Panel.TEXT, text=self._problem or tr("One moment…"))
        chapters, length, place = pages.book.chapters, len(pages.book.text), self._shown(pages).start
        if len(chapters) < 2:
            chapters = tuple(Chapter(f"{share}%", length * share // 100) for share in range(0, 100, 10))
        elif chapters[0].start > 0:
            chapters = (Chapter(tr("The beginning"), 0), *chapters)
        current = next((chapter for chapter in reversed(chapters) if chapter.start <= place), None)
        cells = tuple(
            Cell(
                chapter.title,
                Action("book_jump", str(chapter.start)),
                tone=Tone.ON if chapter is current else Tone.PLAIN,
            )
            for chapter in chapters
        )
        return Page(tr("Chapters"), cells, grouped=True)

    def _turn(self, onward: bool) -> None:
        if (pages := self._pages) is not None:
            shown = self._shown(pages)
            if 0 <= (place := shown.stop if onward else shown.start - 1) < len(pages.book.text):
                self._go_to(self._key, pages.around(place, self._shape).start)
                if self._aloud:
                    self._read_aloud()

    def _jump(self, place: int) -> None:
        if (entry := self.shelf.books.get(self._key)) is not None:
            self._book.history.add(Step(partial(tr, "Chapters"), partial(self._go_to, self._key, entry.place, True)))
            self._go_to(self._key, place)
        self._book.close(CHAPTERS)

    def _go_to(self, key: str, place: int, hush: bool = False) -> None:
        self.shelf.mark(key, place)
        self._book.stale = True
        if hush:
            self._hush()

    def _resize(self, size: int) -> None:
        self.shelf.file.change(size=size)
        if self._aloud:
            self._read_aloud()

    def _read_aloud(self) -> None:
        if self._aid.settings.speech_volume == 0:
            self._fall_silent()
        elif self._pages is not None:
            shown = self._shown(self._pages)
            self._aloud, self._book.stale = self._pages.book.text[shown.start : shown.stop], True
            self._aid.speaking.announce(self._aloud)

    def _read_on(self) -> None:
        """Only a page that was heard to its end is turned."""
        report, pages = self._aid.speaking.last_report, self._pages
        outcome = report.outcome if report is not None and report.text == self._aloud else None
        if outcome is Outcome.FAILED:
            self._fall_silent()
        elif outcome is Outcome.FINISHED and pages is not None and self._shown(pages).stop < len(pages.book.text):
            self._turn(onward=True)
        else:
            self._aloud, self._book.stale = "", True

    def _fall_silent(self) -> None:
        self._hush()
        self._aid.notices.warn(tr("There is no sound, so that was not heard."))

    def _hush(self) -> None:
        if self._aloud:
            self._aloud, self._book.stale = "", True
            self._aid.speaking.stop()
