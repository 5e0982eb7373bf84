"""The child process that presses keys and moves the pointer, watched by a thread.

Each of the two lets go if the other dies: the child finishes its order, and a new child releases what the last held.
"""

import logging
import os
import queue
import subprocess
import sys
import threading
from collections import deque
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import IO

from app.computer.orders import Order

_MODULE = "app.computer.child.main"
_LOADING_SECONDS = 20.0
_ORDER_SECONDS = 5.0
_LEAVING_SECONDS = 3.0
_LOOK_SECONDS = 0.05
_MOST_FAILURES = 3

if sys.platform == "win32":
    _CREATION_FLAGS = subprocess.CREATE_NO_WINDOW
else:
    _CREATION_FLAGS = 0

log = logging.getLogger(__name__)


class Hands:
    """Nothing here waits. `news` gets the child's `escape` and `moved`, and `lost` for an order that failed."""

    def __init__(self, cut_short: Order | None = None) -> None:
        self.ready = self.busy = self.failed = False
        self.guard = Order("guard")
        self.news: deque[str] = deque()
        self._orders: queue.SimpleQueue[Order] = queue.SimpleQueue()
        self._closing = False
        self._cut_short = cut_short
        self._failures = 0
        self._thread = threading.Thread(target=self._run, name="computer", daemon=True)
        self._thread.start()

    @property
    def ended(self) -> bool:
        return not self._thread.is_alive()

    def send(self, order: Order) -> None:
        """Only when it is ready and not busy."""
        self.busy = True
        self._orders.put(order)

    def close(self) -> None:
        self._closing = True

    def _run(self) -> None:
        while not self.failed and (not self._closing or self._cut_short is not None):
            try:
                self._run_child()
            except OSError as error:
                log.warning("Typing into other programs failed: %s", error)
                self._failures += 1
                self.failed = self._failures >= _MOST_FAILURES

    def _run_child(self) -> None:
        child = subprocess.Popen(
            [sys.executable, "-P", "-m", _MODULE],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,  # a library's complaint might quote a key
            env=os.environ | {"PYTHONPATH": str(Path(__file__).parents[2])},
            creationflags=_CREATION_FLAGS,
            start_new_session=True,  # so that a kill of the aid's whole group leaves it to let go
        )
        assert child.stdin is not None
        answers: queue.SimpleQueue[str] = queue.SimpleQueue()
        threading.Thread(target=self._listen, args=(child.stdout, answers), name="computer-pipe", daemon=True).start()
        try:
            self._converse(child.stdin, answers)
            child.stdin.close()
            with suppress(subprocess.TimeoutExpired):
                child.wait(_LEAVING_SECONDS)
        finally:
            self.ready = False
            child.kill()
            with suppress(OSError):
                child.stdin.close()
            with suppress(subprocess.TimeoutExpired):
                child.wait(_LEAVING_SECONDS)

    def _converse(self, pipe: IO[bytes], answers: "queue.SimpleQueue[str]") -> None:
        def ask(order: Order) -> bool:
            pipe.write(order.to_line())
            pipe.flush()
            return _answer(answers, _ORDER_SECONDS) == "done"

        _answer(answers, _LOADING_SECONDS)
        if self._cut_short is not None:
            ask(replace(self._cut_short, kind="let_go"))
            self._cut_short = None
        guarded = None
        while not self._closing:
            if not answers.empty():
                raise OSError("the child has ended")
            if guarded != self.guard:
                ask(guarded := self.guard)
            self.ready = True
            with suppress(queue.Empty):
                self._cut_short, done = self._orders.get(timeout=_LOOK_SECONDS), False
                try:
                    done = ask(self._cut_short)
                    self._cut_short, self._failures = None, 0
                finally:
                    self.news.extend(["lost"] * (not done))
                    self.ready, self.busy = self._cut_short is None, False

    def _listen(self, pipe: IO[bytes], answers: "queue.SimpleQueue[str]") -> None:
        with pipe:
            for line in pipe:
                word = line.decode(errors="replace").strip()
                if word in ("escape", "moved"):
                    self.news.append(word)
                elif word in ("ready", "done", "failed"):  # libraries print too
                    answers.put(word)
        answers.put("")


def let_go() -> None:
    """After the aid and its child were killed together, when it is not known what they held."""
    Hands(cut_short=Order("let_go", held=("ctrl", "alt", "cmd"), buttons=("left",))).close()


def _answer(answers: "queue.SimpleQueue[str]", seconds: float) -> str:
    try:
        word = answers.get(timeout=seconds)
    except queue.Empty:
        raise TimeoutError("the child does not answer") from None
    if not word:
        raise OSError("the child has ended")
    return word
