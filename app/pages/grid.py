"""The grid that an input can manage, and where the controls sit on it."""

from dataclasses import dataclass

from input_devices.contract import Box

Slot = tuple[int, int]

# With fewer cells than this, three controls would crowd out the page.
_ROOM_FOR_CONTROLS = 9


@dataclass(frozen=True)
class Grid:
    """A `free` grid lets pages that have their own shape use it, however wide."""

    rows: int
    columns: int
    free: bool = False

    @property
    def small(self) -> bool:
        return self.rows * self.columns < _ROOM_FOR_CONTROLS

    @property
    def slots(self) -> int:
        """How many cells are left for the page."""
        return self.rows * self.columns - (1 if self.small else 3)

    @property
    def corner(self) -> Slot:
        """The alarm's place, or on a small grid that of the cell which hides the controls."""
        return self.rows - 1, self.columns - 1

    @property
    def back(self) -> Slot:
        return self.rows - 1, 0

    @property
    def undo(self) -> Slot:
        return (self.rows - 1, 1) if self.columns > 2 else (self.rows - 2, 0)

    def box(self, slot: Slot) -> Box:
        return Box(slot[1] / self.columns, slot[0] / self.rows, 1 / self.columns, 1 / self.rows)


FREE_GRID = Grid(6, 6, free=True)
