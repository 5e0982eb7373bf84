"""A page fitted to a grid: what is where, right now."""

from dataclasses import dataclass

from app.pages.model import Cell, Page
from input_devices.contract import Box, Choice, Offer


@dataclass(frozen=True)
class Placed:
    """`in_body` is false in the rows that hold the controls."""

    cell: Cell
    row: int
    column: int
    box: Box
    in_body: bool = False


@dataclass(frozen=True)
class Screen:
    """Body cells come first, row by row."""

    page: Page
    cells: tuple[Placed, ...]
    panel: Box | None = None

    def offer(self) -> Offer:
        choices = tuple(
            Choice(index, placed.row, placed.column, placed.box)
            for index, placed in enumerate(self.cells)
            if placed.cell.action is not None and not (self.page.watched and placed.in_body)
        )
        return Offer(choices, resting=self.page.resting or self.page.watched)
