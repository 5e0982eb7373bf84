"""The way in to the other programs. Where they cannot be reached it says why, and offers the clipboard."""

import os
from typing import TYPE_CHECKING

from app.aid.observers import Abstention, Selection
from app.computer.frame import COMPUTER, Frame, Shape
from app.computer.settings import ComputerSettings
from app.i18n import tr
from app.pages.book import Book
from app.pages.keyboard import KEYBOARD
from app.pages.model import Action, Cell, Page, Panel, Tone, link

if TYPE_CHECKING:
    from app.aid.aid import Aid
    from app.computer.session import Session

__all__ = ["COMPUTER", "Computer", "on_wayland", "wayland_limits"]

_COPY = Action("copy_message")


def on_wayland() -> bool:
    return bool(os.environ.get("WAYLAND_DISPLAY"))


def wayland_limits() -> str:
    return tr(
        "On Wayland the aid cannot stay on top, type into other programs or move the pointer. For those, log in to an X11 session."  # noqa: E501
    )


class Computer:
    """The window gives it a `frame`, tells it of the caregiver's panel, and takes the `shape` that it asks for."""

    def __init__(self, aid: "Aid", book: Book) -> None:
        self._aid = aid
        self._book = book
        self.settings = aid.world.profile.stored_file("computer.json", ComputerSettings())
        self.was_cut_short = self._must_let_go = self.settings.value.in_use
        self.frame: Frame | None = None
        self.session: Session | None = None
        self.panel_is_open = False
        # Never stored: a recording that is replayed tomorrow must not type into whatever is open then.
        self.simulation_may_act = False
        self._by_arrows = False
        self._obstacle = ""
        book.add_page(COMPUTER, lambda _: self._page())
        book.add_action(_COPY.name, lambda _: self._copy())
        aid.observers.append(self._observe)

    @property
    def shape(self) -> Shape:
        return Shape.USUAL if self.session is None else self.session.shape

    @property
    def on_screen(self) -> bool:
        return self.session is not None and self.session.on_screen

    def tick(self) -> None:
        if self._must_let_go and self._aid.world.reaches_out:
            from app.computer.hands import let_go

            self._must_let_go = False
            let_go()
            self.settings.change(in_use=False)
        opened = self._book.is_open(COMPUTER)
        obstacle = self._find_obstacle() if opened else ""
        if opened and not obstacle and self.session is None and self.frame is not None:
            from app.computer.session import Session

            self.session, self._book.stale = Session(self._aid, self._book, self.frame, self.settings), True
        if self.session is not None:
            self.session.tick(allowed=opened and not obstacle)
            self._note_use(self.session.dispatch.working)
        if obstacle != self._obstacle:
            self._obstacle, self._book.stale = obstacle, True

    def close(self) -> None:
        if self.session is not None:
            self.session.close()
            self._note_use(False)

    def _note_use(self, in_use: bool) -> None:
        if in_use != self.settings.value.in_use:
            self.settings.change(in_use=in_use)

    @property
    def _is_pretence(self) -> bool:
        return self._aid.rehearsing or (self._aid.pretending and not self.simulation_may_act)

    def _observe(self, event: Selection | Abstention) -> None:
        if isinstance(event, Selection) and event.action == link(COMPUTER):
            self._by_arrows = not event.clicked

    def _find_obstacle(self) -> str:
        if self._is_pretence:
            return tr("Simulated input and tests do not act on other programs. A caregiver can let a simulation act.")
        if on_wayland():
            return wayland_limits()
        if self.panel_is_open:
            return tr("The other programs wait until the caregiver’s panel is closed.")
        if self._by_arrows and self._aid.input_name == "mouse":
            return tr("The arrow keys would go to the other program, so they cannot work the docked aid.")
        if self.frame is None or not self._aid.world.reaches_out:
            return tr("The aid cannot reach the other programs here.")
        return "" if self.session is None else self.session.trouble

    def _page(self) -> Page:
        obstacle = self._find_obstacle()
        if not obstacle:
            return Page(tr("Computer")) if self.session is None else self.session.first_page()
        cells = (
            Cell(tr("Keyboard"), link(KEYBOARD), "keyboard-outline", Tone.LINK),
            Cell(tr("Copy the message"), None if self._is_pretence else _COPY, "content-copy", Tone.GO),
        )
        return Page(tr("Computer"), cells, panel=Panel.TEXT, text=obstacle)

    def _copy(self) -> None:
        if not (text := self._aid.message.text.strip()):
            self._aid.notices.tell(tr("Nothing has been written yet."))
        elif self.frame is not None:
            self.frame.copy(text)
            self._aid.notices.tell(tr("The message is copied, ready to be pasted."))
