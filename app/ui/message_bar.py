"""The message being written, at the top of the window."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPaintEvent, QPen, QTextCharFormat, QTextLayout, QTextOption
from PySide6.QtWidgets import QWidget

from app.i18n import tr
from app.ui.lettering import font
from app.ui.theme import CHAIN_TONES, DARK, Theme

# The height of the letters as a share of the bar's, and how many lines of them it holds.
_SIZES = ((0.54, 1), (0.44, 1), (0.35, 2), (0.29, 2), (0.235, 3))
# More than three lines of the smallest size can hold.
_TAIL_CHARACTERS = 900


class MessageBar(QWidget):
    """A long message shrinks; past three lines its end is shown, after an ellipsis, and Show large has it all."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.text = ""
        self._style: tuple[str, bool, Theme, tuple[str, ...]] = ("", False, DARK, ())

    def present(self, text: str, editable: bool, theme: Theme, chain: tuple[str, ...] = ()) -> None:
        """`chain` follows the text in colour, and is no part of it."""
        style = tr("Your message appears here") if editable else "", editable, theme, chain
        if (text, style) != (self.text, self._style):
            self.text, self._style = text, style
            self.setAccessibleName(tr("Message"))
            self.setAccessibleDescription(text)
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        hint, editable, theme, chain = self._style
        text = self.text + "".join(chain)
        area = QRectF(self.rect())
        words = area.adjusted(area.height() * 0.3, 0, -area.height() * 0.3, 0)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(theme.surface))
            painter.drawRoundedRect(area, 14, 14)
            layout = _fit(text, words) if text else _lay_out(hint, int(area.height() * 0.32), words.width())
            origin = QPointF(words.left(), (area.height() - layout.boundingRect().height()) / 2)
            end = _length(layout.text()) - _length("".join(chain))
            if chain:
                layout = _lay_out(layout.text(), layout.font().pixelSize(), words.width(), _coloured(chain, end, theme))
            painter.setPen(QColor(theme.text if text else theme.muted))
            layout.draw(painter, origin)
            if editable and text:
                painter.setPen(QPen(QColor(theme.cursor)))
                layout.drawCursor(painter, origin, end, max(2, int(area.height() / 30)))


def _length(text: str) -> int:
    """As Qt counts it."""
    return len(text.encode("utf-16-le", "replace")) // 2


def _coloured(chain: tuple[str, ...], start: int, theme: Theme) -> list[QTextLayout.FormatRange]:
    ranges = []
    for part, tone in zip(chain, CHAIN_TONES, strict=False):
        colour = QTextCharFormat()
        colour.setForeground(QColor(theme.tones[tone][1]))
        ranges.append(span := QTextLayout.FormatRange())
        span.start, span.length, span.format = start, _length(part), colour
        start += _length(part)
    return ranges


def _fit(text: str, area: QRectF) -> QTextLayout:
    text = text[-_TAIL_CHARACTERS:]
    for share, lines in _SIZES:
        layout = _lay_out(text, int(area.height() * share), area.width())
        if layout.lineCount() <= lines:
            return layout
    while layout.lineCount() > lines:
        text = text[max(layout.lineAt(layout.lineCount() - lines).textStart() - 1, 1) :]
        layout = _lay_out("…" + text, layout.font().pixelSize(), area.width())
    return layout


def _lay_out(text: str, pixels: int, width: float, colours: Sequence[QTextLayout.FormatRange] = ()) -> QTextLayout:
    layout = QTextLayout(text, font(pixels))
    layout.setFormats(colours)
    option = QTextOption()
    option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
    layout.setTextOption(option)
    layout.beginLayout()
    while (line := layout.createLine()).isValid():
        line.setLineWidth(width)
        line.setPosition(QPointF(0, line.lineNumber() * QFontMetricsF(layout.font()).height()))
    layout.endLayout()
    return layout
