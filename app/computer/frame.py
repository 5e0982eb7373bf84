"""What using the computer asks of the aid's window."""

from enum import Enum, auto
from typing import Protocol

from input_devices.contract import Box

COMPUTER = "computer"


class Shape(Enum):
    """In every shape but the usual one, the window stays on top and never takes the focus."""

    USUAL = auto()
    DOCKED = auto()
    # One row of cells, while the person points at the screen itself.
    SLIM = auto()
    COVERING = auto()
    # For a moment, to take a picture or to click where the window was.
    HIDDEN = auto()


class Frame(Protocol):
    @property
    def pixels(self) -> Box:
        """The screen, in the units that the system's pointer is moved by."""

    @property
    def area(self) -> Box:
        """The window, in fractions of the screen."""

    @property
    def board(self) -> Box:
        """The board, in fractions of the screen."""

    def has_taken(self, shape: Shape) -> bool:
        """It has had this shape for long enough that the other programs have redrawn, and one has the focus."""

    def picture(self) -> object:
        """The screen as it is now, for the window to draw later."""

    def copy(self, text: str) -> None: ...
