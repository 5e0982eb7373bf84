"""The mean response to the wanted cell's flashes, beside that to the others."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from app.i18n import tr
from app.pages.model import Curves, Tone
from app.ui.lettering import LEFT, draw_text
from app.ui.theme import Theme

_TICK_SECONDS = 0.2


def paint_curves(painter: QPainter, area: QRectF, curves: Curves, theme: Theme) -> None:
    line = area.height() * 0.1
    plot = area.adjusted(line, line * 2.2, -line, -line)
    reach = max(1.0, *(abs(value) for value in (*curves.target, *curves.other)))
    start, end = curves.times[0], curves.times[-1]

    def at(seconds: float, microvolts: float) -> QPointF:
        x = plot.left() + plot.width() * (seconds - start) / (end - start)
        return QPointF(x, plot.center().y() - plot.height() / 2 * microvolts / reach)

    for tick in (step * _TICK_SECONDS for step in range(1, int(end / _TICK_SECONDS) + 1)):
        painter.setPen(QPen(QColor(theme.outline), 1))
        painter.drawLine(at(tick, -reach), at(tick, reach))
        below = QRectF(at(tick, 0).x() - 2 * line, plot.bottom(), 4 * line, line)
        draw_text(painter, below, f"{tick * 1000:.0f} ms", theme.muted, line * 0.7)
    painter.setPen(QPen(QColor(theme.outline), 1))
    painter.drawLine(at(start, 0), at(end, 0))
    title = QRectF(plot.left(), area.top(), plot.width(), line)
    draw_text(painter, title, f"{curves.channel}, ±{reach:.0f} µV", theme.text, line * 0.75, bold=True, align=LEFT)
    drawn = (
        (curves.target, tr("solid: the wanted letter"), theme.tones[Tone.GO][1], Qt.PenStyle.SolidLine),
        (curves.other, tr("dashed: the others"), theme.muted, Qt.PenStyle.DashLine),
    )
    for place, (values, name, colour, style) in enumerate(drawn):
        painter.setPen(QPen(QColor(colour), max(2.0, line * 0.1), style))
        painter.drawPolyline([at(*point) for point in zip(curves.times, values, strict=True)])
        key = QRectF(plot.left() + place * plot.width() / 2, area.top() + line, plot.width() / 2, line)
        draw_text(painter, key, name, colour, line * 0.7, align=LEFT)
