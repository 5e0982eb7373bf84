"""Where a cell's picture, word and detail go inside it."""

from dataclasses import dataclass

from PySide6.QtCore import QRectF

from app.pages.model import Cell, Tone
from app.ui.lettering import fitted_pixels, text_size

# From this width over height, the picture goes beside the words.
_WIDE = 2.15
_DETAIL_SCALE = 0.72
# In a low row, as in the dock, being read matters more than proportion.
_READABLE_PIXELS = 16


@dataclass(frozen=True)
class CellLayout:
    icon: QRectF
    label: QRectF
    detail: QRectF
    detail_pixels: int


def label_pixels(cell: Cell, width: float, height: float) -> int:
    """The largest size at which the label fits and still looks in proportion."""
    _, words = _split(cell, width, height)
    room = words.height() * (0.6 if cell.detail else 1)
    if cell.tone is Tone.KEY:
        largest = min(height * 0.56, width * 0.6)
    elif not _pictured(cell):
        largest = min(height * 0.4, width * 0.2)
    elif width >= _WIDE * height:
        largest = min(max(height * 0.27, min(height * 0.4, _READABLE_PIXELS)), width * 0.17)
    else:
        largest = min(height * 0.23, width * 0.17)
    return fitted_pixels(cell.label, int(words.width()), int(room), max(1, int(largest)), True)


def arrange(cell: Cell, width: float, height: float, pixels: int) -> CellLayout:
    icon, words = _split(cell, width, height)
    needed = text_size(cell.label, words.width(), pixels, True)
    detail_pixels, detail_width, detail_height = 0, 0, 0
    if cell.detail:
        room = int(words.height() - needed.height())
        detail_pixels = fitted_pixels(cell.detail, int(words.width()), room, int(max(pixels * _DETAIL_SCALE, 14)))
        detail = text_size(cell.detail, words.width(), detail_pixels)
        detail_width, detail_height = detail.width(), detail.height()
    spare = words.height() - needed.height() - detail_height
    # The picture and the words are centred together, as one block.
    if _pictured(cell) and width >= _WIDE * height:
        shift = (words.width() - max(needed.width(), detail_width)) / 2
        icon.translate(shift, 0)
    elif _pictured(cell):
        icon.translate(0, spare / 2)
    label = QRectF(words.left(), words.top() + spare / 2, words.width(), needed.height())
    return CellLayout(icon, label, QRectF(words.left(), label.bottom(), words.width(), detail_height), detail_pixels)


def _pictured(cell: Cell) -> bool:
    return bool(cell.icon or cell.picture)


def _split(cell: Cell, width: float, height: float) -> tuple[QRectF, QRectF]:
    margin = min(width, height) * 0.06
    inner = QRectF(margin, margin, width - 2 * margin, height - 2 * margin)
    if not _pictured(cell):
        return QRectF(), inner
    if width >= _WIDE * height:
        side = height * (0.8 if cell.picture else 0.5)
        return QRectF(margin, (height - side) / 2, side, side), inner.adjusted(side + 2 * margin, 0, -margin, 0)
    side = min(height * (0.34 if cell.detail else 0.4), width * 0.42)
    if cell.picture:
        side = min(height * (0.4 if cell.detail else 0.56 if cell.label else 0.8), inner.width())
    return QRectF((width - side) / 2, margin, side, side), inner.adjusted(0, side + margin / 2, 0, 0)
