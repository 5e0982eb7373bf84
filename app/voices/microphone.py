"""One recording from the system's default microphone, made by another program."""

import subprocess
import sys
import threading
import time
from collections.abc import Sequence

from app.speech import programs
from app.speech.clips import LONGEST_SECONDS, RATE, Clip
from app.speech.errors import SoundError

_PATIENCE_SECONDS = 5.0
_WATCH_SECONDS = 0.05


def record_command(rate: int) -> list[str]:
    """A program that prints what the default microphone hears, as one channel of 16 bits."""
    if sys.platform == "linux":
        return ["parec", "--raw", "--format=s16le", "--channels=1", f"--rate={rate}", "--latency-msec=30"]
    return [*programs.script_command("record"), str(rate)]


class Take:
    """Starts at once. It also ends by itself: at the limit, on a fault, and when nobody watches it any more."""

    def __init__(self, command: Sequence[str] | None = None) -> None:
        command = command or record_command(RATE)
        self._heard = bytearray()
        self._heard_at = self._watched_at = time.monotonic()
        self._stopping = threading.Event()
        self.done = threading.Event()
        threading.Thread(target=self._run, args=(command,), name="microphone", daemon=True).start()

    def latest(self) -> Clip:
        """The last tenth of a second, for a level meter. Call it often, or the microphone is switched off."""
        self._watched_at, end = time.monotonic(), len(self._heard) // 2 * 2
        return Clip(bytes(self._heard[max(end - RATE // 10 * 2, 0) : end]))

    @property
    def clip(self) -> Clip:
        return Clip(bytes(self._heard[: min(len(self._heard) // 2, LONGEST_SECONDS * RATE) * 2]))

    def stop(self) -> None:
        self._stopping.set()

    def _run(self, command: Sequence[str]) -> None:
        try:
            recorder = programs.start(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE)
        except SoundError:
            self.done.set()
            return
        reader = threading.Thread(target=self._read, args=(recorder,), name="microphone-reader", daemon=True)
        reader.start()
        while not self._stopping.wait(_WATCH_SECONDS) and reader.is_alive():
            if time.monotonic() - min(self._heard_at, self._watched_at) > _PATIENCE_SECONDS:
                break
        recorder.kill()
        reader.join(_PATIENCE_SECONDS)
        programs.end(recorder)
        self.done.set()

    def _read(self, recorder: programs.Program) -> None:
        assert recorder.stdout is not None
        while len(self._heard) < 2 * RATE * LONGEST_SECONDS and (samples := recorder.stdout.read(8192)):
            self._heard += samples
            self._heard_at = time.monotonic()
