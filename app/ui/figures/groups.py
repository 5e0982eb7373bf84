"""Over each cell, the colour and the shape of the command that keeps it."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from app.aid.aid import Aid
from app.narrowing.marks import MARKS
from app.ui.board import Board
from app.ui.figure_view import FigureView
from app.ui.figures.groups_marks import draw_mark, mark_opacity
from app.ui.theme import Theme, translucent
from input_devices.contract import Highlight

# A faded cell that still has a command must stay readable.
_THIN_VEIL, _THICK_VEIL = 0.35, 0.65


class View(FigureView):
    def __init__(self, aid: Aid, parent: QWidget) -> None:
        super().__init__(aid, parent)
        assert isinstance(parent, Board)
        self._board = parent
        self._shown: tuple[Highlight, Theme, object] | None = None
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)

    def present(self, theme: Theme) -> None:
        shown = next(lit for lit in self.aid.highlights if lit.groups), theme, self.aid.screen
        if shown != self._shown:
            self._shown = shown
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._shown is None:
            return
        lit, theme, _ = self._shown
        areas = [QRectF(view.geometry()) for view in self._board.cells]
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for cell in lit.steps.faded:
                veil = _THIN_VEIL if any(cell in group for group in lit.groups) else _THICK_VEIL
                painter.fillRect(areas[cell], translucent(theme.background, veil))
            painter.setOpacity(mark_opacity(theme))
            for command, group in enumerate(lit.groups):
                for cell in group:
                    # On a short row, two of the cursor's moves lead to the same cell.
                    earlier = sum(cell in other for other in lit.groups[:command])
                    _mark(painter, areas[cell], command, earlier, theme, framed=cell not in lit.steps.faded)


def _mark(painter: QPainter, area: QRectF, command: int, place: int, theme: Theme, framed: bool) -> None:
    short = min(area.width(), area.height())
    if framed and not place:
        width = max(2.0, short / 28)
        painter.setPen(QPen(QColor(MARKS[command].colour), width))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRoundedRect(area.adjusted(width / 2, width / 2, -width / 2, -width / 2), short / 9, short / 9)
    # On a large cell it must not grow over the words.
    side = max(21.0, min(short / 3.6, 18 + short / 18))
    draw_mark(painter, QRectF(area.left() - 2 + place * side, area.top() - 2, side, side), command, theme)
