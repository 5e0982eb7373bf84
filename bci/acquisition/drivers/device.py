"""What the child process needs of a connected device."""

import time
from collections.abc import Callable, Sequence
from typing import Protocol

from bci.acquisition.headsets import Found
from bci.acquisition.wire import Packet


class Device(Protocol):
    found: Found

    def pull(self) -> Packet:
        """Whatever has arrived, without waiting."""

    def close(self) -> None: ...


def to_monotonic(clock: Callable[[], float]) -> float:
    """What to add to this clock's times. Being interrupted between the two readings can only make it larger."""
    return min(-clock() + time.monotonic() for _ in range(3))


def electrode_names(labels: Sequence[str], count: int) -> tuple[str, ...]:
    padded = [*labels, *[""] * count][:count]
    return tuple(label.strip() or f"Ch{number}" for number, label in enumerate(padded, 1))
