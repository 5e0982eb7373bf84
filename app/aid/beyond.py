"""What lies beyond the aid's own pages, put together. None of it costs anything until it is opened."""

from contextlib import ExitStack
from typing import TYPE_CHECKING

from app.aid.ticks import GuardedTicks
from app.books.reader import Reader
from app.computer.computer import Computer
from app.hearing.hearing import Hearing
from app.pages.book import Book
from app.web.browser import Browser

if TYPE_CHECKING:
    from app.aid.aid import Aid


class Beyond:
    def __init__(self, aid: "Aid", book: Book) -> None:
        self.computer = Computer(aid, book)
        self.browser = Browser(aid, book)
        self.reader = Reader(aid, book)
        self.hearing = Hearing(aid, book)
        self._parts = self.computer, self.browser, self.reader, self.hearing
        self.tick = GuardedTicks(aid.notices, *(part.tick for part in self._parts))

    def close(self) -> None:
        with ExitStack() as stack:
            for part in self._parts:
                stack.callback(part.close)
