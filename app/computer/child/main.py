"""Carries out orders from standard input. When the aid goes, the order under way is finished first.

It prints one word a line: `ready`, then `done` or `failed` for each order, and `escape` or `moved` as they happen.
"""

import os
import queue
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager, suppress
from typing import TypeVar

from pynput import mouse

from app.computer.child.keyboard import Keyboard
from app.computer.orders import Order, Pixel

Thing = TypeVar("Thing")

_LOOK_SECONDS = 0.1
_KEY_SECONDS = 0.01
# A window manager opens its switcher, and a program notices the pointer, only after a moment.
_NOTICE_SECONDS = 0.08
_DRAG_STEPS = 10


@contextmanager
def _holding(things: Sequence[Thing], press: Callable[[Thing], None], lift: Callable[[Thing], None]) -> Iterator[None]:
    with ExitStack() as stack:
        for thing in things:
            stack.callback(lift, thing)
            press(thing)
        yield


def _type(keyboard: Keyboard, order: Order) -> None:
    with _holding(order.held, keyboard.press, keyboard.release):
        for key in order.keys:
            with _holding([key], keyboard.press, keyboard.release):
                time.sleep(_KEY_SECONDS)
            time.sleep(_NOTICE_SECONDS if order.held else _KEY_SECONDS)


def _glide(pointer: mouse.Controller, start: Pixel, end: Pixel) -> None:
    """Programs tell a drag from a click by the moves in between."""
    time.sleep(_NOTICE_SECONDS)
    for share in (step / _DRAG_STEPS for step in range(1, _DRAG_STEPS + 1)):
        pointer.position = round(start[0] + (end[0] - start[0]) * share), round(start[1] + (end[1] - start[1]) * share)
        time.sleep(_NOTICE_SECONDS / 2)


def _point(pointer: mouse.Controller, order: Order) -> None:
    pointer.position = order.places[0]
    time.sleep(_NOTICE_SECONDS)
    for button in order.buttons:
        with _holding([mouse.Button[button]], pointer.press, pointer.release):
            if order.kind == "drag":
                _glide(pointer, *order.places)
            time.sleep(_KEY_SECONDS)
        time.sleep(_KEY_SECONDS)
    if order.kind == "scroll":
        pointer.scroll(*order.wheel)


def _carry_out(order: Order, keyboard: Keyboard, pointer: mouse.Controller) -> None:
    if order.kind == "guard":
        keyboard.guard(order.keys, order.buttons)
    elif order.kind == "let_go":
        keyboard.let_go((*order.keys, "shift", *order.held))
        for button in order.buttons:
            pointer.release(mouse.Button[button])
    else:
        with keyboard.unguarded():
            if order.kind == "keys":
                _type(keyboard, order)
            elif sys.platform == "darwin" and len(order.buttons) == 2:
                # There a double click is an event of its own.
                pointer.position = order.places[0]
                pointer.click(mouse.Button.left, 2)
            else:
                _point(pointer, order)


def _open_keyboard() -> Keyboard:
    if sys.platform == "linux":
        from app.computer.child.x11 import X11Keyboard

        return X11Keyboard()
    if sys.platform == "win32":
        import ctypes

        # Or places would be scaled a second time.
        ctypes.windll.shcore.SetProcessDpiAwareness(2)
    return Keyboard()


def _read(lines: "queue.SimpleQueue[bytes]") -> None:
    for line in sys.stdin.buffer:
        lines.put(line)
    lines.put(b"")


def _say(word: str) -> None:
    with suppress(OSError):
        os.write(1, f"{word}\n".encode())


def _serve() -> None:
    lines: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: lines.put(b""))
    with closing(_open_keyboard()) as keyboard:
        pointer = mouse.Controller()
        threading.Thread(target=_read, args=(lines,), daemon=True).start()
        _say("ready")
        while True:
            for word in keyboard.news():
                _say(word)
            try:
                line = lines.get(timeout=_LOOK_SECONDS)
            except queue.Empty:
                continue
            if not line.endswith(b"\n"):
                return
            try:
                _carry_out(Order.from_line(line), keyboard, pointer)
            except Exception:  # noqa: BLE001 - its message might quote a password
                _say("failed")
            else:
                _say("done")


if __name__ == "__main__":
    try:
        _serve()
    finally:
        os._exit(0)  # a normal exit would wait on the lock of the thread that reads
