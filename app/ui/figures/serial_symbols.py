"""A cell drawn as one large symbol."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from app.pages.model import Cell, Tone
from app.ui.lettering import draw_icon, draw_text
from app.ui.pictures import draw_picture, picture

# Shown where a page has too few cells: after an empty gap, any symbol would stand out as if it were wanted.
_FILLERS = ("rhombus-outline", "triangle-outline", "hexagon-outline", "waves", "dots-grid", "asterisk", "pound")


def paint_cell(painter: QPainter, area: QRectF, cell: Cell, colour: str) -> None:
    """All in one colour, since a cell that stood out would draw a response whether or not it was wanted."""
    loaded = picture(cell.picture) if cell.picture else None
    if loaded is None and not cell.icon and not cell.detail:
        letter = len(cell.label) == 1 and cell.tone is Tone.KEY
        # Letters are told apart more easily as capitals; and the word “I” must not look like its key.
        label = cell.label.upper() if letter else f"“{cell.label}”" if len(cell.label) == 1 else cell.label
        draw_text(painter, area, label, colour, area.height() * (0.8 if letter else 0.5), bold=True)
        return
    top = area.adjusted(0, area.height() * 0.04, 0, -area.height() * 0.34)
    words = cell.label
    if loaded is not None:
        draw_picture(painter, top, loaded, faded=False)
    elif cell.icon:
        draw_icon(painter, top, cell.icon, colour)
    else:
        # Such as a link's number, which says nothing without its words.
        draw_text(painter, top, cell.label, colour, area.height() * 0.5, bold=True)
        words = cell.detail
    draw_text(painter, area.adjusted(0, area.height() * 0.66, 0, 0), words, colour, area.height() * 0.26, bold=True)


def paint_filler(painter: QPainter, area: QRectF, serial: int, colour: str) -> None:
    margin = area.height() * 0.15
    draw_icon(painter, area.adjusted(0, margin, 0, -margin), _FILLERS[serial % len(_FILLERS)], colour)
