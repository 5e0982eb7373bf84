"""The keyboard, with its pages of digits, punctuation and accents."""

import string
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial

from app.i18n import later, tr
from app.pages import editing
from app.pages.book import Book
from app.pages.message import Message
from app.pages.model import Action, Cell, Page, Tone, link
from app.profile.settings import Settings
from app.profile.stored_file import StoredFile

KEYBOARD = "keyboard"

_BY_FREQUENCY = {"en": "etoainhsrlduymwgcfpbkvjxqz", "it": "eaoinrtlscumpdvhgbfzqkwyjx"}
_ACCENTS = {"en": "éèêëàáâäçíîïñóôöúùûü", "it": "èàùòìéçáíóúâêîôûäöüñ"}
_QWERTY = ("qwertyuiop", "asdfghjkl'", "zxcvbnm,.?")
_EVERYDAY_MARKS = ".,?'"
_MARKS = ".,?'!-:;\"()@/+=%€$£&"
_EDITS: dict[str, tuple[str, Callable[[str], str]]] = {
    "delete_letter": (later("Delete letter"), editing.delete_letter),
    "delete_word": (later("Delete word"), editing.delete_word),
    "clear": (later("Clear"), lambda _: ""),
    "capital": (later("Capital"), editing.switch_capital),
}


class Keyboard:
    def __init__(self, book: Book, message: Message, settings: StoredFile[Settings]) -> None:
        self._book = book
        self._message = message
        self._settings = settings
        book.add_page(KEYBOARD, lambda _: self._letters_page())
        book.add_page("symbols", lambda _: self._symbols_page())
        book.add_page("accents", lambda _: self._accents_page())
        book.add_action("type", self._type)
        book.add_action("type_and_return", self._type_and_return)
        book.add_action("edit", self._edit)

    def _type(self, character: str) -> None:
        text = editing.type_character(self._message.text, character, self._settings.value.language)
        shown = editing.as_typed(self._message.text, character)
        self._message.change(text, partial(tr, "Space") if character == " " else lambda: f"“{shown}”")

    def _type_and_return(self, character: str) -> None:
        self._type(character)
        self._book.back()

    def _edit(self, name: str) -> None:
        label, edit = _EDITS[name]
        self._message.change(edit(self._message.text), partial(tr, label))

    def _keys(self, characters: Iterable[str], action: str = "type") -> tuple[Cell, ...]:
        text = self._message.text
        return tuple(Cell(editing.as_typed(text, key), Action(action, key), tone=Tone.KEY) for key in characters)

    def _letters_page(self) -> Page:
        settings = self._settings.value
        letters = {
            "alphabetical": string.ascii_lowercase,
            "frequency": _BY_FREQUENCY[settings.language],
            "qwerty": "".join(key for key in "".join(_QWERTY) if key.isalpha()),
        }[settings.keyboard_order]
        space = Cell(tr("Space"), Action("type", " "), "keyboard-space", priority=10)
        writing = (
            _edit_cell("delete_letter", "backspace-outline", 8),
            _edit_cell("delete_word", "backspace", 4),
            _edit_cell("clear", "eraser", 6),
            _edit_cell("capital", "format-letter-case", 0),
            Cell(tr("Digits, marks"), link("symbols"), "numeric", Tone.LINK, priority=7),
            Cell(tr("Accents"), link("accents"), "alphabet-latin", Tone.LINK, priority=5 * (settings.language == "it")),
        )
        speaking = (
            Cell(tr("Show large"), Action("show_large"), "format-size", priority=1),
            Cell(tr("Repeat"), Action("repeat"), "repeat", priority=2),
            Cell(tr("Stop"), Action("stop_speaking"), "stop", priority=3),
            Cell(tr("Speak"), Action("speak"), "volume-high", Tone.GO, priority=9),
        )
        keys = self._keys(letters + _EVERYDAY_MARKS)
        if settings.keyboard_order == "frequency":
            rows = [*_by_scan_steps((space, *keys[:-1]), rows=5, columns=6), (keys[-1], *writing)]
        else:
            lines = [self._keys(line) for line in _QWERTY]
            if settings.keyboard_order == "alphabetical":
                lines = [keys[:10], keys[10:20], keys[20:]]
            rows = [*lines, (replace(space, span=2), *writing)]
        return Page(
            tr("Keyboard"), keys[: len(letters)], (space, *writing, *speaking), shape=(*rows, speaking), grouped=True
        )

    def _symbols_page(self) -> Page:
        # Digits come in runs, so they stay on this page; a mark goes back to the letters.
        marks, digits = self._keys(_MARKS, "type_and_return"), self._keys("1234567890")
        return Page(tr("Digits and punctuation"), marks[:6] + digits + marks[6:], grouped=True)

    def _accents_page(self) -> Page:
        return Page(tr("Accents"), self._keys(_ACCENTS[self._settings.value.language], "type_and_return"), grouped=True)


def _edit_cell(name: str, icon: str, priority: int) -> Cell:
    return Cell(tr(_EDITS[name][0]), Action("edit", name), icon, priority=priority)


def _by_scan_steps(keys: Sequence[Cell], rows: int, columns: int) -> list[tuple[Cell, ...]]:
    """The first keys go where row-column scanning arrives soonest."""
    slots = sorted(((row, column) for row in range(rows) for column in range(columns)), key=sum)
    at = dict(zip(slots, keys, strict=True))
    return [tuple(at[row, column] for column in range(columns)) for row in range(rows)]
