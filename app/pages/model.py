"""Pages and cells as plain data."""

from dataclasses import dataclass
from enum import Enum, auto
from typing import ClassVar


@dataclass(frozen=True)
class Action:
    """Names what a selection does. The feature that owns the name registers it with the book."""

    name: str
    argument: str = ""


ALARM = Action("alarm")
OPEN_MENU = Action("open_menu")
UNDO = Action("undo")


def link(page: str, argument: str = "") -> Action:
    return Action("open", f"{page}/{argument}")


class Tone(Enum):
    """What kind of cell this is; the theme turns it into colours."""

    PLAIN = auto()
    KEY = auto()
    LINK = auto()
    CONTROL = auto()
    GO = auto()
    STOP = auto()
    ON = auto()
    ALARM = auto()
    SUGGESTION = auto()
    SENTENCE = auto()
    CHAIN_LETTER = auto()
    CHAIN_WORD = auto()
    CHAIN_NEXT = auto()


@dataclass(frozen=True)
class Cell:
    """`icon` is a Material Design Icons name. A cell with no action is shown dimmed and cannot be selected."""

    label: str
    action: Action | None
    icon: str = ""
    tone: Tone = Tone.PLAIN
    detail: str = ""
    # Its width in the page's own shape, relative to its neighbours.
    span: int = 1
    # On a small grid, the keys and the tools with the highest priority stay one selection away.
    priority: int = 0
    # How likely it is to be wanted, relative to the other cells of its page.
    weight: float = 1.0
    # The path of a picture, shown in place of the icon.
    picture: str = ""
    # As `#rrggbb`; the theme fills the cell with as much of it as leaves the text readable.
    colour: str = ""


class Panel(Enum):
    """What a page shows besides its cells."""

    NONE = auto()
    TEXT = auto()
    LARGE = auto()
    APARTMENT = auto()
    ALARM = auto()
    SIGNAL = auto()
    RESULT = auto()
    # A wizard's words, with the camera's picture or marks to point at.
    GUIDE = auto()
    FIGURE = auto()

    @property
    def shows_no_words(self) -> bool:
        return self in (Panel.NONE, Panel.APARTMENT)


@dataclass(frozen=True)
class Curves:
    """The mean EEG at one electrode after a flash, in microvolts."""

    channel: str
    times: tuple[float, ...]
    target: tuple[float, ...]
    other: tuple[float, ...]


@dataclass(frozen=True)
class Figure:
    """What a page with `Panel.FIGURE` shows. A subclass holds the data, and names its module in `app.ui.figures`."""

    view: ClassVar[str]
    # Of the height above the controls, where the page has cells too.
    share: ClassVar[float] = 0.78
    # It stands to the left of the cells, and keeps its share of the width even when there are none.
    beside: ClassVar[bool] = False


@dataclass(frozen=True)
class Places:
    """A board's own grid, and the row and column of each of its page's cells."""

    rows: int
    columns: int
    slots: tuple[tuple[int, int], ...]


@dataclass(frozen=True)
class Page:
    title: str
    cells: tuple[Cell, ...] = ()
    # Placed beside back, undo and the alarm where there is room.
    tools: tuple[Cell, ...] = ()
    # On a grouped page, these come first and keep their places.
    suggestions: tuple[Cell, ...] = ()
    # The page's own arrangement, used when the grid is not limited; the last row goes between the controls.
    shape: tuple[tuple[Cell, ...], ...] = ()
    # Kept on any grid that has room for them.
    places: Places | None = None
    # Too many cells are split into groups, not into sheets.
    grouped: bool = False
    panel: Panel = Panel.NONE
    # The panel's words, or the room that the apartment marks.
    text: str = ""
    curves: Curves | None = None
    figure: Figure | None = None
    # Shown in place of the message being written.
    caption: str | None = None
    # The predicted letter, the rest of its word and the next word, shown after the message.
    chain: tuple[str, ...] = ()
    # Its cells become likelier with use. Never so for a question, which must not get easier to say yes to.
    habitual: bool = False
    # No back and no undo, and inputs are harder to set off.
    resting: bool = False
    dimmed: bool = False
    asking: bool = False
    # It needs the room of the full grid, whatever the input's.
    full_grid: bool = False
    # A recording's matrix: it keeps its shape, and only the flashing that belongs to it selects from it.
    watched: bool = False
