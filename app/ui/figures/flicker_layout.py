"""Where the patches lie around the board."""

from collections.abc import Sequence

from PySide6.QtCore import QMargins, QRect, QSize

from app.ssvep.settings import Shape, Spot

# Of the room's shorter side.
_THICKNESS = {"bars": 0.1, "squares": 0.17}
_GAP = 0.012
_LONGEST_BAR = 6


def gap_in(room: QSize) -> int:
    """Around each patch, where its frame is drawn."""
    return max(3, round(_GAP * min(room.width(), room.height())))


def margins_for(room: QSize, spots: Sequence[Spot], shape: Shape) -> QMargins:
    """A patch in a corner lies along the top or the bottom. Sides with no patch take no room."""
    band, sides = _thickness(room, shape) + 2 * gap_in(room), {spot.partition("-")[0] for spot in spots}
    return QMargins(*(band * (side in sides) for side in ("left", "top", "right", "bottom")))


def areas_for(room: QSize, spots: Sequence[Spot], shape: Shape) -> list[QRect]:
    thickness, gap = _thickness(room, shape), gap_in(room)
    inner = QRect(gap, gap, room.width() - 2 * gap, room.height() - 2 * gap)
    areas = []
    for spot in spots:
        upright = spot in ("left", "right")
        free = room.height() // 2 if upright else room.width() // 3 - 4 * gap
        length = thickness if shape == "squares" else thickness * max(1, min(_LONGEST_BAR, free // thickness))
        area = QRect(0, 0, thickness, length) if upright else QRect(0, 0, length, thickness)
        area.moveCenter(inner.center())
        if "left" in spot:
            area.moveLeft(inner.left())
        if "right" in spot:
            area.moveRight(inner.right())
        if "top" in spot:
            area.moveTop(inner.top())
        if "bottom" in spot:
            area.moveBottom(inner.bottom())
        areas.append(area)
    return areas


def _thickness(room: QSize, shape: Shape) -> int:
    """A multiple of the checks across it."""
    return 4 * max(1, round(_THICKNESS[shape] * min(room.width(), room.height()) / 4))
