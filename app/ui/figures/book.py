"""A page of a book. All pages have one size of text, unless a page would not fit at that size."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent

from app.books.reader import BookPage
from app.ui.figure_view import FigureView
from app.ui.lettering import draw_text
from app.ui.theme import Theme

# As shares of the letters' size: the height of a row, and a little more than the width of an average letter.
_ROW, _LETTER = 1.26, 0.47
_TOP_LEFT = (Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignTop).value
_RIGHT = (Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter).value


class View(FigureView):
    _shown: tuple[BookPage, Theme] | None = None

    def present(self, theme: Theme) -> None:
        if isinstance(page := self.aid.screen.page.figure, BookPage) and (page, theme) != self._shown:
            self._shown = page, theme
            self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
            self.setAccessibleName(page.text)
            self.setAccessibleDescription(page.footer)
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._shown is None:
            return
        (page, theme), area, unit = self._shown, QRectF(self.rect()), self.window().height() / 40
        words = area.adjusted(2 * unit, unit * 0.8, -2 * unit, -unit * 1.7)
        footer = QRectF(words.left(), words.bottom(), words.width(), unit * 1.4)
        pixels = min(words.height() / page.shape.rows / _ROW, words.width() / page.shape.columns / _LETTER)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(theme.surface))
            painter.drawRoundedRect(area, 16, 16)
            draw_text(painter, words, page.text, theme.text, pixels, align=_TOP_LEFT)
            draw_text(painter, footer, page.footer, theme.muted, unit, align=_RIGHT)
