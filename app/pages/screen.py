"""A page fitted to a grid: what is where, right now."""

from dataclasses import dataclass

from app.pages.model import ALARM, OPEN_MENU, UNDO, Cell, Page
from app.pages.priors import priors
from input_devices.contract import Box, Choice, Offer


@dataclass(frozen=True)
class Placed:
    """`in_body` is false in the rows that hold the controls; `is_control` marks back, undo, home and the alarm."""

    cell: Cell
    row: int
    column: int
    box: Box
    in_body: bool = False
    is_control: bool = False


@dataclass(frozen=True)
class Screen:
    """Body cells come first, row by row."""

    page: Page
    cells: tuple[Placed, ...]
    panel: Box | None = None

    def can_select(self, cell: int) -> bool:
        if not 0 <= cell < len(self.cells):
            return False
        return self.cells[cell].cell.action is not None and not (self.page.watched and self.cells[cell].in_body)

    def offer(self, prior_strength: float = 0.0) -> Offer:
        live = {index: placed for index, placed in enumerate(self.cells) if self.can_select(index)}
        chances = priors([None if p.is_control else p.cell.weight for p in live.values()], prior_strength)
        choices = tuple(
            Choice(index, placed.row, placed.column, placed.box, prior, action in (ALARM, OPEN_MENU), action == UNDO)
            for (index, placed), prior in zip(live.items(), chances, strict=True)
            for action in [placed.cell.action]
        )
        return Offer(choices, resting=self.page.resting or self.page.watched, asking=self.page.asking)
