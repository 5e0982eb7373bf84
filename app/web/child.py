"""The aid's end of the browser's process. Nothing here waits, whatever that process does."""

import contextlib
import json
import os
import queue
import shutil
import subprocess
import sys
import threading
import time
from collections import deque
from enum import Enum
from pathlib import Path
from typing import IO

from app.i18n import later
from app.web import wire
from app.web.wire import News, Passages, Picture, Status, Targets

_ROOT = Path(__file__).parents[2]
_STARTING_SECONDS = 60.0
HUNG_SECONDS = 10.0
# The pipe is left unread for this long after each, which bounds what a page can cost the aid.
_SECONDS_A_PICTURE, _SECONDS_A_REPORT = 0.05, 0.01

if sys.platform == "win32":
    _CREATION_FLAGS = subprocess.CREATE_NO_WINDOW | subprocess.BELOW_NORMAL_PRIORITY_CLASS
else:
    _CREATION_FLAGS = 0


class Fault(Enum):
    NOT_INSTALLED = later("The web needs Qt WebEngine, and part of it is missing. Install Stillvoice again to get it.")
    NOT_STARTED = later("The browser could not start on this computer.")
    CRASHED = later("That page crashed, so it was closed.")
    HUNG = later("That page stopped answering, so it was closed.")


class Child:
    """Orders are the public methods of `app.web.engine.tab.Tab`."""

    def __init__(self, language: str) -> None:
        self.status = Status()
        self.picture: Picture | None = None
        self.answers: deque[Targets | Passages | News] = deque(maxlen=8)
        self.process: subprocess.Popen[bytes] | None = None
        self._orders: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()
        self._ordered = self._opened_at = 0
        self._ended: Fault | None = None
        self._started = False
        self._heard_at = time.monotonic()
        self._closed = threading.Event()
        threading.Thread(target=self._run, args=(language,), name="web", daemon=True).start()

    @property
    def fault(self) -> Fault | None:
        patience = HUNG_SECONDS if self._started else _STARTING_SECONDS
        if self._ended is None and time.monotonic() - self._heard_at > patience:
            return Fault.HUNG if self._started else Fault.NOT_STARTED
        return self._ended

    @property
    def busy(self) -> bool:
        return self.status.loading or self.status.orders < self._ordered

    def order(self, name: str, *arguments: object) -> None:
        self._ordered += 1
        self._orders.put(json.dumps([name, *arguments]).encode() + b"\n")

    def open(self, address: str) -> None:
        """What is still on its way from the page before is dropped."""
        self._opened_at, self.status, self.picture = self._ordered + 1, Status(), None
        self.answers.clear()
        self.order("open", address)

    def close(self) -> None:
        self._closed.set()
        self._orders.put(None)
        if self.process is not None:
            self.process.kill()

    def _run(self, language: str) -> None:
        try:
            process = self.process = _start(language)
        except OSError:
            self._ended = Fault.NOT_STARTED
            return
        assert process.stdout is not None
        threading.Thread(target=self._write, args=(process.stdin,), name="web-orders", daemon=True).start()
        # The error is not logged, since it would quote the page.
        with process.stdout, contextlib.suppress(EOFError, ValueError, OSError):
            self._read(process.stdout)
        with contextlib.suppress(subprocess.TimeoutExpired):
            process.wait(1)
        self.close()
        lost = Fault.CRASHED if self._started else Fault.NOT_STARTED
        self._ended = {wire.NOT_INSTALLED: Fault.NOT_INSTALLED, wire.STUCK: Fault.HUNG}.get(process.wait(), lost)

    def _read(self, pipe: IO[bytes]) -> None:
        while not self._closed.is_set():
            heard = wire.read(pipe)
            if isinstance(heard, Status):
                self._heard_at, self._started = time.monotonic(), True
                if heard.orders >= self._opened_at:
                    self.status = heard
            elif self.status.orders >= self._opened_at:
                if isinstance(heard, Picture):
                    self.picture = heard
                else:
                    self.answers.append(heard)
            self._closed.wait(_SECONDS_A_PICTURE if isinstance(heard, Picture) else _SECONDS_A_REPORT)

    def _write(self, pipe: IO[bytes]) -> None:
        with contextlib.suppress(OSError), pipe:
            for order in iter(self._orders.get, None):
                pipe.write(order)
                pipe.flush()


def _start(language: str) -> "subprocess.Popen[bytes]":
    """It ends when its input does. On Linux the kernel also kills it when this thread ends, even if it hangs."""
    setpriv = shutil.which("setpriv") if sys.platform == "linux" else None
    tether = [setpriv, "--pdeathsig", "KILL", "--"] if setpriv else []
    return subprocess.Popen(
        [*tether, sys.executable, "-P", "-m", "app.web.engine.main", language],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,  # Chromium's complaints name addresses
        env=os.environ | {"PYTHONPATH": str(_ROOT)},
        creationflags=_CREATION_FLAGS,
    )
