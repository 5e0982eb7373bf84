"""What can be set about using other programs."""

from typing import Literal

from pydantic import Field

from app.profile.settings import Stored

Edge = Literal["bottom", "top", "right", "left"]
OPPOSITE: dict[Edge, Edge] = {"bottom": "top", "top": "bottom", "right": "left", "left": "right"}


class ComputerSettings(Stored):
    version: Literal[1] = 1
    edge: Edge = "bottom"
    # Of the screen's height or width.
    percent: int = Field(default=45, ge=30, le=60)
    # At 1 there is no second step.
    magnification: int = Field(default=4, ge=1, le=8)
    # Keys may be down. If it is still so at a start, the aid was killed.
    in_use: bool = False
