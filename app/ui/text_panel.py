"""A page's words: a question, a result, a message shown large, or the call for help."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from app.i18n import tr
from app.pages.model import Curves, Page, Panel
from app.ui.curves import paint_curves
from app.ui.lettering import CENTRE, LEFT, draw_text
from app.ui.theme import ALARM_RED, DARK, Theme


class TextPanel(QWidget):
    def __init__(self, board: QWidget) -> None:
        super().__init__(board)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self._shown: tuple[Panel, str, Curves | None, Theme] = (Panel.NONE, "", None, DARK)

    def present(self, page: Page, theme: Theme) -> None:
        if (page.panel, page.text, page.curves, theme) != self._shown:
            self._shown = page.panel, page.text, page.curves, theme
            self.setAccessibleName(page.text)
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        panel, text, curves, theme = self._shown
        alarm, loud = panel is Panel.ALARM, panel in (Panel.ALARM, Panel.LARGE)
        area = QRectF(self.rect())
        margin = min(area.width(), area.height()) * 0.07
        largest = area.height() * 0.55 if loud else self.window().height() * 0.06
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(ALARM_RED if alarm else theme.surface))
            painter.drawRoundedRect(area, 16, 16)
            words = area.adjusted(2 * margin, margin, -2 * margin, -margin)
            if curves is not None:
                paint_curves(painter, words.adjusted(-margin, 0, -words.width() * 0.55, 0), curves, theme)
                words.setLeft(words.left() + words.width() * 0.47)
                largest *= 0.7
            if alarm:
                hint = QRectF(words.left(), area.height() * 0.78, words.width(), area.height() * 0.17)
                words.setBottom(hint.top())
                advice = tr("To answer, press “I am here” above.")
                draw_text(painter, hint, advice, theme.on_alarm, area.height() * 0.11)
            draw_text(
                painter,
                words,
                text,
                theme.on_alarm if alarm else theme.text,
                largest,
                bold=loud,
                align=LEFT if curves else CENTRE,
            )
