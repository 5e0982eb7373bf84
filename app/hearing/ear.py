"""The microphone and the process that hears it, watched by a thread. It lives until it is closed or first fails."""

import contextlib
import os
import re
import subprocess
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Sequence
from enum import Enum
from typing import IO

from app.hearing.utterances import BLOCK_BYTES, RATE
from app.i18n import later
from app.speech import programs
from app.speech.errors import SoundError
from app.voices.microphone import record_command

_WATCH_SECONDS = 0.05
_MICROPHONE_SECONDS = 5.0
_SOURCE_SECONDS, _PACTL_SECONDS = 2.0, 1.0
# For loading the largest model, or for its longest utterance, on a slow and busy computer.
_ANSWER_SECONDS = 60.0
# The aid's sound is still in the loudspeaker, the room and the microphone's buffer for this long.
_ECHO_SECONDS = 0.6


class Fault(Enum):
    MICROPHONE = later("Listening has no microphone. It keeps trying.")
    CHILD = later("Listening stopped working, and is being started again.")


class Ear:
    def __init__(self, command: Sequence[str], patience: float = _ANSWER_SECONDS) -> None:
        self._patience = patience
        self._heard: deque[str] = deque()
        self._stopping = threading.Event()
        self._answered_at = self._recorded_at = self._checked_at = time.monotonic()
        self._deaf_until = 0.0
        self._covered = self._loaded = self._sending = False
        self.hearing = False
        self.fault: Fault | None = None
        # Set once the microphone is closed for good.
        self.ended = threading.Event()
        threading.Thread(target=self._run, args=(command,), name="listening", daemon=True).start()

    def cover(self, covered: bool) -> None:
        """While the aid makes a sound, and for a moment after, nothing reaches the child."""
        if self._covered and not covered:
            self._deaf_until = time.monotonic() + _ECHO_SECONDS
        self._covered = covered

    def take(self) -> list[str]:
        """Nothing, once it has been closed."""
        return [] if self._stopping.is_set() else [self._heard.popleft() for _ in range(len(self._heard))]

    def close(self) -> None:
        self._stopping.set()

    def _run(self, command: Sequence[str]) -> None:
        with contextlib.ExitStack() as stack:
            stack.callback(self.ended.set)
            if _has_only_loudspeakers():
                self.fault = Fault.MICROPHONE
                return
            try:
                child = programs.start(command, stdout=subprocess.PIPE)
                stack.callback(programs.end, child)
                reader = _thread(self._read, _own(child.stdout, "rb"))
                self._watch(reader, lambda: self._loaded)
                if self._loaded and not self._stopping.is_set():
                    recorder = programs.start(record_command(RATE), stdin=subprocess.DEVNULL, stdout=subprocess.PIPE)
                    stack.callback(programs.end, recorder)
                    self._recorded_at = time.monotonic()
                    _thread(self._relay, _own(recorder.stdout, "rb"), _own(child.stdin, "wb"))
                    self._watch(reader, lambda: self._has_lost(recorder))
            except (SoundError, OSError):
                self.fault = Fault.MICROPHONE if self._loaded else Fault.CHILD

    def _watch(self, reader: threading.Thread, is_over: Callable[[], bool]) -> None:
        while not self._stopping.wait(_WATCH_SECONDS):
            if not reader.is_alive() or time.monotonic() - self._answered_at > self._patience:
                self.fault = Fault.CHILD
            if self.fault is not None or is_over():
                return

    def _has_lost(self, recorder: programs.Program) -> bool:
        if recorder.poll() is not None or time.monotonic() - self._recorded_at > _MICROPHONE_SECONDS:
            # A child that has stopped reading holds the sound up too.
            self.fault = Fault.CHILD if self._sending else Fault.MICROPHONE
        elif time.monotonic() - self._checked_at > _SOURCE_SECONDS:
            self.fault = Fault.MICROPHONE if _has_only_loudspeakers() else None
            self._checked_at = time.monotonic()
        return self.fault is not None

    def _read(self, lines: IO[bytes]) -> None:
        with lines:
            for line in lines:
                self._answered_at, self._loaded = time.monotonic(), True
                if line.endswith(b"\n") and (text := line.decode(errors="ignore").strip()):
                    self._heard.append(text)

    def _relay(self, microphone: IO[bytes], child: IO[bytes]) -> None:
        # If either has ended, the watching thread sees it.
        with contextlib.suppress(OSError), microphone, child:
            while len(block := microphone.read(BLOCK_BYTES)) == BLOCK_BYTES:
                self._recorded_at, self.hearing, self._sending = time.monotonic(), True, True
                deaf = self._covered or self._recorded_at < self._deaf_until
                child.write(b"\1" + bytes(BLOCK_BYTES) if deaf else b"\0" + block)
                child.flush()
                self._sending = False


def _has_only_loudspeakers() -> bool:
    """With its last microphone unplugged, PulseAudio says nothing and records what the computer plays."""
    try:
        info = programs.ask(["pactl", "info"], _PACTL_SECONDS) if sys.platform == "linux" else ""
    except SoundError:
        return False
    return re.search(r"^Default Source: .*\.monitor$", info, re.MULTILINE) is not None


def _own(pipe: IO[bytes] | None, mode: str) -> IO[bytes]:
    """A thread's own end of the pipe, so that nobody closes it under a read or a write."""
    assert pipe is not None
    return os.fdopen(os.dup(pipe.fileno()), mode)


def _thread(work: Callable[..., None], *pipes: IO[bytes]) -> threading.Thread:
    thread = threading.Thread(target=work, args=pipes, name="listening-pipe", daemon=True)
    thread.start()
    return thread
