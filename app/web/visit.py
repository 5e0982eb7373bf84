"""The pages of cells around an open web page. Which cells there are never depends on what that page does by itself."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from app.errors import UserError
from app.i18n import later, tr
from app.pages.book import BACK, Book
from app.pages.model import Action, Cell, Page, Panel, Tone
from app.profile.stored_file import StoredFile
from app.web.aloud import Aloud
from app.web.child import Child
from app.web.choosing import counted
from app.web.figure import WebFigure
from app.web.links import USE, Links, name_of
from app.web.settings import ZOOMS, WebSettings, site_of
from app.web.tools import tool_cells, video_cell
from app.web.typing_in import TypingIn
from app.web.wire import LARGEST_PICTURE, News, Passages, Picture, Targets

if TYPE_CHECKING:
    from app.aid.aid import Aid

PAGE, PAUSE, LINKS, OPTIONS = "web_page", "web_pause", "web_links", "web_options"
PAGES = (PAGE, PAUSE, LINKS, OPTIONS)

_WATCHING = "video"
# A reading pause counts from the end of the loading, but waits no longer than this for it.
_LOADING_SECONDS = 20.0
_NEWS = {
    "refused": later("Pop-ups, downloads and files are turned off here."),
    "dialog": later("The page says: “{text}”"),
    "failed": later("The page could not be loaded. Check the address and the network."),
    "changed": later("The page has changed, so nothing was done. Try again."),
    "no_video": later("There is no video on this page."),
    "unfit": later("The field did not take that. Write a number as 3.5, a date as 2030-12-31 and a time as 09:30."),
    "too_long": later("That is too long for the field. Select it again to shorten the text."),
}


class Visit:
    """Lasts from the first page that is opened until the web is left."""

    def __init__(self, aid: "Aid", book: Book, stored: StoredFile[WebSettings], typing: TypingIn) -> None:
        self.child = child = Child(aid.settings.language)
        self._aid = aid
        self._book = book
        self._stored = stored
        self._typing = typing
        self._aloud = Aloud(aid, partial(child.order, "reveal"))
        self._links: Links | None = None
        self._awaited: type[Targets | Passages] | None = None
        self._status = child.status
        self._standing: dict[str, tuple[object, ...]] = {}
        self._may_tell = False
        # When a pause that ends by itself began, and when its page was last seen loading.
        self._timed: tuple[float, float] | None = None
        book.add_page(PAGE, lambda _: self._framed(tr("Web page"), tool_cells(self._status.playing, self._is_kept)))
        book.add_page(PAUSE, lambda _: self._pause_page())
        book.add_page(LINKS, lambda _: self._links_page())
        book.add_page(OPTIONS, self._options_page)
        for name, run in {
            "web_find": lambda _: self._find(),
            USE: lambda number: self._use(int(number)),
            "web_choose": self._choose,
            "web_scroll": lambda way: child.order("scroll", *map(int, way.split())),
            "web_previous": lambda _: self._go("back") if self._status.can_go_back else book.close(*PAGES),
            "web_enter": lambda _: self._go("enter"),
            "web_zoom": lambda step: self._zoom(int(step)),
            "web_pause": lambda _: self._pause(timed=False),
            "web_read": lambda _: self._read(),
            "web_play": lambda playing: self._play(bool(playing)),
            "web_keep": lambda _: self._keep(),
        }.items():
            book.add_action(name, run)

    @property
    def picture(self) -> Picture | None:
        return self.child.picture

    def open(self, address: str) -> None:
        self.child.open(address)
        self._may_tell = True
        self._status = self.child.status
        self._book.open(PAGE)
        self._pause(timed=True)

    def tick(self) -> None:
        book, child = self._book, self.child
        on_screen = book.place.page
        self._keep_ordered("watch", on_screen in PAGES)
        self._keep_ordered("zoom", self._stored.value.zoom)
        if child.status != self._status:
            self._status, book.stale = child.status, True
        if on_screen != PAUSE:
            self._aloud.stop()
        while child.answers:
            self._take(child.answers.popleft())
        self._tick_pause(on_screen)

    def close(self) -> None:
        self.child.close()
        self._aloud.stop()
        if self._book.is_open(PAGE):
            self._typing.cancel()
        self._book.close(*PAGES)

    def fit(self, width: int, height: int) -> None:
        scale = min(1, LARGEST_PICTURE[0] / width, LARGEST_PICTURE[1] / height)
        self._keep_ordered("resize", int(width * scale), int(height * scale))

    def point(self, x: float, y: float) -> None:
        self._book.close(LINKS, OPTIONS, PAUSE)
        self._awaited, self._may_tell = Targets, True
        self.child.order("point", x, y)

    def wheel(self, x: float, y: float, right: int, down: int) -> None:
        self._book.close(LINKS, OPTIONS)
        self.child.order("wheel", x, y, right, down)

    def _keep_ordered(self, name: str, *arguments: object) -> None:
        if self._standing.get(name) != arguments:
            self._standing[name] = arguments
            self.child.order(name, *arguments)

    def _take(self, answer: Targets | Passages | News) -> None:
        """Only what the person asked for is taken, and one piece of news for each thing that they did."""
        if isinstance(answer, News):
            if answer.what == "filled":
                self._typing.delivered()
            elif self._may_tell:
                self._may_tell = False
                self._aid.notices.tell(tr(_NEWS[answer.what], text=answer.text))
            if answer.what == "no_video" and self._book.place.page == PAUSE:
                self._book.close(PAUSE)
        elif type(answer) is self._awaited:
            self._awaited, self._book.stale = None, True
            if isinstance(answer, Targets):
                self._take_targets(answer)
            elif self._book.place.page == PAUSE:
                self._aloud.start(answer.passages)

    def _take_targets(self, answer: Targets) -> None:
        self._links = Links(answer.targets, self.picture, self._stored.value.uses)
        if answer.pointed is not None and answer.pointed < len(answer.targets) and self._book.place.page == PAGE:
            self._use(answer.pointed)
        elif not answer.targets and self._book.place.page == LINKS:
            self._book.close(LINKS)
            self._aid.notices.tell(tr("No links or fields are in sight."))

    def _find(self) -> None:
        self._links, self._awaited = None, Targets
        self.child.order("find")
        self._book.open(LINKS)

    def _use(self, number: int) -> None:
        assert self._links is not None
        target, aid = self._links.targets[number], self._aid
        self._book.close(LINKS)
        self._may_tell = True
        if target.kind == "list":
            self._book.open(OPTIONS, str(number))
        elif target.kind == "check":
            self.child.order("press", number)
        elif target.kind in ("link", "button"):
            self._go("press", number)
        else:
            fill = partial(self._fill, number)
            self._typing.begin(name_of(target), fill, target.value, target.kind == "secret", target.kind == "literal")
        if target.address and not (aid.settings.private or aid.pretending or aid.rehearsing):
            self._stored.change(uses=counted(self._stored.value.uses, target.address))

    def _fill(self, number: int, text: str) -> None:
        """What the page said during the writing must not use up the news of a failure."""
        self._may_tell = True
        self.child.order("fill", number, text)

    def _choose(self, option: str) -> None:
        self.child.order("choose", int(self._book.place.argument), int(option))
        self._book.close(OPTIONS)

    def _go(self, order: str, *arguments: object) -> None:
        self._may_tell = True
        self.child.order(order, *arguments)
        self._pause(timed=True)

    def _zoom(self, step: int) -> None:
        now = min(range(len(ZOOMS)), key=lambda place: abs(ZOOMS[place] - self._stored.value.zoom))
        self._stored.change(zoom=ZOOMS[min(max(now + step, 0), len(ZOOMS) - 1)])

    def _read(self) -> None:
        self._awaited = Passages
        self.child.order("read")
        self._pause(timed=False)

    def _play(self, playing: bool) -> None:
        self._may_tell = True
        self.child.order("play", playing)
        if playing:
            self._timed = None
            self._book.open(PAUSE, _WATCHING)

    @property
    def _is_kept(self) -> bool:
        return any(bookmark.address == self._status.address for bookmark in self._stored.value.bookmarks)

    def _keep(self) -> None:
        settings, address = self._stored.value, self._status.address
        try:
            kept = settings.without(address) if self._is_kept else settings.with_bookmark(self._status.title, address)
        except UserError as error:
            self._aid.notices.tell(error.text)
        else:
            self._stored.change(bookmarks=kept)

    def _pause(self, timed: bool) -> None:
        """A mouse selects nothing while its owner reads, so it is not made to wait."""
        if timed and (not self._stored.value.pause_seconds or self._aid.in_charge == "mouse"):
            return
        now = self._aid.world.clock()
        self._timed = (now, now) if timed else None
        self._book.open(PAUSE)

    def _tick_pause(self, on_screen: str) -> None:
        if on_screen != PAUSE:
            return
        was_reading, now = self._aloud.reading, self._aid.world.clock()
        self._aloud.tick()
        if self._timed is not None and self.child.busy and now - self._timed[0] < _LOADING_SECONDS:
            self._timed = self._timed[0], now
        timed_out = self._timed is not None and now - self._timed[1] > self._stored.value.pause_seconds
        if timed_out or (was_reading and not self._aloud.reading):
            self._book.close(PAUSE)

    def _framed(self, title: str, cells: tuple[Cell, ...] = (), figure: WebFigure | None = None) -> Page:
        """The site comes first in the caption, where no title can push it out of sight."""
        status = self._status
        words = tr("Loading…") if status.loading or not status.orders else status.title[:60]
        caption = " · ".join(filter(None, (site_of(status.address), words)))
        return Page(title, cells, panel=Panel.FIGURE, figure=figure or WebFigure(self), caption=caption)

    def _pause_page(self) -> Page:
        onward = Cell(tr("Carry on"), BACK, "gesture-tap", Tone.CONTROL)
        tools = (onward, video_cell(self._status.playing)) if self._book.place.argument == _WATCHING else (onward,)
        # Back keeps its place, so that someone still aiming at Carry on when the pause ends does not leave the page.
        back = () if self._book.grid.small else (Cell(tr("Back"), None, "arrow-left", Tone.CONTROL),)
        return replace(self._framed(tr("Reading pause")), tools=(*back, *tools), resting=True)

    def _links_page(self) -> Page:
        if self._links is None:
            return self._framed(tr("Links and fields"))
        cells, marks = self._links.shown(self._book.grid.slots, self._book.place.path, self._aid.settings.cues)
        return self._framed(tr("Links and fields"), cells, WebFigure(self, self._links.picture, marks))

    def _options_page(self, number: str) -> Page:
        assert self._links is not None
        target = self._links.targets[int(number)]
        cells = tuple(
            Cell(
                option or "–", Action("web_choose", str(place)), tone=Tone.ON if option == target.value else Tone.PLAIN
            )
            for place, option in enumerate(target.options)
        )
        return Page(name_of(target), cells, grouped=True, caption=name_of(target))
