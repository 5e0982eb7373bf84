"""What the flashing methods need from a headset."""

from collections.abc import Callable
from concurrent.futures import Executor, Future
from typing import Generic, Protocol, TypeVar

from bci.errors import EegError
from bci.signals import Samples

Result = TypeVar("Result")

READ_SECONDS = 0.04


class EegSource(Protocol):
    @property
    def channels(self) -> tuple[str, ...]: ...

    @property
    def rate(self) -> float: ...

    @property
    def simulated(self) -> bool: ...

    @property
    def streaming(self) -> bool:
        """Fresh samples are arriving. Until they first have, `channels` is empty."""

    @property
    def problem(self) -> EegError | None:
        """Why it is not streaming, if that is known."""

    def flashed(self, cells: frozenset[int], now: float) -> float:
        """Note a flash and return its onset in seconds of the EEG stream. Called on the drawing thread."""

    def read(self, now: float) -> Samples:
        """The samples not yet read, channels by time, in microvolts. Called on the worker."""

    def close(self) -> None: ...


class Pump(Generic[Result]):
    """Keeps one job at a time running on a worker, so that drawing never waits and work never piles up."""

    def __init__(self, worker: Executor) -> None:
        self._worker = worker
        self._running: Future[Result] | None = None
        self._due = 0.0

    def turn(self, now: float, next_job: Callable[[], Callable[[], Result]]) -> Result | None:
        """Return the last job's result once it is there (or raise its error); start the next when it is due."""
        if self._running is None and now >= self._due:
            self._running, self._due = self._worker.submit(next_job()), now + READ_SECONDS
        if self._running is None or not self._running.done():
            return None
        finished, self._running = self._running, None
        return finished.result()
