"""GeoSpell: six cells at a time, around a cross that the eyes rest on."""

import math

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from app.pages.model import Cell
from app.ui.lettering import draw_icon, draw_text
from app.ui.theme import DARK, translucent

_MILLIMETRES_AN_INCH = 25.4


class RingView(QWidget):
    """The page stays faintly in sight behind it, for the caregiver's mouse."""

    def __init__(self, board: QWidget) -> None:
        super().__init__(board)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self._shown: tuple[tuple[Cell | None, ...], float, bool] = ((), 0.0, False)
        self.hide()

    def present(self, cells: tuple[Cell | None, ...], millimetres: float, cue: bool) -> None:
        if (cells, millimetres, cue) != self._shown:
            self._shown = cells, millimetres, cue
            self.setAccessibleName(" ".join(cell.label for cell in cells if cell))
            self.update(self._disc().toAlignedRect())

    def _radius(self) -> float:
        return min(self._shown[1] * self.physicalDpiY() / _MILLIMETRES_AN_INCH, self.height() * 0.32)

    def _disc(self) -> QRectF:
        reach = self._radius() * 1.6
        return QRectF(self.width() / 2 - reach, self.height() / 2 - reach, 2 * reach, 2 * reach)

    def paintEvent(self, event: QPaintEvent) -> None:
        cells, _, cue = self._shown
        radius, centre = self._radius(), self._disc().center()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.fillRect(self.rect(), translucent(DARK.background, 0.8))
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor("#000000"))
            painter.drawEllipse(self._disc())
            painter.setPen(QPen(QColor(DARK.muted), max(2.0, radius * 0.03)))
            for arm in (QPointF(radius * 0.12, 0), QPointF(0, radius * 0.12)):
                painter.drawLine(centre - arm, centre + arm)
            for corner, cell in enumerate(cells):
                if cell is not None:
                    angle = 2 * math.pi * corner / len(cells)
                    spot = centre + QPointF(math.sin(angle), -math.cos(angle)) * radius
                    place = QRectF(spot.x() - radius * 0.48, spot.y() - radius * 0.4, radius * 0.96, radius * 0.8)
                    _paint_cell(painter, place, cell, DARK.cursor if cue else "#ffffff")


def _paint_cell(painter: QPainter, area: QRectF, cell: Cell, colour: str) -> None:
    if cell.icon:
        draw_icon(painter, area.adjusted(0, 0, 0, -area.height() * 0.45), cell.icon, colour)
        area = area.adjusted(0, area.height() * 0.55, 0, 0)
    draw_text(painter, area, cell.label, colour, area.height() * 0.75, bold=True)
