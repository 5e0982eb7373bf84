"""The way into the web: bookmarks and search. Nothing else of it is loaded until it is needed."""

from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

from app.i18n import later, tr
from app.pages.book import Book
from app.pages.model import Action, Cell, Page, Panel, Tone
from app.web.typing_in import TypingIn

if TYPE_CHECKING:
    from app.aid.aid import Aid
    from app.profile.stored_file import StoredFile
    from app.web.settings import WebSettings
    from app.web.visit import Visit

WEB = "web"

_TURNED_OFF = later("The web is turned off in the safe mode.")


class Browser:
    def __init__(self, aid: "Aid", book: Book) -> None:
        self.visit: Visit | None = None
        self._aid = aid
        self._book = book
        self._typing = typing = TypingIn(book, aid.message, aid.notices)
        self._problem = ""
        # The page that was open when the web was left, such as to say something.
        self._left_at = ""
        book.add_page(WEB, lambda _: self._bookmarks_page())
        book.add_action("web_open", self._open)
        book.add_action("web_return", lambda _: self._return())
        book.add_action("web_search", lambda _: typing.begin(tr("Search"), self._search))
        book.add_action("web_address", lambda _: typing.begin(tr("Web address"), self._open_typed, literal=True))

    @cached_property
    def stored(self) -> "StoredFile[WebSettings]":
        from app.web.settings import WebSettings

        return self._aid.world.profile.stored_file("web.json", WebSettings())

    def change(self, **changes: object) -> None:
        self.stored.change(**changes)
        self._book.stale = True

    def tick(self) -> None:
        self._typing.tick()
        if not self._book.is_open(WEB):
            self._problem = ""
            self.close()
        elif self.visit is not None and (fault := self.visit.child.fault) is not None:
            self.close()
            self._problem, self._left_at = fault.value, ""
            self._aid.notices.warn(tr(fault.value))
        elif self.visit is not None:
            self.visit.tick()

    def close(self) -> None:
        if self.visit is not None:
            visit, self.visit = self.visit, None
            self._left_at = visit.child.status.address
            visit.close()

    def _bookmarks_page(self) -> Page:
        if not self._aid.world.reaches_out:
            return Page(tr("Web"), panel=Panel.TEXT, text=tr(_TURNED_OFF))
        cells = (
            Cell(tr("Search"), Action("web_search"), "magnify", Tone.GO),
            *(
                Cell(bookmark.name, Action("web_open", bookmark.address), "bookmark-outline", Tone.LINK)
                for bookmark in self.stored.value.bookmarks
            ),
            Cell(tr("Web address"), Action("web_address"), "web"),
        )
        back_there = Cell(tr("Return to the page"), Action("web_return"), "arrow-u-right-top", Tone.GO)
        page = Page(tr("Web"), cells, (back_there,) if self.visit or self._left_at else (), habitual=True)
        return replace(page, panel=Panel.TEXT, text=tr(self._problem)) if self._problem else page

    def _return(self) -> None:
        """So that one Back too many does not cost a form that is half filled in."""
        from app.web.visit import PAGE

        if self.visit is not None:
            self._book.open(PAGE)
        elif self._left_at:
            self._open(self._left_at)

    def _search(self, words: str) -> None:
        if words:
            self._open(self.stored.value.search_for(words))
        self._typing.delivered()

    def _open_typed(self, text: str) -> None:
        from app.web.settings import web_address

        if text:
            self._open(web_address(text))
        self._typing.delivered()

    def _open(self, address: str) -> None:
        from app.web.visit import Visit

        self._problem = ""
        self.visit = self.visit or Visit(self._aid, self._book, self.stored, self._typing)
        self.visit.open(address)
