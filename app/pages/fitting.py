"""Fit any page to any grid, with the controls always in the same place."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from app.pages.grid import FREE_GRID, Grid, Slot
from app.pages.model import Cell, Page, Panel, Places
from app.pages.overflow import visible
from app.pages.screen import Placed, Screen
from input_devices.contract import Box

# The width of the board over its height, and that of a comfortable cell.
_BOARD_ASPECT = 2.1
_CELL_ASPECT = 1.5
_APARTMENT_SHARE = 0.44
_TEXT_SHARE = 0.55
_RESULT_SHARE = 0.78
# The rows and columns of the largest board whose labels can still be read on the smallest screen.
_MOST_OWN_PLACES = (7, 12)


@dataclass(frozen=True)
class Controls:
    back: Cell
    undo: Cell
    alarm: Cell
    # Stands for the three above on a small grid.
    menu: Cell
    close_menu: Cell
    # Shown only where a place is left over.
    home: Cell | None


def fit(page: Page, grid: Grid, controls: Controls, sheet: int = 0, path: Sequence[int] = ()) -> Screen:
    if page.watched or page.full_grid:
        grid = FREE_GRID
    taken = _control_slots(page, grid, controls)
    body_rows = min(row for row, _ in taken)
    spare = [(r, c) for r in range(body_rows, grid.rows) for c in range(grid.columns) if (r, c) not in taken]
    fixed = [Placed(cell, *slot, grid.box(slot), is_control=True) for slot, cell in taken.items()]
    area = Box(0, 0, 1, body_rows / grid.rows)
    if page.shape and grid.free:
        return _in_own_shape(page, grid, area, spare, fixed)

    room = _MOST_OWN_PLACES if grid.free else (body_rows, grid.columns)
    places = _within(page.places, *room) if page.places and len(page.tools) <= len(spare) else None
    if places is not None:
        cells, in_body = [*page.cells, *page.tools], len(page.cells)
    else:
        body_slots = body_rows * grid.columns
        shown = visible(page, body_slots + len(spare), sheet, path)
        cells = [*shown.cells, *shown.tools]
        in_body = min(body_slots, len(cells) - min(len(shown.tools), len(spare)))
    beside_controls = cells[in_body:]
    if controls.home is not None and not page.resting and not grid.small and len(beside_controls) < len(spare):
        beside_controls.insert(0, controls.home)
    panel, area = _share_with_panel(page, area, has_cells=in_body > 0)
    body = _in_places(page.cells, places, area) if places else _spread(cells[:in_body], area, body_rows, grid.columns)
    beside = [
        Placed(cell, *slot, grid.box(slot), is_control=cell is controls.home)
        for cell, slot in zip(beside_controls, spare, strict=False)
    ]
    bar = [*beside, *fixed]
    if places and places.rows > body_rows:
        bar = [replace(placed, row=placed.row + places.rows - body_rows) for placed in bar]
    return Screen(page, (*body, *bar), panel)


def fit_menu(page: Page, controls: Controls) -> Screen:
    """The controls of a small grid, opened. The alarm takes the corner of the cell that opened them."""
    grid = Grid(2, 2)
    slots = {(0, 0): controls.close_menu, (0, 1): controls.undo, (1, 0): controls.back, (1, 1): controls.alarm}
    menu = Page(page.title, caption=page.caption)
    return Screen(menu, tuple(Placed(cell, *slot, grid.box(slot)) for slot, cell in slots.items()))


def _control_slots(page: Page, grid: Grid, controls: Controls) -> dict[Slot, Cell]:
    if page.resting:
        return {grid.corner: controls.alarm}
    if grid.small:
        return {grid.corner: controls.menu}
    return {grid.back: controls.back, grid.undo: controls.undo, grid.corner: controls.alarm}


def _in_own_shape(page: Page, grid: Grid, area: Box, spare: list[Slot], fixed: list[Placed]) -> Screen:
    *rows, between_controls = page.shape
    height = area.height / len(rows)
    body = [
        Placed(cell, row, column, box, in_body=True)
        for row, cells in enumerate(rows)
        for column, (cell, box) in enumerate(_along(cells, Box(0, row * height, 1, height)))
    ]
    first = grid.box(spare[0])
    gap = Box(first.left, first.top, first.width * len(spare), first.height)
    tools = [Placed(cell, 0, 0, box) for cell, box in _along(between_controls, gap)]
    bar = sorted([*tools, *fixed], key=lambda placed: placed.box.left)
    return Screen(page, (*body, *(replace(placed, row=len(rows), column=column) for column, placed in enumerate(bar))))


def _within(places: Places, most_rows: int, most_columns: int) -> Places | None:
    """The places as they are, or else without their empty rows and columns, if either fits."""
    if places.rows <= most_rows and places.columns <= most_columns:
        return places
    rows, columns = (sorted({slot[axis] for slot in places.slots}) for axis in (0, 1))
    if len(rows) > most_rows or len(columns) > most_columns:
        return None
    return Places(len(rows), len(columns), tuple((rows.index(r), columns.index(c)) for r, c in places.slots))


def _in_places(cells: Sequence[Cell], places: Places, area: Box) -> list[Placed]:
    width, height = area.width / places.columns, area.height / places.rows
    return [
        Placed(cell, row, column, Box(area.left + column * width, area.top + row * height, width, height), True)
        for cell, (row, column) in zip(cells, places.slots, strict=True)
    ]


def _along(cells: Sequence[Cell], row: Box) -> list[tuple[Cell, Box]]:
    total, before, placed = sum(cell.span for cell in cells), 0, []
    for cell in cells:
        left, width = row.left + row.width * before / total, row.width * cell.span / total
        placed.append((cell, Box(left, row.top, width, row.height)))
        before += cell.span
    return placed


def _share_with_panel(page: Page, area: Box, has_cells: bool) -> tuple[Box | None, Box]:
    panel = page.panel
    if panel is Panel.NONE:
        return None, area
    if page.figure and page.figure.beside:
        return _side_by_side(page.figure.share, area)
    if not has_cells:
        return area, area
    if panel is Panel.APARTMENT:
        return _side_by_side(_APARTMENT_SHARE, area)
    share = page.figure.share if page.figure else _RESULT_SHARE if panel is Panel.RESULT else _TEXT_SHARE
    height = area.height * share
    return Box(0, 0, 1, height), Box(0, height, 1, area.height - height)


def _side_by_side(share: float, area: Box) -> tuple[Box, Box]:
    return Box(0, 0, share, area.height), Box(share, 0, 1 - share, area.height)


def _spread(cells: Sequence[Cell], area: Box, most_rows: int, most_columns: int) -> list[Placed]:
    """Lay the cells out as large as the area allows."""
    if not cells:
        return []

    def rows_for(columns: int) -> int:
        return -(-len(cells) // columns)

    def merit(columns: int) -> float:
        rows = rows_for(columns)
        size = min(area.width * _BOARD_ASPECT / _CELL_ASPECT / columns, area.height / rows)
        return size * len(cells) / (rows * columns)

    columns = max((count for count in range(1, most_columns + 1) if rows_for(count) <= most_rows), key=merit)
    width, height = area.width / columns, area.height / rows_for(columns)
    return [
        Placed(cell, row, column, Box(area.left + column * width, area.top + row * height, width, height), True)
        for index, cell in enumerate(cells)
        for row, column in [divmod(index, columns)]
    ]
