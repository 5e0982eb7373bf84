"""The cue of a switch's calibration, over a bar that shows how strongly the headset sees the gesture."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent

from app.brain_switch.cues import Level
from app.ui.figure_view import FigureView
from app.ui.lettering import draw_text
from app.ui.theme import DARK, Theme


class View(FigureView):
    _shown: tuple[str, bool, float, Theme] = "", False, 0.0, DARK

    def present(self, theme: Theme) -> None:
        page = self.aid.screen.page
        shown = page.text, page.figure == Level(effort=True), round(self.aid.wizards.guide.level, 2), theme
        if shown != self._shown:
            self._shown = shown
            self.setAccessibleName(page.text)
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        (words, effort, level, theme), area = self._shown, QRectF(self.rect())
        width, height = area.width(), area.height()
        bar = QRectF(width * 0.15, height * 0.74, width * 0.7, height * 0.1)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(theme.surface))
            painter.drawRoundedRect(area, 16, 16)
            filled = QRectF(bar.left(), bar.top(), bar.height() + (bar.width() - bar.height()) * level, bar.height())
            for part, colour in ((bar, theme.outline), (filled, theme.cursor)):
                painter.setBrush(QColor(colour))
                painter.drawRoundedRect(part, bar.height() / 2, bar.height() / 2)
            room = QRectF(width * 0.08, height * 0.08, width * 0.84, height * 0.58)
            draw_text(painter, room, words, theme.text, height * (0.24 if effort else 0.13), bold=effort)
