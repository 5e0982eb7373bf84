"""A recording played at its own pace, with its own flashes, through the real decoder."""

from bisect import bisect_right
from collections import deque
from concurrent.futures import Executor
from functools import partial

from bci.recordings import Recording
from bci.replay import Answer, Replay
from input_devices.contract import Highlight, Look, Method
from input_devices.sources.eeg import Pump


class Playback(Method):
    """Selects among the recording's own labels, whose cells are numbered from 0."""

    def __init__(self, recording: Recording, replay: Replay, worker: Executor, now: float) -> None:
        self._flashes = sorted((event for event in recording.events if event.items), key=lambda event: event.onset)
        self._replay = replay
        self._centred = recording.paradigm == "rsvp"
        self._pump: Pump[tuple[list[Answer], bool]] = Pump(worker)
        self._started = now
        self._seconds = 0.0
        self._selections: deque[int] = deque()
        self._decoded_all = False

    @property
    def finished(self) -> bool:
        return self._decoded_all and not self._selections

    def tick(self, now: float) -> int | None:
        self._seconds = now - self._started
        if not self._decoded_all and (result := self._pump.turn(now, lambda: partial(self._decode, self._seconds))):
            answers, self._decoded_all = result
            self._selections.extend(answer.selected for answer in answers if answer.selected is not None)
        return self._selections.popleft() if self._selections else None

    @property
    def highlight(self) -> Highlight | None:
        shown = bisect_right(self._flashes, self._seconds, key=lambda event: event.onset)
        if not shown or self._seconds >= (flash := self._flashes[shown - 1]).onset + flash.duration:
            return Highlight(Look.FLASH, frozenset(), centred=True) if self._centred else None
        return Highlight(Look.FLASH, frozenset(flash.items), serial=shown, centred=self._centred)

    def _decode(self, seconds: float) -> tuple[list[Answer], bool]:
        return self._replay.advance(seconds), self._replay.finished
