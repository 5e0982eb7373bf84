"""What every input is told, and what it answers. An input never learns what a cell does."""

from dataclasses import dataclass, field
from enum import Enum, auto
from itertools import groupby


@dataclass(frozen=True)
class Box:
    """A rectangle in fractions of the board's width and height."""

    left: float
    top: float
    width: float
    height: float

    @property
    def centre(self) -> tuple[float, float]:
        return self.left + self.width / 2, self.top + self.height / 2

    def contains(self, x: float, y: float) -> bool:
        return self.left <= x < self.left + self.width and self.top <= y < self.top + self.height

    def grown(self, across: float, down: float) -> "Box":
        return Box(self.left - across, self.top - down, self.width + 2 * across, self.height + 2 * down)


class Section(Enum):
    """Cells that belong together, for an input that reaches them by a path which can be learned."""

    MAIN = auto()
    # These change with every selection.
    SUGGESTED = auto()
    # The tools that are needed most: the one that speaks or sends what was written, and the way out of the page.
    FINISH = auto()
    LEAVE = auto()
    TOOLS = auto()


@dataclass(frozen=True)
class Choice:
    """One selectable cell. No two choices of an offer share both row and column."""

    cell: int
    row: int
    column: int
    box: Box
    # Not compared: a change of priors alone is no reason to start a selection again.
    prior: float = field(default=1.0, compare=False)
    # On the way to help: an input must add no step of its own to it, unless false alarms would be common without.
    urgent: bool = False
    # It takes the last selection back, so it is as likely as that was wrong.
    corrects: bool = False
    # Not compared: it follows the cell's look, which may change under a selection, as when the doorbell rings.
    section: Section = field(default=Section.MAIN, compare=False)
    # So unlikely that an input may pass it over, if it also has a way to bring it back.
    unlikely: bool = field(default=False, compare=False)


@dataclass(frozen=True)
class Offer:
    """The cells on screen. While `resting`, an input stays calm and is harder to set off.

    When `asking`, whatever selected the last cell must not go on to give the answer that has taken its place.
    """

    choices: tuple[Choice, ...] = ()
    resting: bool = False
    asking: bool = False

    def rows(self) -> list[list[Choice]]:
        ordered = sorted(self.choices, key=lambda choice: (choice.row, choice.column))
        return [list(row) for _, row in groupby(ordered, key=lambda choice: choice.row)]

    def at(self, x: float, y: float) -> Choice | None:
        return next((choice for choice in self.choices if choice.box.contains(x, y)), None)


@dataclass(frozen=True)
class Pointed:
    """The pointer is here, in the units of `Box`; outside 0-1 it is off the board."""

    x: float
    y: float


@dataclass(frozen=True)
class Pressed:
    """A press that counts: 0 is the first switch, 1 the second."""

    switch: int


@dataclass(frozen=True)
class Touched:
    """A switch went down, and it is not yet known whether that counts. If it does, this moment was meant."""

    switch: int


@dataclass(frozen=True)
class Released:
    """Not `meant` when the switch was lost while it was down."""

    switch: int
    meant: bool = True


@dataclass(frozen=True)
class Nudged:
    """An arrow key: -1, 0 or 1 along each axis."""

    down: int
    right: int


@dataclass(frozen=True)
class Commanded:
    """One of the two to four commands in use, counted from 0."""

    command: int


Signal = Pointed | Pressed | Touched | Released | Nudged | Commanded
OFF_BOARD = Pointed(-1.0, -1.0)


class Look(Enum):
    GROUP = auto()
    CURSOR = auto()
    DWELL = auto()
    FLASH = auto()
    CUE = auto()
    # The group that is being scanned, offered as the way out of it.
    EXIT = auto()
    CLOCK = auto()


@dataclass(frozen=True)
class Steps:
    """How far a selection by commands has come.

    `back` and `unlock` are the commands that lead to a step back, and to the cells that were passed over.
    `faded` cells are out of the running, or nearly so.
    """

    given: tuple[int, ...] = ()
    back: int | None = None
    unlock: int | None = None
    faded: frozenset[int] = frozenset()
    # A cell has been reached, and needs so many more commands.
    to_confirm: int = 0


@dataclass(frozen=True)
class Highlight:
    """What to light. `serial` tells one flash from the next when both light the same cells.

    With a `ring`, the cells are not lit in their places but shown at its corners, clockwise from the top.
    `hands` gives each cell's clock hand, in turns past noon.
    When `centred`, one cell or none is shown in the middle of the board.
    `groups` gives the cells that each command would keep.
    """

    look: Look
    cells: frozenset[int]
    progress: float = 0.0
    serial: int = 0
    ring: tuple[int | None, ...] = ()
    hands: tuple[tuple[int, float], ...] = ()
    centred: bool = False
    groups: tuple[frozenset[int], ...] = ()
    steps: Steps = Steps()


class Method:
    """A way of picking a cell. `receive` and `tick` return the cell selected, if any.

    The defaults do nothing, so a method overrides only what it uses.
    """

    def offer(self, offer: Offer, now: float) -> None:
        """Start a new selection among these cells."""

    def receive(self, signal: Signal, now: float) -> int | None:
        return None

    def tick(self, now: float) -> int | None:
        return None

    def wait(self, now: float) -> None:
        """Called in place of `tick` while the person is listening or steering: that time must not count."""

    @property
    def highlight(self) -> Highlight | None:
        return None

    @property
    def asleep(self) -> bool:
        """Nothing is lit until a press, which selects nothing."""
        return False

    def appeared(self, highlight: Highlight, now: float) -> None:
        """The window has really drawn this highlight."""
