"""How each kind of device looks at any level from 0 to 1. Coordinates are those of `plan.Spot`."""

import math
from collections.abc import Callable

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QLinearGradient, QPainter, QPainterPath, QPen, QPolygonF, QRadialGradient

from app.home.contract import Kind
from app.ui.theme import mix, translucent

WALL = "#66788b"
WALL_THICKNESS = 1.6
_OPENING = "#232c38"
_DOOR_WIDTH = 10
_WINDOW_HALF = 9
_UPRIGHT_DEGREES = 75


def block(painter: QPainter, area: QRectF, rounding: float, colour: str | QColor) -> None:
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(colour))
    painter.drawRoundedRect(area, rounding, rounding)


def _stroke(painter: QPainter, colour: str | QColor, thickness: float) -> None:
    painter.setPen(QPen(QColor(colour), thickness, Qt.PenStyle.SolidLine, Qt.PenCapStyle.RoundCap))
    painter.setBrush(Qt.BrushStyle.NoBrush)


def _towards(start: QPointF, length: float, degrees: float) -> QPointF:
    return start + QPointF(math.cos(math.radians(degrees)), math.sin(math.radians(degrees))) * length


def _light(painter: QPainter, level: float) -> None:
    glow = QRadialGradient(QPointF(0, 0), 9)
    glow.setColorAt(0, translucent("#ffe3a1", 0.8 * level))
    glow.setColorAt(1, translucent("#ffe3a1", 0))
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QBrush(glow))
    painter.drawEllipse(QPointF(0, 0), 9, 9)
    block(painter, QRectF(-2.2, -2.2, 4.4, 4.4), 2.2, mix("#4a5664", "#fff6d8", level))


def _door(painter: QPainter, level: float) -> None:
    block(painter, QRectF(0, -1, _DOOR_WIDTH, 2), 0, _OPENING)
    _stroke(painter, translucent(WALL, 0.5), 0.25)
    painter.drawArc(QRectF(-_DOOR_WIDTH, -_DOOR_WIDTH, 2 * _DOOR_WIDTH, 2 * _DOOR_WIDTH), 0, int(-80 * 16 * level))
    _stroke(painter, "#d6a96f", 1.1)
    painter.drawLine(QPointF(0, 0), _towards(QPointF(0, 0), _DOOR_WIDTH, 80 * level))


def _window(painter: QPainter, level: float) -> None:
    block(painter, QRectF(-_WINDOW_HALF, -1, 2 * _WINDOW_HALF, 2), 0, _OPENING)
    _stroke(painter, "#8fd8ff", 0.9)
    for hinge, degrees in ((-_WINDOW_HALF, 50 * level), (_WINDOW_HALF, 180 - 50 * level)):
        painter.drawLine(QPointF(hinge, 0), _towards(QPointF(hinge, 0), _WINDOW_HALF - 0.4, degrees))


def _curtains(painter: QPainter, level: float) -> None:
    rail, folds = _WINDOW_HALF + 3, 12
    reach = rail - (rail - 3.2) * level
    _stroke(painter, "#e58f7a", 1.1)
    for side in (-1, 1):
        cloth = [QPointF(side * (rail - reach * fold / folds), 2.2 + fold % 2 * 1.1) for fold in range(folds + 1)]
        painter.drawPolyline(cloth)


def _tv(painter: QPainter, level: float) -> None:
    beam = QLinearGradient(0, 3, 0, 13)
    beam.setColorAt(0, translucent("#7cc4ff", 0.6 * level))
    beam.setColorAt(1, translucent("#7cc4ff", 0))
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QBrush(beam))
    painter.drawPolygon(QPolygonF([QPointF(-7.5, 3), QPointF(7.5, 3), QPointF(12, 13), QPointF(-12, 13)]))
    block(painter, QRectF(-8, 1.4, 16, 2), 0.5, "#0a0d12")
    block(painter, QRectF(-7.5, 2.7, 15, 0.8), 0.3, mix("#55626f", "#bfe4ff", level))


def _air_conditioning(painter: QPainter, level: float) -> None:
    block(painter, QRectF(-6, 1, 12, 3), 0.9, mix("#7c8894", "#eef4f8", level))
    _stroke(painter, translucent("#8fe8ff", 0.9 * level), 0.55)
    for x in (-3.5, 0, 3.5):
        breeze = QPainterPath(QPointF(x, 5))
        breeze.cubicTo(x + 1.6, 5 + 2 * level, x - 1.6, 5 + 4 * level, x, 5 + 6 * level)
        painter.drawPath(breeze)


def _side_view(painter: QPainter, centre: QPointF, level: float) -> None:
    """From above a backrest hardly shows, so a badge gives its angle from the side."""
    block(painter, QRectF(centre.x() - 6, centre.y() - 6, 12, 12), 6, "#10161e")
    hinge = centre + QPointF(-0.3, 2.2)
    _stroke(painter, "#ffd166", 1.2)
    painter.drawPolyline([hinge + QPointF(4.3, 0), hinge, _towards(hinge, 4.8, 180 + _UPRIGHT_DEGREES * level)])


def _bed(painter: QPainter, level: float) -> None:
    hinge = 13
    back = 12 * math.cos(math.radians(_UPRIGHT_DEGREES * level * 0.8))
    block(painter, QRectF(0, -8.5, 31, 17), 1.5, "#7d6650")
    block(painter, QRectF(1, -7.5, 29, 15), 1.2, "#3a3128")
    block(painter, QRectF(hinge - back, -7.5, back + 2, 15), 1.2, "#c9d1d9")
    block(painter, QRectF(hinge - back * 0.92, -5, back * 0.45, 10), 1.4, "#ffffff")
    block(painter, QRectF(hinge, -7.5, 17, 15), 1.2, "#5b87b8")
    _side_view(painter, QPointF(22, 0), level)


def _armchair(painter: QPainter, level: float) -> None:
    recline = 1 - level
    block(painter, QRectF(10, -4, 1.5 + 4 * recline, 8), 1.2, "#4f7f77")
    block(painter, QRectF(-1, -6.5, 12, 13), 2.2, "#3f6b64")
    block(painter, QRectF(1, -4.2, 10, 8.4), 1.4, "#6aa79c")
    block(painter, QRectF(-2 - 5 * recline, -5.2, 4 + 5 * recline, 10.4), 1.8, "#82bdb2")
    painter.scale(-0.8, -0.8)
    _side_view(painter, QPointF(-6, 15.5), level)


PAINTERS: dict[Kind, Callable[[QPainter, float], None]] = {
    Kind.WINDOW: _window,
    Kind.DOOR: _door,
    Kind.BED: _bed,
    Kind.ARMCHAIR: _armchair,
    Kind.AIR_CONDITIONING: _air_conditioning,
    Kind.CURTAINS: _curtains,
    Kind.TV: _tv,
    Kind.LIGHT: _light,
}
