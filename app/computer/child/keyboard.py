"""Keys as pynput presses them on Windows and macOS, where a switch cannot be kept from the program in front."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from pynput import keyboard


class Keyboard:
    def __init__(self) -> None:
        self._controller = keyboard.Controller()
        self._guarded: tuple[Sequence[str], Sequence[str]] = (), ()

    def press(self, key: str) -> None:
        self._controller.press(key if len(key) == 1 else keyboard.Key[key])

    def release(self, key: str) -> None:
        self._controller.release(key if len(key) == 1 else keyboard.Key[key])

    def let_go(self, keys: Sequence[str]) -> None:
        for key in keys:
            self.release(key)

    def guard(self, keys: Sequence[str], buttons: Sequence[str]) -> None:
        self._guarded = keys, buttons

    @contextmanager
    def unguarded(self) -> Iterator[None]:
        yield

    def news(self) -> list[str]:
        """`escape` if that key was guarded and pressed, and `moved` if another window has the focus."""
        return []

    def close(self) -> None:
        """The aid is about to need the keyboard again."""
