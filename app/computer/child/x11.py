"""Keys on X11. pynput sends characters as synthetic events, which many programs ignore, so these go by XTEST."""

import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import product

from pynput.keyboard import Key
from Xlib import X, Xatom
from Xlib.display import Display
from Xlib.ext.xtest import fake_input

from app.computer.child.keyboard import Keyboard

_BUTTONS = {"left": 1, "middle": 2, "right": 3, "back": 8, "forward": 9}
_LOCKS = (0, X.LockMask, X.Mod2Mask, X.LockMask | X.Mod2Mask)
_OTHER_LAYOUTS = 0x6000
# Programs look a key up only when they get round to it, so a borrowed one keeps its character this long.
_KEPT_SECONDS = 0.3
_DEEPEST_MENU = 4


def _keysym(key: str) -> int:
    if len(key) > 1:
        return Key[key].value.vk or 0
    return ord(key) if ord(key) < 0x100 else 0x1000000 + ord(key)


class X11Keyboard(Keyboard):
    """A character that the layout lacks borrows an unused key. Those are listed on the display, to outlast a kill."""

    def __init__(self) -> None:
        super().__init__()
        self._display = Display()
        # A switch that the window manager has taken already cannot be guarded, and that is all.
        self._display.set_error_handler(lambda *_: None)
        self._root = self._display.screen().root
        self._list = self._display.intern_atom("_STILLVOICE_BORROWED_KEYS")
        listed = self._root.get_full_property(self._list, Xatom.CARDINAL)
        # When each was last used.
        self._borrowed: dict[int, float] = dict.fromkeys(listed.value if listed else (), 0.0)
        self._focus = self._display.get_input_focus().focus

    def press(self, key: str) -> None:
        self._send(X.KeyPress, self._codes(key) or [self._borrow(key)])

    def release(self, key: str) -> None:
        self._send(X.KeyRelease, self._codes(key)[::-1])

    def let_go(self, keys: Sequence[str]) -> None:
        """Whatever is down, since here even a letter goes on repeating."""
        down = self._display.query_keymap()
        self._send(X.KeyRelease, [code for code in range(256) if down[code // 8] >> code % 8 & 1])

    def guard(self, keys: Sequence[str], buttons: Sequence[str]) -> None:
        """The listeners for switches still hear what is grabbed."""
        super().guard(keys, buttons)
        self._ungrab()
        known = [key for name in keys for key in (name, f"{name}_r") if len(key) == 1 or key in Key.__members__]
        wanted, mode = {_keysym(key) for key in known}, X.GrabModeAsync
        for code, locks in product((code for code, levels in self._layout().items() if levels[0] in wanted), _LOCKS):
            self._root.grab_key(code, locks, False, mode, mode)
        for button, locks in product(filter(None, map(_BUTTONS.get, buttons)), _LOCKS):
            self._root.grab_button(button, locks, False, X.ButtonPressMask, mode, mode, X.NONE, X.NONE)
        self._display.sync()

    @contextmanager
    def unguarded(self) -> Iterator[None]:
        self._ungrab()
        try:
            yield
        finally:
            self.guard(*self._guarded)

    def news(self) -> list[str]:
        events = [self._display.next_event() for _ in range(self._display.pending_events())]
        pressed = {event.detail for event in events if event.type == X.KeyPress}
        escaped = bool(pressed) and not pressed.isdisjoint(self._codes("esc"))
        before, self._focus = self._focus, self._display.get_input_focus().focus
        return ["escape"] * escaped + ["moved"] * (before != self._focus)

    def close(self) -> None:
        self._ungrab()
        self._close_menus()
        for code in self._borrowed:
            self._bind(code, X.NoSymbol)
        self._root.delete_property(self._list)
        self._display.sync()

    def _layout(self) -> dict[int, Sequence[int]]:
        first, last = self._display.display.info.min_keycode, self._display.display.info.max_keycode
        return dict(enumerate(self._display.get_keyboard_mapping(first, last - first + 1), first))

    def _codes(self, key: str) -> list[int]:
        """The keys that give it, Shift first; none if it must be borrowed."""
        keysym, state = _keysym(key), self._root.query_pointer().mask
        locked = bool(state & X.LockMask) and len(key) == 1 and key.swapcase() != key
        for code, levels in self._layout().items():
            if keysym not in levels[:2]:
                continue
            if code in self._borrowed or len(key) > 1:
                return [code]
            shifted = (levels[0] != keysym) != locked
            # Shift may be the person's switch.
            if not state & _OTHER_LAYOUTS and not (shifted and "shift" in self._guarded[0]):
                return [*self._codes("shift"), code] if shifted else [code]
        return []

    def _borrow(self, key: str) -> int:
        unused = (code for code, levels in reversed(self._layout().items()) if not any(levels))
        code = next(unused, None) or min(self._borrowed, key=self._borrowed.__getitem__)
        self._borrowed.setdefault(code, 0.0)
        self._root.change_property(self._list, Xatom.CARDINAL, 32, list(self._borrowed))
        self._bind(code, _keysym(key))
        return code

    def _bind(self, code: int, keysym: int) -> None:
        time.sleep(max(self._borrowed[code] + _KEPT_SECONDS - time.monotonic(), 0))
        self._display.change_keyboard_mapping(code, [(keysym, keysym)])

    def _send(self, kind: int, codes: Sequence[int]) -> None:
        for code in codes:
            fake_input(self._display, kind, code)
            if code in self._borrowed:
                self._borrowed[code] = time.monotonic()
        self._display.sync()

    def _ungrab(self) -> None:
        self._root.ungrab_key(X.AnyKey, X.AnyModifier)
        self._root.ungrab_button(X.AnyButton, X.AnyModifier)
        self._display.ungrab_keyboard(X.CurrentTime)
        self._display.ungrab_pointer(X.CurrentTime)
        self._display.sync()

    def _close_menus(self) -> None:
        """An open menu holds the keyboard and the pointer, so the aid's window would not get them back."""
        for _ in range(_DEEPEST_MENU):
            if self._root.grab_keyboard(False, X.GrabModeAsync, X.GrabModeAsync, X.CurrentTime) != X.AlreadyGrabbed:
                self._display.ungrab_keyboard(X.CurrentTime)
                return
            self.press("esc")
            self.release("esc")
            time.sleep(_KEPT_SECONDS)
