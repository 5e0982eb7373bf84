"""All pages and actions by name, and where the person is among them."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from app.i18n import tr
from app.pages.fitting import Controls, fit, fit_menu
from app.pages.grid import FREE_GRID, Grid
from app.pages.history import History
from app.pages.model import ALARM, OPEN_MENU, UNDO, Action, Cell, Page, Panel, Tone
from app.pages.screen import Screen

MENU = "menu"
BACK = Action("back")


@dataclass(frozen=True)
class Place:
    """A page, and the sheet or the group of it that is open."""

    page: str
    argument: str = ""
    sheet: int = 0
    path: tuple[int, ...] = ()


class Book:
    """`stale` is set whenever the screen may have changed, by the book or by a feature whose cells did."""

    def __init__(self, weigh: Callable[[Page], Page]) -> None:
        self._weigh = weigh
        self.grid = FREE_GRID
        self.history = History()
        self.stale = True
        # An evaluation's task is under way: the message, Undo and the home are stand-ins, and nothing is learned.
        self.rehearsing = False
        # An evaluation may hold an action back, though never the alarm, and write its cue on the screen.
        self.allows: Callable[[Action], bool] = lambda _: True
        self.dress: Callable[[Screen], Screen] = lambda screen: screen
        self._trail = [Place(MENU)]
        self._menu_open = False
        self._pages: dict[str, Callable[[str], Page]] = {}
        self._actions: dict[str, Callable[[str], None]] = {
            "open": lambda target: self.open(*target.split("/", 1)),
            "back": lambda _: self.back(),
            "home": lambda _: self.open(MENU),
            "undo": lambda _: self.history.undo(),
            "turn": lambda sheet: self._move(sheet=int(sheet)),
            "enter_group": lambda group: self._move(path=(*self.place.path, int(group))),
            "open_menu": lambda _: self._show_menu(True),
            "close_menu": lambda _: self._show_menu(False),
        }

    @property
    def place(self) -> Place:
        return self._trail[-1]

    @property
    def trail(self) -> tuple[Place, ...]:
        """The way from the home menu to the page on screen."""
        return tuple(self._trail)

    def is_open(self, page: str) -> bool:
        """It is on screen, or on the way back."""
        return any(place.page == page for place in self._trail)

    def add_page(self, name: str, build: Callable[[str], Page]) -> None:
        self._pages[name] = build

    def add_action(self, name: str, run: Callable[[str], None]) -> None:
        self._actions[name] = run

    def perform(self, action: Action) -> None:
        self._show_menu(False)
        if action.name not in ("enter_group", "back", "open_menu", "close_menu"):
            self._move(path=())
        if self.allows(action) or action == ALARM:
            self._actions[action.name](action.argument)

    def open(self, page: str, argument: str = "") -> None:
        """A page that is already on the way back is returned to, so the way back never loops."""
        known = [(place.page, place.argument) for place in self._trail]
        if (page, argument) in known:
            del self._trail[known.index((page, argument)) :]
        self._trail.append(Place(page, argument))
        self._show_menu(False)

    def back(self) -> None:
        if self.place.path:
            self._move(path=self.place.path[:-1])
        elif len(self._trail) > 1:
            self._trail.pop()
        self._show_menu(False)

    def close(self, *pages: str) -> None:
        """Take these pages off the screen, and off the way back."""
        self._show_menu(self._menu_open and self.place.page not in pages)
        self._trail = [place for place in self._trail if place.page not in pages]

    def screen(self, grid: Grid) -> Screen:
        if grid != self.grid:
            # Sheets and groups belong to one grid, and mean nothing on another.
            self.grid, self._menu_open = grid, False
            self._trail = [Place(place.page, place.argument) for place in self._trail]
        page = self._weigh(self._pages[self.place.page](self.place.argument))
        controls = self._controls(page)
        self.stale = False
        if self._menu_open:
            return self.dress(fit_menu(page, controls))
        return self.dress(fit(page, grid, controls, self.place.sheet, self.place.path))

    def _move(self, sheet: int | None = None, path: tuple[int, ...] = ()) -> None:
        self._trail[-1] = replace(self.place, sheet=self.place.sheet if sheet is None else sheet, path=path)

    def _show_menu(self, is_open: bool) -> None:
        self._menu_open, self.stale = is_open, True

    def _controls(self, page: Page) -> Controls:
        # Where the message is out of sight, Undo must not change it.
        away, last = len(self._trail) > 1, self.history.last if page.caption is None else None
        return Controls(
            back=Cell(tr("Back"), BACK if away else None, "arrow-left", Tone.CONTROL),
            undo=Cell(tr("Undo"), UNDO if last else None, "undo", Tone.CONTROL, last.label() if last else ""),
            alarm=Cell(tr("Alarm"), ALARM, "bell-ring", Tone.ALARM),
            menu=Cell(tr("Back, undo, alarm"), OPEN_MENU, "bell-ring-outline", Tone.STOP),
            close_menu=Cell(tr("Carry on"), Action("close_menu"), "close", Tone.CONTROL),
            home=Cell(tr("Home"), Action("home"), "view-grid-outline", Tone.CONTROL) if away else None,
        )


def question(title: str, text: str, no: str, yes: str, action: Action) -> Page:
    """A page that asks first. The harmless answer comes first, where a stray press lands."""
    answers = (Cell(no, BACK, "close", Tone.STOP), Cell(yes, action, "check", Tone.GO))
    return Page(title, answers, panel=Panel.TEXT, text=text, asking=True)
