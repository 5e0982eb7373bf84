"""Draws the mark of a command."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from app.narrowing.marks import MARKS
from app.ui.lettering import draw_icon

_PLATE = "#000000"


def draw_mark(painter: QPainter, area: QRectF, command: int) -> None:
    """On a dark plate, so that its colour stands out on every theme and every cell."""
    side = min(area.width(), area.height())
    plate = QRectF(0, 0, side, side)
    plate.moveCenter(area.center())
    painter.setPen(_PLATE)
    painter.setBrush(QColor(_PLATE))
    painter.drawRoundedRect(plate, side / 5, side / 5)
    inset = side / 16
    draw_icon(painter, plate.adjusted(inset, inset, -inset, -inset), *MARKS[command])
