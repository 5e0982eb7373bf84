"""The ring that shows, over the other programs, where the person points and how far their dwell has got."""

from PySide6.QtCore import QPoint, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen, QRegion
from PySide6.QtWidgets import QWidget

_SIDE, _THICKNESS = 44, 8


class Mark(QWidget):
    """Cut to shape, since not every desktop can draw a translucent window."""

    def __init__(self, flags: Qt.WindowType) -> None:
        super().__init__(None, flags | Qt.WindowType.WindowTransparentForInput)
        self.setAttribute(Qt.WidgetAttribute.WA_ShowWithoutActivating)
        self.setFixedSize(_SIDE, _SIDE)
        hole = self.rect().adjusted(_THICKNESS, _THICKNESS, -_THICKNESS, -_THICKNESS)
        self.setMask(QRegion(self.rect(), QRegion.RegionType.Ellipse) - QRegion(hole, QRegion.RegionType.Ellipse))
        self._progress = 0.0

    def present(self, centre: QPoint, progress: float) -> None:
        self.move(centre - QPoint(_SIDE // 2, _SIDE // 2))
        self._progress = progress
        self.show()
        self.raise_()
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        inset = _THICKNESS / 2
        ring = QRectF(self.rect()).adjusted(inset, inset, -inset, -inset)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.fillRect(self.rect(), QColor("#000000"))
            painter.setPen(QPen(QColor("#ffffff"), 2))
            painter.drawEllipse(ring)
            painter.setPen(QPen(QColor("#ffd400"), _THICKNESS - 2))
            painter.drawArc(ring, 90 * 16, -round(min(self._progress, 1) * 360 * 16))
