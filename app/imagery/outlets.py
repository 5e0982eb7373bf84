"""Where pulses of feedback go: a loudspeaker, or a board on a serial line. Each has a thread, so nobody waits."""

import logging
import threading
import time
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass

import numpy as np

from app.speech import programs
from app.speech.clips import RATE, Clip
from app.speech.playback import WATCH_SECONDS, Playback, start_player

RETRY_SECONDS = 3.0
_BAUD = 9600
_WRITE_SECONDS = 1.0
# By movement: the hands rise from left to right, the feet are lowest, and both hands highest.
_PITCHES = (392.0, 587.0, 262.0, 880.0)
_FADE_SECONDS = 0.01

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Pulse:
    movement: int
    strong: bool
    milliseconds: int


class Outlet(ABC):
    """Only the latest pulse is kept, since late feedback would mislead. After a failure it tries again."""

    def __init__(self) -> None:
        self.failing = False
        self._changed = threading.Condition()  # guards the next two
        self._pulse: Pulse | None = None
        self._closed = False
        threading.Thread(target=self._run, name="feedback", daemon=True).start()

    def send(self, pulse: Pulse) -> None:
        with self._changed:
            self._pulse = pulse
            self._changed.notify()

    def close(self) -> None:
        with self._changed:
            self._closed = True
            self._changed.notify()

    @abstractmethod
    def _serve(self, pulses: Iterator[Pulse]) -> None:
        """Give them out until there are no more, and clear `failing` on success."""

    def _pulses(self) -> Iterator[Pulse]:
        while True:
            with self._changed:
                self._changed.wait_for(lambda: self._closed or self._pulse)
                pulse, self._pulse = self._pulse, None
            if self._closed or pulse is None:
                return
            yield pulse

    def _run(self) -> None:
        while not self._closed:
            try:
                self._serve(self._pulses())
            except Exception as error:  # noqa: BLE001 - drivers raise all kinds, and the failure must be told
                if not self.failing:
                    _log.warning("Feedback is not working: %r", error)
                self.failing = True
                with self._changed:
                    self._changed.wait_for(lambda: self._closed, RETRY_SECONDS)
                    self._pulse = None


class Vibrator(Outlet):
    """Each pulse is a line: the movement (1 to 4), the strength (1 or 2) and the milliseconds."""

    def __init__(self, port: str) -> None:
        self._port = port
        super().__init__()

    def _serve(self, pulses: Iterator[Pulse]) -> None:
        from serial import Serial

        # It stays open, since opening a port restarts many boards.
        with Serial(self._port, _BAUD, write_timeout=_WRITE_SECONDS) as line:
            self.failing = False
            for pulse in pulses:
                line.write(f"{pulse.movement + 1} {1 + pulse.strong} {pulse.milliseconds}\n".encode())


class Tones(Outlet):
    def __init__(self, volume: int, output: str) -> None:
        self._volume = volume
        self._output = output
        super().__init__()

    def _serve(self, pulses: Iterator[Pulse]) -> None:
        for pulse in pulses:
            player = start_player("Stillvoice feedback", sink=self._output)
            with closing(Playback(player)) as playback:
                programs.feed(player, self._tone(pulse).wav())
                while not playback.finished():
                    time.sleep(WATCH_SECONDS)
            self.failing = False

    def _tone(self, pulse: Pulse) -> Clip:
        times = np.arange(RATE * pulse.milliseconds // 1000) / RATE
        envelope = (np.minimum(times, times[::-1]) / _FADE_SECONDS).clip(max=1)
        peak = self._volume * (200 if pulse.strong else 70)
        return Clip((peak * envelope * np.sin(2 * np.pi * _PITCHES[pulse.movement] * times)).astype("<i2").tobytes())
