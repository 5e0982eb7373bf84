"""The protocol that every home hub speaks."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import Protocol

# Every device has one level: off, closed or flat at 0, and on, open or upright at FULL.
FULL = 100


class Kind(Enum):
    LIGHT = auto()
    DOOR = auto()
    CURTAINS = auto()
    WINDOW = auto()
    BED = auto()
    ARMCHAIR = auto()
    TV = auto()
    AIR_CONDITIONING = auto()


@dataclass(frozen=True)
class Room:
    id: str
    name: str
    icon: str


@dataclass(frozen=True)
class Device:
    """`guarded` devices let someone in, so opening them asks first."""

    id: str
    name: str
    room: str
    kind: Kind
    guarded: bool = False


@dataclass(frozen=True)
class Scene:
    id: str
    name: str
    icon: str
    levels: Mapping[str, int]


@dataclass(frozen=True)
class State:
    """`level` is what the device last confirmed; `wanted` is set while a command is on its way."""

    level: int
    wanted: int | None = None
    failed: bool = False

    @property
    def heading_for(self) -> int:
        return self.level if self.wanted is None else self.wanted


class Hub(Protocol):
    """Every method is called on the drawing thread and returns at once."""

    @property
    def simulated(self) -> bool: ...

    def rooms(self) -> Sequence[Room]: ...

    def devices(self) -> Sequence[Device]: ...

    def scenes(self) -> Sequence[Scene]: ...

    def state(self, device: str) -> State: ...

    def command(self, device: str, level: int) -> None:
        """Ask for a level. The outcome shows in `state`."""

    def poll(self) -> list[str]:
        """The devices whose state has changed since the last call."""
