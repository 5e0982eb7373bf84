"""What the window is given to draw a web page."""

from dataclasses import dataclass
from typing import Protocol

from app.pages.model import Action, Figure
from app.web.wire import Area, Picture


class Surface(Protocol):
    """The live page. Points are in shares of its picture."""

    @property
    def picture(self) -> Picture | None: ...

    def fit(self, width: int, height: int) -> None: ...

    def point(self, x: float, y: float) -> None: ...

    def wheel(self, x: float, y: float, right: int, down: int) -> None: ...


@dataclass(frozen=True)
class Mark:
    """Where the links are that the cell with this action stands for."""

    action: Action
    label: str
    colour: str
    areas: tuple[Area, ...]


@dataclass(frozen=True)
class WebFigure(Figure):
    view = "web"
    share = 0.64
    beside = True

    surface: Surface
    # Shown in place of the live page, so that nothing moves under the marks.
    still: Picture | None = None
    marks: tuple[Mark, ...] = ()
