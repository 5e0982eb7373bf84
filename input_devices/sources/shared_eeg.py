"""One connection to a headset for all who read it, since a device cannot be opened twice."""

import threading
from collections import deque
from collections.abc import Callable, Hashable

import numpy as np

from bci.errors import EegError
from bci.signals import Samples
from input_devices.sources.eeg import EegSource

_MOST_UNREAD_SECONDS = 30.0


class SharedEeg:
    """A headset is open for as long as it has a reader. All readers must be read on the same worker."""

    def __init__(self) -> None:
        self._connections: dict[Hashable, _Connection] = {}

    def reader(self, headset: Hashable, connect: Callable[[], EegSource]) -> EegSource:
        """Its time 0 is the first sample that no other reader has read yet."""
        known = self._connections.get(headset)
        if known is None or (reader := known.join()) is None:
            connection = self._connections[headset] = _Connection(connect())
            reader = connection.readers[0]
        return reader


class _Connection:
    def __init__(self, source: EegSource) -> None:
        self.source = source
        # Never held while the source is at work, as the drawing thread takes it too.
        self.lock = threading.Lock()
        self.readers = [_Reader(self, 0)]
        self._count = 0

    def join(self) -> "_Reader | None":
        """None once it is closed."""
        with self.lock:
            if not self.readers:
                return None
            self.readers.append(_Reader(self, self._count))
            return self.readers[-1]

    def leave(self, reader: "_Reader") -> None:
        with self.lock:
            last = self.readers == [reader]
            self.readers = [other for other in self.readers if other is not reader]
        if last:
            self.source.close()

    def fetch(self, now: float) -> Samples:
        samples = self.source.read(now)
        if samples.size:
            with self.lock:
                self._count += samples.shape[1]
                for reader in self.readers:
                    reader.keep(samples)
        return samples


class _Reader:
    def __init__(self, connection: _Connection, skipped: int) -> None:
        self._connection = connection
        self._source = connection.source
        # The samples of the connection that this reader never gets.
        self._skipped = skipped
        self._unread: deque[Samples] = deque()
        self._unread_count = 0
        self._overflowed = False

    @property
    def channels(self) -> tuple[str, ...]:
        return self._source.channels

    @property
    def rate(self) -> float:
        return self._source.rate

    @property
    def simulated(self) -> bool:
        return self._source.simulated

    @property
    def streaming(self) -> bool:
        return self._source.streaming

    @property
    def problem(self) -> EegError | None:
        return self._source.problem

    def flashed(self, cells: frozenset[int], now: float) -> float:
        return self._source.flashed(cells, now) - (self._skipped / self.rate if self._skipped else 0.0)

    def read(self, now: float) -> Samples:
        """As with a headset of its own, what was left unread for too long comes as NaN, and not all of it."""
        latest = self._connection.fetch(now)
        if not self._unread:
            return latest
        samples = np.concatenate(self._unread, axis=1)
        if self._overflowed:
            samples[:] = np.nan
        self._unread.clear()
        self._unread_count, self._overflowed = 0, False
        return samples

    def close(self) -> None:
        self._connection.leave(self)

    def keep(self, samples: Samples) -> None:
        self._unread.append(samples)
        self._unread_count += samples.shape[1]
        while self._unread_count - self._unread[0].shape[1] > _MOST_UNREAD_SECONDS * self.rate:
            dropped = self._unread.popleft().shape[1]
            self._unread_count -= dropped
            self._skipped += dropped
            self._overflowed = True
