"""The keyboard, with its pages of digits, punctuation and accents."""

import string
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial

from app.i18n import later, tr
from app.pages import editing
from app.pages.book import Book
from app.pages.key_chances import RARE, KeyChances
from app.pages.message import Errand, Message
from app.pages.model import Action, Cell, Page, Tone, link
from app.pages.suggestions import SENTENCES, Offered, Suggestions
from app.profile.settings import Settings
from app.profile.stored_file import StoredFile

KEYBOARD = "keyboard"
KEYBOARD_SIDE_PAGES = ("symbols", "accents", SENTENCES)
SAVE_PHRASE = Action("save_phrase")

_BY_FREQUENCY = {"en": "etoainhsrlduymwgcfpbkvjxqz", "it": "eaoinrtlscumpdvhgbfzqkwyjx"}
_ACCENTS = {"en": "éèêëàáâäçíîïñóôöúùûü", "it": "èàùòìéçáíóúâêîôûäöüñ"}
_QWERTY = ("qwertyuiop", "asdfghjkl'", "zxcvbnm,.?")
_EVERYDAY_MARKS = ".,?'"
_MARKS = ".,?'!-:;\"()@/+=%€$£&"
_MARKS_FOR_ERRANDS = "_#*<>[]{}\\|^~`"
_EDITS: dict[str, tuple[str, Callable[[str], str]]] = {
    "delete_letter": (later("Delete letter"), editing.delete_letter),
    "delete_word": (later("Delete word"), editing.delete_word),
    "clear": (later("Clear"), lambda _: ""),
    "capital": (later("Capital"), editing.switch_capital),
}
_LITERAL_EDITS: dict[str, Callable[[str], str]] = {
    "delete_letter": lambda text: text[:-1],
    "capital": editing.switch_last_letter,
}


def writing_for(book: Book) -> str:
    """The argument that the keyboard was opened with, while it or one of its pages is on screen."""
    places = (place for place in reversed(book.trail) if place.page not in KEYBOARD_SIDE_PAGES)
    return place.argument if (place := next(places)).page == KEYBOARD else ""


class Keyboard:
    def __init__(
        self,
        book: Book,
        message: Message,
        settings: StoredFile[Settings],
        suggestions: Suggestions,
        send_cell: Callable[[], Cell | None],
    ) -> None:
        self._send_cell = send_cell
        self._suggestions = suggestions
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
        before, shown = self._message.written, self._as_typed(character)
        if character == " " and self._passed_on("space"):
            return
        language = self._settings.value.language
        text = before + character if self._message.literal else editing.type_character(before, character, language)
        self._message.change(text, partial(tr, "Space") if character == " " else lambda: f"“{shown}”")

    def _type_and_return(self, character: str) -> None:
        self._type(character)
        self._book.back()

    def _edit(self, name: str) -> None:
        label, edit = _EDITS[name]
        if name == "delete_letter" and self._passed_on("backspace"):
            return
        if self._message.literal:
            edit = _LITERAL_EDITS.get(name, edit)
        self._message.change(edit(self._message.written), partial(tr, label))

    def _passed_on(self, key: str) -> bool:
        errand = self._message.errand
        if errand is None or errand.pass_on is None or self._message.written:
            return False
        errand.pass_on(key)
        return True

    def _as_typed(self, character: str) -> str:
        return character if self._message.literal else editing.as_typed(self._message.text, character)

    def _offered(self) -> Offered:
        # A suggested word brings a capital and a space.
        return Offered() if self._message.literal else self._suggestions.offered()

    def _keys(self, characters: Iterable[str], action: str = "type") -> tuple[Cell, ...]:
        return tuple(Cell(self._as_typed(key), Action(action, key), tone=Tone.KEY) for key in characters)

    def _letters_page(self) -> Page:
        settings, offered = self._settings.value, self._offered()
        by_frequency = _BY_FREQUENCY[settings.language]
        order = {"alphabetical": string.ascii_lowercase, "frequency": by_frequency, "qwerty": "".join(_QWERTY)}
        letters = [key for key in order[settings.keyboard_order] if key.isalpha()]
        chance = KeyChances(offered.letters, self._message.text, self._message.was_spoken)
        keys = {
            key: replace(cell, weight=chance.of_key(key), priority=-by_frequency.find(key))
            for key in (*letters, *_EVERYDAY_MARKS)
            for cell in self._keys(key)
        }
        space = Cell(tr("Space"), Action("type", " "), "keyboard-space", priority=10, weight=chance.of_key(" "))
        writing, speaking = self._writing_tools(chance), _speaking_tools(chance, settings.cues)
        if errand := self._message.errand:
            speaking = _errand_tools(errand, chance)
        elif send := self._send_cell():
            speaking = (replace(send, weight=RARE), *speaking)
        if settings.keyboard_order == "frequency":
            *common, last = keys.values()
            rows = [*_by_scan_steps((space, *common), rows=5, columns=6), (last, *writing)]
        else:
            every = "".join(keys)
            lines = _QWERTY if settings.keyboard_order == "qwerty" else (every[:10], every[10:20], every[20:])
            rows = [*(tuple(keys[key] for key in line) for line in lines), (replace(space, span=2), *writing)]
        if offered.sentence is not None:
            rows.insert(0, (*offered.cells, replace(offered.sentence, span=2)))
        return Page(
            errand.title if errand else tr("Keyboard"),
            tuple(keys[letter] for letter in letters),
            (space, *writing, *speaking),
            offered.cells,
            shape=(*rows, speaking),
            grouped=True,
            chain=offered.chain,
        )

    def _writing_tools(self, chance: KeyChances) -> tuple[Cell, ...]:
        sentences = None if self._message.literal else link(SENTENCES)
        return (
            _edit_cell("delete_letter", "backspace-outline", 8, chance.delete),
            _edit_cell("delete_word", "backspace", 4, RARE),
            _edit_cell("clear", "eraser", 7, chance.clear),
            _edit_cell("capital", "format-letter-case", 0, RARE),
            Cell(tr("Digits, marks"), link("symbols"), "numeric", Tone.LINK, priority=6, weight=chance.marks),
            Cell(tr("Accents"), link("accents"), "alphabet-latin", Tone.LINK, priority=1, weight=chance.accents),
            Cell(tr("Sentences"), sentences, "text-search", Tone.LINK, priority=5, weight=RARE),
            Cell(tr("Save"), None if self._message.errand else SAVE_PHRASE, "bookmark-plus-outline", weight=RARE),
        )

    def _symbols_page(self) -> Page:
        # Digits come in runs, so they stay on this page; a mark goes back to the letters.
        marks = self._keys(_MARKS + _MARKS_FOR_ERRANDS * bool(self._message.errand), "type_and_return")
        digits = self._keys("1234567890")
        return Page(tr("Digits and punctuation"), marks[:6] + digits + marks[6:], grouped=True)

    def _accents_page(self) -> Page:
        accents = _ACCENTS[self._settings.value.language]
        chance = KeyChances(self._offered().letters, self._message.text, False)
        keys = zip(accents, self._keys(accents, "type_and_return"), strict=True)
        return Page(tr("Accents"), tuple(replace(cell, weight=chance.of_key(key)) for key, cell in keys), grouped=True)


def _speaking_tools(chance: KeyChances, by_ear: bool) -> tuple[Cell, ...]:
    privately = (
        Cell(tr("Read to me"), Action("read_back"), "ear-hearing", priority=6, weight=chance.repeat),
        Cell(tr("Spell to me"), Action("spell_back"), "spellcheck", priority=2, weight=RARE),
    )
    return (
        *privately * by_ear,
        Cell(tr("Show large"), Action("show_large"), "format-size", priority=1, weight=RARE),
        Cell(tr("Repeat"), Action("repeat"), "repeat", priority=2, weight=chance.repeat),
        Cell(tr("Stop"), Action("stop_speaking"), "stop", priority=3, weight=chance.repeat),
        Cell(tr("Speak"), Action("speak"), "volume-high", Tone.GO, priority=9, weight=chance.speak),
    )


def _errand_tools(errand: Errand, chance: KeyChances) -> tuple[Cell, ...]:
    return *(replace(tool, weight=RARE) for tool in errand.tools), replace(errand.done, priority=9, weight=chance.speak)


def _edit_cell(name: str, icon: str, priority: int, weight: float) -> Cell:
    return Cell(tr(_EDITS[name][0]), Action("edit", name), icon, priority=priority, weight=weight)


def _by_scan_steps(keys: Sequence[Cell], rows: int, columns: int) -> list[tuple[Cell, ...]]:
    """The first keys go where row-column scanning arrives soonest."""
    slots = sorted(((row, column) for row in range(rows) for column in range(columns)), key=sum)
    at = dict(zip(slots, keys, strict=True))
    return [tuple(at[row, column] for column in range(columns)) for row in range(rows)]
