"""Draws the mark of a command."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from app.narrowing.marks import MARKS
from app.ui.lettering import draw_icon
from app.ui.theme import DARK, NIGHT, Theme

_PLATE = "#000000"
_NIGHT_OPACITY = 0.6


def mark_opacity(theme: Theme) -> float:
    return _NIGHT_OPACITY if theme is NIGHT else 1.0


def draw_mark(painter: QPainter, area: QRectF, command: int, theme: Theme = DARK) -> None:
    """On a dark plate, so that its colour stands out on every theme and every cell."""
    side = min(area.width(), area.height())
    plate = QRectF(0, 0, side, side)
    plate.moveCenter(area.center())
    painter.save()
    painter.setOpacity(mark_opacity(theme))
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(_PLATE))
    painter.drawRoundedRect(plate, side / 5, side / 5)
    inset = side / 16
    draw_icon(painter, plate.adjusted(inset, inset, -inset, -inset), *MARKS[command])
    painter.restore()
