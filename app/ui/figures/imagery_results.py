"""The confusion matrix and the r² maps of a calibration of imagined movements."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter

from app.i18n import tr
from app.imagery.figures import ICONS, Confusion, HeatMaps, Table, movement_name
from app.pages.model import Tone
from app.ui.lettering import LEFT, draw_icon, draw_text
from app.ui.theme import Theme, mix

_WEAKER, _STRONGER = "#2f8cff", "#ff8c1a"
# The colours never stretch to a smaller r² than this, or noise would look like a pattern.
_LEAST_FULL_SCALE = 0.4
_RIGHT = (Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter).value


def paint_confusion(painter: QPainter, area: QRectF, figure: Confusion, theme: Theme) -> None:
    heading = area.height() * 0.12
    words = tr("Meant (rows), read (columns)")
    draw_text(painter, area.adjusted(0, 0, 0, heading - area.height()), words, theme.muted, heading * 0.6)
    side = (area.height() - heading) / (len(figure.movements) + 1)

    def box(row: int, column: int, inset: float = 0.03) -> QRectF:
        whole = QRectF(area.left() + heading / 2 + column * side, area.top() + heading + row * side, side, side)
        return whole.adjusted(side * inset, side * inset, -side * inset, -side * inset)

    for row, (movement, counts) in enumerate(zip(figure.movements, figure.counts, strict=True), 1):
        for place in (box(row, 0, 0.15), box(0, row, 0.15)):
            draw_icon(painter, place, ICONS[movement], theme.text)
        for column, count in enumerate(counts, 1):
            fill = theme.tones[Tone.GO if row == column else Tone.STOP][0] if count else theme.background
            painter.fillRect(box(row, column), fill)
            draw_text(painter, box(row, column), f"{count:g}", theme.text, side * 0.45, bold=row == column)


def paint_maps(painter: QPainter, area: QRectF, figure: HeatMaps, theme: Theme) -> None:
    if not figure.tables:
        return
    scale = max(_LEAST_FULL_SCALE, *map(_strongest, figure.tables))
    line, names, gap = area.height() * 0.09, area.width() * 0.06, area.width() * 0.015
    width, height = (area.width() - names) / len(figure.tables), (area.height() - 2 * line) / len(figure.electrodes)
    for row, electrode in enumerate(figure.electrodes):
        place = QRectF(area.left(), area.top() + line + row * height, names, height)
        draw_text(painter, place, electrode, theme.text, line * 0.7, align=_RIGHT)
    for index, (movement, table) in enumerate(zip(figure.movements, figure.tables, strict=True)):
        title = QRectF(area.left() + names + index * width + gap, area.top(), width - gap, line)
        draw_text(painter, title, f"{movement_name(movement)} ({_strongest(table):.2f})", theme.text, line * 0.75, True)
        step = title.width() / len(table[0])
        for row, values in enumerate(table):
            for column, value in enumerate(values):
                colour = mix(theme.background, _WEAKER if value < 0 else _STRONGER, abs(value) / scale)
                box = QRectF(title.left() + column * step, title.bottom() + row * height, step - 1, height - 1)
                painter.fillRect(box, colour)
        axis = title.translated(0, area.height() - line)
        for hertz, align in zip(figure.hertz, (LEFT, _RIGHT), strict=True):
            draw_text(painter, axis, f"{hertz} Hz", theme.muted, line * 0.65, align=align)


def _strongest(table: Table) -> float:
    return max(abs(value) for row in table for value in row)
