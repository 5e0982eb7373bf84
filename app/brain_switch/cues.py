"""What the person is asked to do for each switch, and the page that asks it."""

from dataclasses import dataclass
from typing import ClassVar

from app.i18n import later
from app.pages.model import Figure
from bci.switches.kinds import Gesture


@dataclass(frozen=True)
class Lesson:
    """So many `efforts`, each with its seconds of `effort` and of `rest`, after a `baseline` of rest alone."""

    how: str
    begin: str
    end: str
    efforts: int
    effort: float
    rest: float
    baseline: float


_RELAX = later("Relax")
LESSONS: dict[Gesture, Lesson] = {
    "blink": Lesson(
        later("At each cue, blink twice, firmly and close together."), later("Blink twice"), _RELAX, 8, 3.0, 5.0, 60.0
    ),
    "jaw": Lesson(
        later("At each cue, press your teeth together for a second."), later("Clench"), _RELAX, 8, 3.0, 4.0, 45.0
    ),
    "closed": Lesson(
        later("At each cue, close your eyes, and keep them closed until you are told to open them."),
        later("Close your eyes"),
        later("Open your eyes"),
        8,
        4.5,
        7.0,
        60.0,
    ),
    "foot": Lesson(
        later("At each cue, imagine moving both feet until you hear “Relax”. Do not move."),
        later("Imagine your feet moving"),
        _RELAX,
        10,
        4.5,
        7.0,
        120.0,
    ),
}


@dataclass(frozen=True)
class Level(Figure):
    """The page's words over a bar, which shows the wizard's `Guide.level`."""

    view: ClassVar[str] = "switch"
    effort: bool = False
