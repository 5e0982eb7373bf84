"""Using the other programs. It is made when that is first asked for, and its child runs only on its own pages."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from app.computer import keys, pointer
from app.computer.dispatch import Dispatch
from app.computer.frame import COMPUTER, Frame, Shape
from app.computer.orders import Order
from app.computer.settings import OPPOSITE, ComputerSettings
from app.computer.squeezing import in_even_rows, in_one_row
from app.computer.writing import Writing, writing_cells
from app.i18n import tr
from app.pages.book import Book
from app.pages.model import Cell, Page, Tone, link
from app.pages.rest import REST
from app.pages.screen import Screen
from app.profile.stored_file import StoredFile
from input_devices.switches.contract import Contact

if TYPE_CHECKING:
    from app.aid.aid import Aid

PAGES = (COMPUTER, *keys.PAGES, *pointer.PAGES)


class Session:
    def __init__(self, aid: "Aid", book: Book, frame: Frame, settings: StoredFile[ComputerSettings]) -> None:
        self._aid = aid
        self._book = book
        self._wanted = False
        self._dressed_for = Shape.USUAL
        self.dispatch = Dispatch(frame, aid.world.devices)
        self.pointer = pointer.Pointer(aid, book, frame, self.dispatch, settings)
        self._writing = Writing(book, aid.message, self.dispatch, aid.vocabulary.learn)
        self._keys = keys.Keys(book, self._tap)
        book.add_action(pointer.MOVE_DOCK.name, lambda _: settings.change(edge=OPPOSITE[settings.value.edge]))
        dress = book.dress
        book.dress = lambda screen: self._dress(dress(screen))

    @property
    def shape(self) -> Shape:
        if not self.dispatch.working:
            return Shape.USUAL
        if not self._wanted:
            # Any other page is shown at once, but takes the focus only after the last of our own keys.
            return Shape.COVERING
        return Shape.HIDDEN if self.dispatch.hiding else self.pointer.shape

    @property
    def trouble(self) -> str:
        if self.dispatch.failed:
            return tr("The aid cannot reach the other programs here.")
        if not all(map(self._aid.world.devices.hears, self._shared_switches())):
            return tr("The switch cannot be heard while another program is in front.")
        return ""

    def tick(self, allowed: bool) -> None:
        aid, book = self._aid, self._book
        if not allowed and self.on_screen and book.place.page != COMPUTER:
            book.open(COMPUTER)
        self.dispatch.failed &= book.is_open(COMPUTER)
        self._wanted = allowed and self.on_screen
        self._writing.tick()
        self._keys.tick()
        self.pointer.tick()
        news = self.dispatch.tick(self._wanted, self.shape, self._guard(), aid.world.clock())
        if "lost" in news:
            aid.notices.warn(tr("That did not reach the other program."))
        if "lost" in news or "moved" in news:
            self._writing.start_afresh()
        if "escape" in news:
            aid.stop_flashing()
        book.stale |= self._dressed_for is not self._fitting

    def close(self) -> None:
        self.dispatch.close()

    def first_page(self) -> Page:
        write, *privately = writing_cells()
        cells = (
            write,
            self.pointer.deed_cell("click"),
            Cell(tr("Pointer"), link(pointer.POINTER), "cursor-default-outline", Tone.LINK),
            Cell(tr("Keys"), link(keys.KEYS), "arrow-all", Tone.LINK),
            Cell(tr("Shortcuts"), link(keys.SHORTCUTS), "content-copy", Tone.LINK),
            Cell(tr("Windows"), link(keys.WINDOWS), "dock-window", Tone.LINK),
            *privately,
            pointer.move_dock_cell(),
            Cell(tr("Rest"), link(REST), "pause-circle-outline", Tone.LINK),
        )
        return Page(tr("Computer"), cells, caption="")

    @property
    def on_screen(self) -> bool:
        return self._book.place.page in PAGES or self._writing.on_screen

    @property
    def _fitting(self) -> Shape:
        """The shape that the cells are laid out for."""
        return self.pointer.shape if self.on_screen and self.dispatch.working else Shape.USUAL

    def _dress(self, screen: Screen) -> Screen:
        self._dressed_for = self._fitting
        if self._dressed_for is Shape.SLIM:
            return in_one_row(screen)
        return in_even_rows(screen) if self._dressed_for is Shape.DOCKED else screen

    def _tap(self, names: Sequence[str], held: Sequence[str]) -> None:
        self._writing.start_afresh()
        self.dispatch.tap(names, held)

    def _shared_switches(self) -> list[Contact]:
        contacts = (switch.contact for switch in self._aid.inputs.switches.in_use)
        return [contact for contact in contacts if contact is not None and contact.kind in ("key", "mouse")]

    def _guard(self) -> Order:
        aid, switches = self._aid, self._shared_switches()
        if self.shape is Shape.USUAL:
            return Order("guard")
        names = (
            *(one.name for one in switches if one.kind == "key"),
            *["esc"] * (aid.brain.active or aid.inputs.simulated),
        )
        caregivers = "left" if aid.inputs.switches.mouse_in_use else ""
        return Order(
            "guard", names, buttons=tuple(s.name for s in switches if s.kind == "mouse" and s.name != caregivers)
        )
