"""The plots of a report. Each input has a colour and a shape, so that a grey print can be read too."""

from collections.abc import Callable, Mapping, Sequence
from datetime import date
from math import ceil, cos, floor, log10, pi, sin

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from app.care.reports.paper import FAINT, RIGHT, RULE, WIDTH, Paper
from app.i18n import tr
from app.inputs.kinds import INPUT_LABELS
from app.profile.input_names import InputName
from app.progress.tables import number
from app.progress.use import Use
from app.ui.lettering import CENTRE

# Mostly Okabe and Ito's colours, which people who are colour-blind can tell apart.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#000000", "#cc79a7", "#e69f00", "#56b4e9", "#777777")
# The corners of each shape, and how far it is turned.
_SHAPES = ((16, 0.0), (4, 0.5), (3, 0.0), (4, 0.0), (3, 0.5))
_FEWEST_WEEKS, _MOST_WEEKS, _DATES_SHOWN, _LEGEND_COLUMNS = 8, 104, 6, 3
PLOT_HEIGHT = 120

Weeks = Mapping[tuple[date, InputName], Use]


class WeekPlots:
    """Up to two years, ending with the last week of use."""

    def __init__(self, paper: Paper, weeks: Weeks) -> None:
        self._paper = paper
        last = max(_week(monday) for monday, _ in weeks)
        self._weeks = {(_week(day), name): use for (day, name), use in weeks.items() if last - _week(day) < _MOST_WEEKS}
        first = min(week for week, _ in self._weeks)
        self._span = range(max(0, min(first, last - _FEWEST_WEEKS + 1)), last + 1)
        self._inputs = list(dict.fromkeys(name for _, name in self._weeks))

    def legend(self) -> None:
        width = WIDTH / _LEGEND_COLUMNS
        strip = self._paper.take(14 * ceil(len(self._inputs) / _LEGEND_COLUMNS))
        for index, name in enumerate(self._inputs):
            row, column = divmod(index, _LEGEND_COLUMNS)
            box = QRectF(column * width + 12, strip.top() + 14 * row, width - 12, 14)
            _mark(self._paper.painter, QPointF(box.left() - 8, box.center().y()), index, 4)
            self._paper.write(box, tr(INPUT_LABELS[name]), 9)

    def plot(self, title: str, measure: Callable[[Use], float | None]) -> None:
        values = {key: value for key, use in self._weeks.items() if (value := measure(use)) is not None}
        place, painter = self._axes(title, max(values.values(), default=0)), self._paper.painter
        for (week, name), value in values.items():
            index, point = self._inputs.index(name), place(week, value)
            # A week without use leaves a gap in the line.
            if (before := values.get((week - 1, name))) is not None:
                painter.setPen(QPen(_colour(index), 1.1))
                painter.drawLine(place(week - 1, before), point)
            _mark(painter, point, index, 2.4)

    def _axes(self, title: str, highest: float) -> Callable[[int, float], QPointF]:
        paper, span, strip = self._paper, self._span, self._paper.take(PLOT_HEIGHT)
        paper.write(QRectF(0, strip.top() + 4, WIDTH, 14), title, 10, bold=True)
        area, step = strip.adjusted(28, 26, -22, -16), _round_step(highest / 4)
        steps = max(1, ceil(highest / step))

        def place(week: int, value: float) -> QPointF:
            across = (week - span.start + 0.5) / len(span)
            return QPointF(area.left() + across * area.width(), area.bottom() - value / (steps * step) * area.height())

        for level in range(steps + 1):
            y = place(span.start, level * step).y()
            paper.painter.fillRect(QRectF(area.left(), y, area.width(), 0.5), RULE if level else FAINT)
            paper.write(QRectF(0, y - 6, area.left() - 4, 12), f"{level * step:g}", align=RIGHT, colour=FAINT)
        for week in span[:: -ceil(len(span) / _DATES_SHOWN)]:
            x, monday = place(week, 0).x(), date.fromordinal(7 * week + 1)
            paper.painter.fillRect(QRectF(x - 0.25, area.bottom(), 0.5, 3), FAINT)
            paper.write(QRectF(x - 30, area.bottom() + 3, 60, 12), monday.isoformat(), align=CENTRE, colour=FAINT)
        return place


def bars(paper: Paper, names: Sequence[InputName], plots: Mapping[str, Sequence[float | None]]) -> None:
    """Several plots side by side, with a row for each input."""
    left, strip = 150, paper.take(32 + 14 * len(names))
    width, top = (WIDTH - left) / len(plots), strip.top() + 28
    for row, name in enumerate(names):
        paper.write(QRectF(0, top + 14 * row, left, 14), tr(INPUT_LABELS[name]), 9)
    for column, (title, values) in enumerate(plots.items()):
        x, highest = left + column * width, max((value for value in values if value), default=1)
        paper.write(QRectF(x, strip.top() + 8, width, 20), title, 8, bold=True)
        for row, value in enumerate(values):
            length = (width - 36) * (value or 0) / highest
            if length:
                paper.painter.fillRect(QRectF(x, top + 14 * row + 2, length, 10), QColor("#5b7085"))
            paper.write(QRectF(x + length + 3, top + 14 * row, 33, 14), number(value))


def _week(monday: date) -> int:
    return monday.toordinal() // 7


def _round_step(least: float) -> float:
    power = 10.0 ** floor(log10(least := max(least, 0.01)))
    return next((power * times for times in (1, 2, 5) if power * times >= least), power * 10)


def _colour(index: int) -> QColor:
    return QColor(_COLOURS[index % len(_COLOURS)])


def _mark(painter: QPainter, centre: QPointF, index: int, radius: float) -> None:
    corners, turn = _SHAPES[index % len(_SHAPES)]
    angles = [2 * pi * (corner + turn) / corners for corner in range(corners)]
    painter.setPen(QPen(_colour(index), 0.6))
    painter.setBrush(_colour(index) if index < len(_SHAPES) else Qt.GlobalColor.white)
    painter.drawPolygon([centre + QPointF(sin(angle), -cos(angle)) * radius for angle in angles])
