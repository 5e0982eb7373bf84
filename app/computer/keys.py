"""Keys, shortcuts and switching windows."""

import string
import sys
from collections.abc import Callable, Sequence

from app.i18n import later, tr
from app.pages.book import Book, question
from app.pages.model import Action, Cell, Page, Tone, link

KEYS, SHORTCUTS, WINDOWS = "computer_keys", "computer_shortcuts", "computer_windows"
_MORE_KEYS, _CLOSING = "computer_more_keys", "computer_closing"
PAGES = (KEYS, _MORE_KEYS, SHORTCUTS, WINDOWS, _CLOSING)

_PRESS, _LATCH = "computer_press", "computer_latch"
ENTER = Action(_PRESS, "enter")
_CLOSE = Action("computer_close_window")

_COMMAND, _SWITCHER, _CLOSER = ("cmd", "cmd", "cmd+w") if sys.platform == "darwin" else ("ctrl", "alt", "alt+f4")
_MODIFIERS = {"shift": later("Shift"), "ctrl": later("Ctrl"), "alt": later("Alt"), "cmd": later("System key")}
_KEYS = (
    (later("Enter"), "enter", "keyboard-return"),
    (later("Tab"), "tab", "keyboard-tab"),
    (later("Escape"), "esc", "keyboard-esc"),
    (later("Space"), "space", "keyboard-space"),
    (later("Backspace"), "backspace", "backspace-outline"),
    (later("Delete"), "delete", "backspace-reverse-outline"),
    (later("Left"), "left", "arrow-left-bold"),
    (later("Right"), "right", "arrow-right-bold"),
    (later("Up"), "up", "arrow-up-bold"),
    (later("Down"), "down", "arrow-down-bold"),
    (later("Page up"), "page_up", "chevron-double-up"),
    (later("Page down"), "page_down", "chevron-double-down"),
    (later("Line start"), "home", "page-first"),
    (later("Line end"), "end", "page-last"),
)
_SHORTCUTS = (
    (later("Copy"), "c", "content-copy"),
    (later("Paste"), "v", "content-paste"),
    (later("Cut"), "x", "content-cut"),
    (later("Select all"), "a", "select-all"),
    (later("Undo there"), "z", "undo-variant"),
    (later("Save"), "s", "content-save-outline"),
    (later("Find"), "f", "magnify"),
    (later("New tab"), "t", "tab-plus"),
)
_WINDOWS_BACK = range(2, 6)


class Keys:
    """Shift and its like are latched only here: on the computer they are down for no longer than the key."""

    def __init__(self, book: Book, tap: Callable[[Sequence[str], Sequence[str]], None]) -> None:
        self._book = book
        self._tap = tap
        self._latched: set[str] = set()
        book.add_page(KEYS, lambda _: self._keys_page())
        book.add_page(_MORE_KEYS, lambda _: self._more_keys_page())
        book.add_page(SHORTCUTS, lambda _: _shortcuts_page())
        book.add_page(WINDOWS, lambda _: _windows_page())
        book.add_page(_CLOSING, lambda _: _closing_page())
        book.add_action(_PRESS, self._press)
        book.add_action(_LATCH, lambda modifier: self._latched.symmetric_difference_update({modifier}))
        book.add_action(_CLOSE.name, lambda _: self._close_window())

    def tick(self) -> None:
        if self._book.place.page not in (KEYS, _MORE_KEYS):
            self._latched.clear()

    def _press(self, chord: str) -> None:
        """As in `alt+tab tab`."""
        *held, keys = chord.split("+")
        self._tap(keys.split(), sorted({*held, *self._latched}))

    def _close_window(self) -> None:
        self._book.close(_CLOSING)
        self._press(_CLOSER)

    def _caption(self) -> str:
        return "".join(f"{tr(name)} + " for modifier, name in _MODIFIERS.items() if modifier in self._latched)

    def _keys_page(self) -> Page:
        keys = (Cell(tr(name), Action(_PRESS, key), icon) for name, key, icon in _KEYS)
        latches = (
            Cell(tr(name), Action(_LATCH, modifier), "checkbox-marked" if on else "checkbox-blank-outline", tone)
            for modifier, name in _MODIFIERS.items()
            for on in [modifier in self._latched]
            for tone in [Tone.ON if on else Tone.CONTROL]
        )
        more = Cell(tr("More keys"), link(_MORE_KEYS), "keyboard-outline", Tone.LINK)
        return Page(tr("Keys"), (*keys, *latches), (more,), caption=self._caption())

    def _more_keys_page(self) -> Page:
        keys = (*string.ascii_lowercase, *string.digits, *(f"f{number}" for number in range(1, 13)))
        cells = tuple(Cell(key.upper(), Action(_PRESS, key), tone=Tone.KEY) for key in keys)
        return Page(tr("More keys"), cells, grouped=True, caption=self._caption())


def _shortcuts_page() -> Page:
    cells = tuple(Cell(tr(name), Action(_PRESS, f"{_COMMAND}+{key}"), icon) for name, key, icon in _SHORTCUTS)
    return Page(tr("Shortcuts"), cells, caption="")


def _windows_page() -> Page:
    earlier = (
        Cell(tr("{count} windows back", count=count), Action(_PRESS, f"{_SWITCHER}+{'tab ' * count}"), "dock-window")
        for count in _WINDOWS_BACK
    )
    last = Cell(tr("Last window"), Action(_PRESS, f"{_SWITCHER}+tab"), "swap-horizontal")
    start = Cell(tr("System key"), Action(_PRESS, "cmd"), "apps")
    close = Cell(tr("Close the window"), link(_CLOSING), "window-close", Tone.STOP)
    return Page(tr("Windows"), (last, *earlier, start, close), caption="")


def _closing_page() -> Page:
    return question(tr("Windows"), tr("Close the window in front?"), tr("No"), tr("Yes"), _CLOSE)
