"""The same cells, given boxes that suit a low window."""

from dataclasses import replace

from app.pages.book import BACK
from app.pages.model import Action
from app.pages.screen import Screen
from input_devices.contract import Box


def in_even_rows(screen: Screen) -> Screen:
    """The row of the alarm gets as much height as any other."""
    if screen.panel is not None:
        return screen
    tops = sorted({placed.box.top for placed in screen.cells})
    boxes = (replace(p.box, top=tops.index(p.box.top) / len(tops), height=1 / len(tops)) for p in screen.cells)
    return replace(screen, cells=tuple(replace(p, box=box) for p, box in zip(screen.cells, boxes, strict=True)))


def in_one_row(screen: Screen) -> Screen:
    """Back and the alarm keep their corners."""
    needed = [placed for placed in screen.cells if placed.cell.action not in (None, Action("home"))]
    needed.sort(key=lambda placed: (placed.cell.action != BACK, placed.row, placed.column))
    width = 1 / len(needed)
    cells = (replace(p, row=0, column=n, box=Box(n * width, 0, width, 1), in_body=True) for n, p in enumerate(needed))
    return replace(screen, cells=tuple(cells))
