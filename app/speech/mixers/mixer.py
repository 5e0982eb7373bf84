"""What the bell needs of the system's volume control."""

from dataclasses import dataclass
from typing import Protocol


@dataclass(frozen=True)
class Level:
    """The volume of one sound output."""

    output: str
    muted: bool
    percents: tuple[int, ...]  # one for each channel, where the system tells them apart


class Mixer(Protocol):
    """Every fault is a SoundError."""

    def read(self) -> Level:
        """Return the level of the output in use."""

    def write(self, level: Level) -> None: ...

    def unmute_stream(self, name: str) -> None:
        """Undo a mute that the system remembers for the playing stream of this name."""
