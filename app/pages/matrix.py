"""The matrix of a calibration or a recording, as a page."""

from collections.abc import Sequence

from app.pages.model import Action, Cell, Page, Tone


def matrix_page(title: str, caption: str, labels: Sequence[str], columns: int, action: str) -> Page:
    cells = [Cell(label, Action(action, label), tone=Tone.KEY) for label in labels]
    rows = [tuple(cells[start : start + columns]) for start in range(0, len(cells), columns)]
    return Page(title, shape=(*rows, ()), caption=caption, watched=True)
