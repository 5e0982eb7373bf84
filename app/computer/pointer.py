"""The pointer: first what to do, then where. After each click it pauses, so that looking around does nothing."""

from typing import TYPE_CHECKING

from app.computer.aiming import SIDE, WHOLE, ScreenPicture, Stillness, place_in, region_of, within
from app.computer.dispatch import Dispatch
from app.computer.frame import Frame, Shape
from app.computer.orders import Order
from app.computer.settings import ComputerSettings
from app.i18n import later, tr
from app.inputs.kinds import dwells
from app.pages.book import Book
from app.pages.model import Action, Cell, Page, Panel, Tone
from app.profile.stored_file import StoredFile
from input_devices.contract import Box, Pointed
from input_devices.sources.presses import Event, Happening

if TYPE_CHECKING:
    from app.aid.aid import Aid

POINTER, GRID, MAGNIFIER, SCROLL = "computer_pointer", "computer_grid", "computer_magnifier", "computer_scroll"
PAGES = (POINTER, GRID, MAGNIFIER, SCROLL)
MOVE_DOCK = Action("computer_move_dock")

_AIM, _NARROW, _WHEEL = "computer_aim", "computer_narrow", "computer_wheel"
_HERE = Action("computer_here")
_DEEDS = {
    "click": (later("Click"), "cursor-default-click-outline", Order("click", buttons=("left",))),
    "double": (later("Double click"), "cursor-default-click", Order("click", buttons=("left", "left"))),
    "right": (later("Right click"), "menu", Order("click", buttons=("right",))),
    "drag": (later("Drag"), "cursor-move", Order("drag", buttons=("left",))),
    "scroll": (later("Scroll"), "mouse-move-vertical", Order("scroll")),
}
_WHEELS = {
    "up": (later("Up"), (0, 5)),
    "down": (later("Down"), (0, -5)),
    "left": (later("Left"), (-5, 0)),
    "right": (later("Right"), (5, 0)),
}
# By then a part is two pixels wide on a 4K screen.
_MOST_STEPS = 7
# A head may overshoot the edge of the screen by this much.
_OVERSHOOT = 0.1


def move_dock_cell() -> Cell:
    return Cell(tr("Other side"), MOVE_DOCK, "swap-vertical", Tone.CONTROL)


class Pointer:
    """`mark` is where the person points on the screen, with the progress of their dwell."""

    def __init__(
        self, aid: "Aid", book: Book, frame: Frame, dispatch: Dispatch, settings: StoredFile[ComputerSettings]
    ) -> None:
        self._aid = aid
        self._book = book
        self._frame = frame
        self._dispatch = dispatch
        self._settings = settings
        self._deed = ""
        self._drag_from: Pointed | None = None
        self._near = self._scroll_at = Pointed(0.5, 0.5)
        self._picture: object = None
        self._magnified = WHOLE
        self._stillness = Stillness()
        self._place: Pointed | None = None
        self._aiming_on: object = None
        self._last_press: Event | None = None
        self.mark: tuple[Pointed, float] | None = None
        book.add_page(POINTER, lambda _: self._pointer_page())
        book.add_page(GRID, self._grid_page)
        book.add_page(MAGNIFIER, lambda _: self._picture_page(self._magnified, ()))
        book.add_page(SCROLL, lambda _: _scroll_page())
        book.add_action(_AIM, self._aim)
        book.add_action(_NARROW, lambda digit: book.open(GRID, book.place.argument + digit))
        book.add_action(_HERE.name, lambda _: self._act_at(Pointed(*region_of(book.place.argument).centre)))
        book.add_action(_WHEEL, lambda way: dispatch.point(Order("scroll", wheel=_WHEELS[way][1]), self._scroll_at))

    @property
    def direct(self) -> bool:
        return self._aid.in_charge in ("dwell", "eye", "head")

    @property
    def shape(self) -> Shape:
        page, head = self._book.place.page, self._aid.inputs.pointing.head
        if page in (GRID, MAGNIFIER):
            return Shape.HIDDEN if self._picture is None and self._dispatch.idle else Shape.COVERING
        if page not in (POINTER, SCROLL) or not self.direct:
            return Shape.DOCKED
        centring = self._aid.in_charge == "head" and (head.centring is not None or head.proof is not None)
        return Shape.COVERING if centring else Shape.SLIM

    def deed_cell(self, deed: str) -> Cell:
        name, icon, _ = _DEEDS[deed]
        return Cell(tr(name), Action(_AIM, deed), icon, Tone.ON if self.direct and deed == self._deed else Tone.PLAIN)

    def tick(self) -> None:
        book, page = self._book, self._book.place.page
        if page == MAGNIFIER and not self.direct:
            book.close(MAGNIFIER)
        if page not in (GRID, MAGNIFIER):
            self._picture = None
        elif self.shape is Shape.HIDDEN and self._frame.has_taken(Shape.HIDDEN):
            self._picture, book.stale = self._frame.picture(), True
        if self._deed and page not in PAGES and not book.is_open(GRID):
            self._aim("")
        if page == MAGNIFIER:
            self._fit_magnifier()
        aims = self.direct and (page == MAGNIFIER or (page == POINTER and self.shape is Shape.SLIM))
        self._aid.inputs.pointing.board_on_screen = self._frame.board if aims else None
        self.mark, pressed = None, self._was_pressed()
        if (step := (book.place, self._deed, self._drag_from, self.shape)) != self._aiming_on:
            self._aiming_on, self._stillness = step, Stillness(self._place)
        elif self.direct and self.shape is not Shape.HIDDEN and self._frame.has_taken(self.shape):
            self._place = self._pointed_at(aims)
            if aims:
                self._follow(self._place, pressed)

    def _aim(self, deed: str) -> None:
        self._deed, self._drag_from, self._book.stale = deed, None, True
        if deed:
            self._book.open(POINTER if self.direct else GRID)

    def _act_at(self, place: Pointed) -> None:
        by_grid = self._book.place.page == GRID
        self._book.close(GRID, MAGNIFIER)
        if self._deed == "drag" and self._drag_from is None:
            self._drag_from = place
            self._book.open(GRID if by_grid else POINTER)
            return
        if self._deed == "scroll":
            self._scroll_at = place
            self._book.open(SCROLL)
        else:
            self._dispatch.point(_DEEDS[self._deed][2], *filter(None, (self._drag_from, place)))
        self._aim("")

    def _was_pressed(self) -> bool:
        presses = (event for event in reversed(self._aid.inputs.switches.log) if event.happening is Happening.PRESS)
        before, self._last_press = self._last_press, next(presses, None)
        return self._last_press is not None and self._last_press is not before

    def _panel(self) -> Box | None:
        panel = self._aid.screen.panel
        return None if panel is None else within(self._frame.board, panel)

    def _fit_magnifier(self) -> None:
        if (panel := self._panel()) is not None:
            width, height = (side / self._settings.value.magnification for side in (panel.width, panel.height))
            region = Box(self._near.x - width / 2, self._near.y - height / 2, width, height)
            self._book.stale |= region != self._magnified
            self._magnified = region

    def _pointed_at(self, aims: bool) -> Pointed | None:
        """Except while it aims, a head ranges only over the board."""
        pointing = self._aid.inputs.pointing
        if pointing.aimed is None or pointing.caregiver_has_it(self._aid.world.clock()):
            return None
        return place_in(self._frame.board, pointing.aimed) if aims or self._aid.in_charge != "head" else None

    def _follow(self, place: Pointed | None, pressed: bool) -> None:
        inputs, now = self._aid.inputs, self._aid.world.clock()
        counts = place is not None and self._target(place) is not None
        if dwells(inputs.settings):
            still = counts and bool(self._deed) and not inputs.pointing.steering
            chosen = self._stillness.follow(place, still, inputs.settings.dwell_seconds, now)
        else:
            chosen = place if pressed and counts and self._deed else None
        # A head has no other pointer, and needs this one to find its way back to the cells.
        astray = inputs.settings.input == "head" and place and not self._frame.board.contains(place.x, place.y)
        if place is not None and ((counts and self._deed) or astray):
            self.mark = _on_screen(place), self._stillness.progress
        if chosen is None or (target := self._target(chosen)) is None:
            return
        if self._book.place.page == POINTER and self._settings.value.magnification > 1 and self._deed != "scroll":
            self._near = target
            self._book.open(MAGNIFIER)
        else:
            self._act_at(target)

    def _target(self, place: Pointed) -> Pointed | None:
        """The place on the real screen that is meant by pointing here, if any is."""
        if self._book.place.page == POINTER:
            near = WHOLE.grown(_OVERSHOOT, _OVERSHOOT).contains(place.x, place.y)
            place = _on_screen(place)
            return place if near and not self._frame.area.contains(place.x, place.y) else None
        if (panel := self._panel()) is None or not panel.contains(place.x, place.y):
            return None
        share = Pointed((place.x - panel.left) / panel.width, (place.y - panel.top) / panel.height)
        target = place_in(self._magnified, share)
        return target if WHOLE.contains(target.x, target.y) else None

    def _title(self) -> str:
        if self._drag_from is not None:
            return tr("Drop")
        return tr(_DEEDS[self._deed][0]) if self._deed else tr("Pointer")

    def _pointer_page(self) -> Page:
        cells = tuple(map(self.deed_cell, _DEEDS))
        if not self.direct:
            return Page(tr("Pointer"), cells, caption="")
        pause = Cell(tr("Pause"), Action(_AIM), "pause", Tone.PLAIN if self._deed else Tone.ON)
        return Page(self._title(), (*cells, pause, move_dock_cell()), caption="")

    def _grid_page(self, path: str) -> Page:
        digits = map(str, range(1, SIDE * SIDE + 1))
        parts = (Cell(n, Action(_NARROW, n) if len(path) < _MOST_STEPS else None, tone=Tone.KEY) for n in digits)
        here = Cell(tr("Here"), _HERE, "crosshairs", Tone.GO, self._title(), weight=1 + len(path))
        return self._picture_page(region_of(path), tuple(parts), here)

    def _picture_page(self, region: Box, parts: tuple[Cell, ...], *tools: Cell) -> Page:
        figure = ScreenPicture(self._picture, region, divided=bool(parts))
        return Page(self._title(), parts, tools, grouped=True, panel=Panel.FIGURE, figure=figure, caption="")


def _on_screen(place: Pointed) -> Pointed:
    return Pointed(min(max(place.x, 0), 0.9999), min(max(place.y, 0), 0.9999))


def _scroll_page() -> Page:
    cells = tuple(Cell(tr(name), Action(_WHEEL, way), f"arrow-{way}-bold") for way, (name, _) in _WHEELS.items())
    return Page(tr("Scroll"), cells, caption="")
