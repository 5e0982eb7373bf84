"""The process in which a headset's native library runs, so that its hangs and crashes stay out of the aid."""

import contextlib
import json
import logging
import os
import queue
import subprocess
import sys
import threading
from pathlib import Path

from bci.acquisition.wire import Note, Packet, receive
from bci.errors import EegError

_SURVEY_SECONDS = 30.0  # beyond the time that it was asked to listen
_PARTING_SECONDS = 1.0
_MOST_WAITING = 500  # messages; beyond them the child waits, and its samples grow stale

_log = logging.getLogger(__name__)

if sys.platform == "win32":
    _CREATION_FLAGS = subprocess.CREATE_NO_WINDOW
else:
    _CREATION_FLAGS = 0


class Child:
    """It does one job. On Linux the kernel kills it when the thread that made it ends."""

    def __init__(self, job: Note) -> None:
        self._library = job["kind"]
        root = str(Path(__file__).parents[2])
        try:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", "bci.acquisition.drivers.main", json.dumps(job)],
                stdin=subprocess.PIPE,  # never written: its end tells the child to go
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                env=os.environ | {"PYTHONPATH": root, "OPENBLAS_NUM_THREADS": "1"},
                creationflags=_CREATION_FLAGS,
            )
        except OSError as error:
            raise driver_failed(self._library) from error
        self._messages: queue.Queue[Note | Packet | EegError] = queue.Queue(_MOST_WAITING)
        self._ending = threading.Event()
        threading.Thread(target=self._listen, name="headset-pipe", daemon=True).start()

    def next(self, seconds: float) -> Note | Packet | None:
        """None if it says nothing in this time. Raises what it reports, or that it has died."""
        try:
            message = self._messages.get(timeout=seconds)
        except queue.Empty:
            return None
        if isinstance(message, EegError):
            raise message
        if isinstance(message, dict) and "template" in message:
            raise EegError(message["template"], **message["values"])
        if isinstance(message, dict) and "trace" in message:
            _log.warning("The headset's driver failed:\n%s", message["trace"])
            raise driver_failed(self._library)
        return message

    def end(self) -> None:
        """It gets a moment to release the device, which might otherwise refuse the next connection."""
        self._ending.set()
        assert self._process.stdin is not None
        self._process.stdin.close()
        with contextlib.suppress(subprocess.TimeoutExpired):
            self._process.wait(_PARTING_SECONDS)
        self._process.kill()
        with contextlib.suppress(subprocess.TimeoutExpired):  # stuck in the kernel; subprocess reaps it later
            self._process.wait(_PARTING_SECONDS)

    def _listen(self) -> None:
        assert self._process.stdout is not None
        with self._process.stdout as pipe:
            for message in receive(pipe):
                self._pass_on(message)
        self._pass_on(driver_failed(self._library))

    def _pass_on(self, message: Note | Packet | EegError) -> None:
        while not self._ending.is_set():
            with contextlib.suppress(queue.Full):
                return self._messages.put(message, timeout=_PARTING_SECONDS)
        return None


def ask(job: Note, seconds: float) -> Note:
    """Run a job that gives one answer after about this long."""
    child = Child(job)
    try:
        answer = child.next(seconds + _SURVEY_SECONDS)
    finally:
        child.end()
    if not isinstance(answer, dict):
        raise driver_failed(job["kind"])
    return answer


def driver_failed(kind: str) -> EegError:
    return EegError(
        "The headset's driver, {library}, has stopped. If this goes on, restart the computer or install the aid again",
        library="BrainFlow" if kind == "brainflow" else "LSL",
    )
