"""A real headset, through BrainFlow or the Lab Streaming Layer."""

from bci.acquisition.headsets import HeadsetChoice
from bci.acquisition.live import Link, LiveStream
from bci.errors import EegError
from bci.signals import Samples


class LiveEeg:
    """The aid's clock must be `time.monotonic`, which the stream maps onto the headset's."""

    def __init__(self, choice: HeadsetChoice) -> None:
        self._stream = LiveStream(choice)

    @property
    def channels(self) -> tuple[str, ...]:
        return self._stream.channels

    @property
    def rate(self) -> float:
        return self._stream.rate

    @property
    def simulated(self) -> bool:
        return self._stream.simulated

    @property
    def streaming(self) -> bool:
        return self._stream.link is Link.STREAMING

    @property
    def problem(self) -> EegError | None:
        return self._stream.problem

    def flashed(self, cells: frozenset[int], now: float) -> float:
        return self._stream.stream_time(now)

    def read(self, now: float) -> Samples:
        return self._stream.read()

    def close(self) -> None:
        self._stream.close()
