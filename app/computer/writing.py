"""The aid's own keyboard, with each change of its text typed into the program in front."""

from collections.abc import Callable

from app.computer.dispatch import Dispatch
from app.computer.keys import ENTER, KEYS
from app.i18n import later, tr
from app.pages.book import Book
from app.pages.keyboard import KEYBOARD, KEYBOARD_SIDE_PAGES, writing_for
from app.pages.message import Errand, Message
from app.pages.model import Action, Cell, Tone, link

_WORDS, _EXACT, _PASSWORD = "computer_words", "computer_exact", "computer_password"
_WAYS = {
    _WORDS: (later("Write"), "keyboard-outline", later("With prediction")),
    _EXACT: (later("Exact letters"), "at", later("For addresses")),
    _PASSWORD: (later("Password"), "form-textbox-password", later("Nothing is kept")),
}
_WRITE = "computer_write"


def writing_cells() -> tuple[Cell, ...]:
    return tuple(
        Cell(tr(name), Action(_WRITE, way), icon, Tone.LINK, tr(detail)) for way, (name, icon, detail) in _WAYS.items()
    )


class Writing:
    """It knows only what it has typed since the text cursor last moved, so it never deletes more than that unasked."""

    def __init__(self, book: Book, message: Message, dispatch: Dispatch, learn: Callable[[str], None]) -> None:
        self._book = book
        self._message = message
        self._dispatch = dispatch
        self._learn = learn
        self._errand: Errand | None = None
        self._way = self._typed = ""
        book.add_action(_WRITE, self._open)

    @property
    def on_screen(self) -> bool:
        return writing_for(self._book) in _WAYS

    def tick(self) -> None:
        way = writing_for(self._book) if self.on_screen else ""
        if self._errand is not None and self._errand is not self._message.errand:
            self._errand, self._way = None, ""
        self._catch_up()
        if way != self._way:
            self._book.close(*KEYBOARD_SIDE_PAGES)
            self._begin(way)

    def start_afresh(self) -> None:
        """The text cursor is no longer at the end of what was typed."""
        self._catch_up()
        if self._errand is not None:
            self._begin(self._way)

    def _open(self, way: str) -> None:
        self._book.open(KEYBOARD, way)
        self._begin(way)

    def _catch_up(self) -> None:
        if self._errand is not None and (text := self._message.written) != self._typed:
            kept = max(length for length in range(len(text) + 1) if self._typed.startswith(text[:length]))
            self._dispatch.tap([*["backspace"] * (len(self._typed) - kept), *text[kept:]])
            self._typed = text

    def _begin(self, way: str) -> None:
        if self._errand is not None:
            learnable = self._way == _WORDS and not self._message.unlearnable
            if (text := self._message.give_back().strip()) and learnable:
                self._learn(text)
        self._errand, self._way, self._typed, self._book.stale = None, way, "", True
        if way:
            self._errand = Errand(
                tr(_WAYS[way][0]),
                Cell(tr("Enter"), ENTER, "keyboard-return", Tone.GO),
                secret=way == _PASSWORD,
                literal=way == _EXACT,
                tools=(Cell(tr("Keys"), link(KEYS), "arrow-all", Tone.LINK),),
                pass_on=lambda key: self._dispatch.tap([key]),
            )
            self._message.lend(self._errand)
