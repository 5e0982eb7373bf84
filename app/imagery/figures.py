"""What the pages of imagined movements draw, as plain data. A movement is a place in `bci.motor.movements.LABELS`."""

from dataclasses import dataclass
from typing import ClassVar

from app.i18n import tr
from app.pages.model import Figure

ICONS = ("hand-back-left", "hand-back-right", "shoe-print", "hand-clap")
REST_ICON = "meditation"

Table = tuple[tuple[float, ...], ...]


def movement_name(movement: int) -> str:
    return (tr("Left hand"), tr("Right hand"), tr("Both feet"), tr("Both hands"))[movement]


@dataclass(frozen=True)
class _Drawn(Figure):
    view: ClassVar[str] = "imagery"


@dataclass(frozen=True)
class Cue(_Drawn):
    """Always in the middle, so that the eyes do not move with the movement. It is `active` while it is to be done."""

    icon: str
    active: bool


@dataclass(frozen=True)
class Arena(_Drawn):
    """The game, whose bars come from the live prompt. `taken` is the movement that was read."""

    movements: tuple[int, ...]
    target: int | None
    taken: int | None


@dataclass(frozen=True)
class Confusion(_Drawn):
    """A row for each movement that was meant, and a column for each that was read."""

    movements: tuple[int, ...]
    counts: Table


@dataclass(frozen=True)
class HeatMaps(_Drawn):
    """For each movement, electrodes x bands of signed r². The bands divide `hertz` evenly."""

    share: ClassVar[float] = 0.84
    movements: tuple[int, ...]
    electrodes: tuple[str, ...]
    hertz: tuple[int, int]
    tables: tuple[Table, ...]
