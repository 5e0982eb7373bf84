"""Under the board: what each command is, and how far the selection has come."""

from PySide6.QtCore import QMargins, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from app.aid.aid import Aid
from app.narrowing.legend import Entry, Legend, legend_of
from app.narrowing.marks import MARKS
from app.ui.figure_view import FigureView
from app.ui.figures.groups_marks import draw_mark, mark_opacity
from app.ui.lettering import LEFT, draw_icon, draw_text
from app.ui.theme import Theme, mix

_HEIGHT_SHARE, _LEAST_HEIGHT = 0.115, 54
# Of the width, for the words beside the commands.
_STATUS_SHARE = 0.34
_GAP = 4
_TRACK = 0.16


class View(FigureView):
    def __init__(self, aid: Aid, parent: QWidget) -> None:
        super().__init__(aid, parent)
        self._shown: tuple[Legend, Theme] | None = None
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)

    def margins(self, room: QSize) -> QMargins:
        return QMargins(0, 0, 0, max(_LEAST_HEIGHT, round(room.height() * _HEIGHT_SHARE)))

    def present(self, theme: Theme) -> None:
        if (legend := legend_of(self.aid)) is not None and (legend, theme) != self._shown:
            self._shown = legend, theme
            self.setAccessibleName(", ".join(entry.name for entry in legend.entries))
            self.setAccessibleDescription(f"{legend.state} {legend.advice}".strip())
            self.update(self._bar())

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._shown is None:
            return
        (legend, theme), bar = self._shown, QRectF(self._bar()).adjusted(0, _GAP / 2, 0, 0)
        width = bar.width() * (1 - _STATUS_SHARE) / len(legend.entries)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for command, entry in enumerate(legend.entries):
                card = QRectF(command * width + _GAP, bar.top(), width - 2 * _GAP, bar.height())
                _paint_entry(painter, card, command, entry, theme)
            _paint_status(painter, bar.adjusted(len(legend.entries) * width + _GAP, 0, -_GAP, 0), legend, theme)

    def _bar(self) -> QRect:
        height = self.margins(self.size()).bottom()
        return QRect(0, self.height() - height, self.width(), height)


def _paint_entry(painter: QPainter, card: QRectF, command: int, entry: Entry, theme: Theme) -> None:
    unit = card.height()
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(theme.surface))
    painter.drawRoundedRect(card, unit / 8, unit / 8)
    inside = card.adjusted(_GAP, _GAP / 2, -_GAP, -_GAP / 2)
    if entry.level is not None:
        track = QRectF(inside.left(), inside.bottom() - unit / 7, inside.width(), unit / 7)
        painter.fillRect(track, mix(theme.surface, theme.text, _TRACK))
        track.setWidth(track.width() * entry.level)
        painter.setOpacity(mark_opacity(theme))
        painter.fillRect(track, QColor(MARKS[command].colour))
        painter.setOpacity(1.0)
        inside.setBottom(track.top() - 1)
    side = min(unit * 0.6, inside.width() / 5)
    draw_mark(painter, _take_left(inside, side), command, theme)
    if entry.icon:
        draw_icon(painter, _take_left(inside, side), entry.icon, theme.text)
    if entry.role:
        inside.setHeight(inside.height() / 2)
        role = inside.translated(0, inside.height())
        draw_text(painter, role, entry.role, theme.muted, unit * 0.28, align=LEFT)
    draw_text(painter, inside, entry.name, theme.text, unit * 0.32, bold=True, align=LEFT)


def _paint_status(painter: QPainter, area: QRectF, legend: Legend, theme: Theme) -> None:
    """Whether the EEG counts and the commands so far, over what undo will do."""
    line = area.height() / 2
    first, second = (QRectF(area.left(), area.top() + n * line, area.width(), line) for n in range(2))
    ink = theme.warning if legend.warns else theme.text
    if legend.state_icon:
        draw_icon(painter, _take_left(first, line), legend.state_icon, ink)
    side = line * 0.9
    first.setWidth(first.width() - side * len(legend.given))
    draw_text(painter, first, legend.state, ink, line * 0.66, bold=True, align=LEFT)
    for step, command in enumerate(legend.given):
        draw_mark(painter, QRectF(first.right() + step * side, first.top(), side, line), command, theme)
    draw_text(painter, second, legend.advice, theme.muted, line * 0.62, align=LEFT)


def _take_left(area: QRectF, width: float) -> QRectF:
    """Cuts it off the area."""
    taken = QRectF(area.left(), area.top(), width, area.height())
    area.setLeft(taken.right() + _GAP)
    return taken
