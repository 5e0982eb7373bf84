"""RSVP: one cell at a time in the middle of the board, with what the person must know close by."""

from dataclasses import dataclass

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from app.aid.aid import Aid
from app.aid.observers import Abstention, Selection
from app.i18n import tr
from app.pages.model import Cell, Page, Panel, Tone
from app.pages.screen import Screen
from app.ui.figure_view import FigureView
from app.ui.figures.serial_symbols import paint_cell, paint_filler
from app.ui.lettering import draw_text
from app.ui.theme import ALARM_RED, DARK, Theme, translucent
from input_devices.contract import Highlight, Look
from input_devices.methods.serial import PAUSE, Interlude

_MESSAGE_CHARACTERS, _CAPTION_CHARACTERS, _TEXT_CHARACTERS = 18, 48, 400
# After the mouse has come to another cell, the page shows through for this long.
_PEEK_SECONDS = 2.0
# The symbol's share of the height, and that over the panels which must be covered as little as can be.
_HEIGHT = 0.36
_LOW_OVER = {Panel.SIGNAL: 0.16, Panel.RESULT: 0.16, Panel.GUIDE: 0.16, Panel.FIGURE: 0.2}


@dataclass(frozen=True)
class _Frame:
    """What stays the same from one symbol to the next."""

    page: Page
    theme: Theme
    above: str = ""
    below: str = ""
    peeking: bool = False
    middle: tuple[float, float] = (0.5, 0.5)


class View(FigureView):
    def __init__(self, aid: Aid, parent: QWidget) -> None:
        super().__init__(aid, parent)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self._frame = _Frame(Page(""), DARK)
        self._screen: Screen = aid.screen
        self._lit: Highlight | None = None
        self._cell: Cell | None = None
        self._words = ""
        self._selected: Cell | None = None
        self._pointed: int | None = None
        self._pointed_at = -_PEEK_SECONDS
        aid.observers.append(self._observe)

    def present(self, theme: Theme) -> None:
        aid, now = self.aid, self.aid.world.clock()
        lit = next(lit for lit in aid.highlights if lit.centred)
        if (pointed := aid.switchboard.cell_under_pointer()) != self._pointed:
            if aid.screen is self._screen and pointed is not None:
                self._pointed_at = now
            self._pointed = pointed
        self._screen, page = aid.screen, aid.screen.page
        last = "" if self._selected is None or page.watched or page.resting else f"   ✓ {self._selected.label}"
        peeking = now - self._pointed_at < _PEEK_SECONDS
        frame = _Frame(page, theme, self._written(page), page.title + last, peeking, self._middle())
        if frame != self._frame:
            self._frame, self._lit = frame, None
            self.setAccessibleDescription(f"{frame.above}\n{frame.below}")
            self.update()
        if lit != self._lit:
            self._lit, (self._cell, self._words) = lit, self._content(lit)
            self.setAccessibleName(self._cell.label if self._cell else self._words)
            self.update(self._place().toAlignedRect())

    def paintEvent(self, event: QPaintEvent) -> None:
        frame, place = self._frame, self._place()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if frame.page.panel not in _LOW_OVER and not frame.peeking:
                self._paint_veil(painter)
            painter.setOpacity(0.55 if frame.peeking else 1)
            self._paint_card(painter, place)
            painter.setOpacity(1)
            if self._lit is None:
                return
            theme = frame.theme
            if self._cell is not None:
                streaming = self._lit.look is Look.FLASH and not isinstance(self._lit, Interlude)
                paint_cell(painter, place, self._cell, theme.text if streaming else theme.cursor)
            elif self._words:
                draw_text(painter, place, self._words, theme.cursor, place.height() * 0.36, bold=True)
            elif self._lit.serial:
                paint_filler(painter, place, self._lit.serial, theme.text)

    def _observe(self, event: Selection | Abstention) -> None:
        cells = (placed.cell for placed in self._screen.cells)
        chosen = (cell for cell in cells if isinstance(event, Selection) and cell.action == event.action)
        self._selected = None if self.aid.message.secret else next(chosen, None)

    def _written(self, page: Page) -> str:
        if page.dimmed:
            return ""
        if page.caption is not None:
            return _end_of(page.caption, _CAPTION_CHARACTERS)
        # The bar shows whether the message ends in a space.
        return _end_of(self.aid.message.text, _MESSAGE_CHARACTERS) + "|" if self.aid.message.text else ""

    def _content(self, lit: Highlight) -> tuple[Cell | None, str]:
        """Between selections the person sees the words on offer, which they could not otherwise know of."""
        page = self._screen.page
        if isinstance(lit, Interlude):
            offered = [cell.label for cell in page.suggestions if cell.action]
            words = lit.words or "   ".join(offered)
            return None if words or page.watched or page.resting else self._selected, words
        if PAUSE in lit.cells:
            return Cell(tr("Pause"), None, "pause"), ""
        # A run or a replay flashes on for one tick after its page has been left.
        cell = next((placed.cell for index, placed in enumerate(self._screen.cells) if index in lit.cells), None)
        return cell, ""

    def _middle(self) -> tuple[float, float]:
        figure, panel = self._screen.page.figure, self._screen.panel
        # No place on the computer's screen can be aimed at under the card, and standby brings it back to the middle.
        if figure is None or panel is None or not (self.aid.settings.rsvp.card_moves_aside or figure.view == "screen"):
            return 0.5, 0.5
        return ((1 + panel.width) / 2, 0.5) if figure.beside else (0.5, (1 + panel.height) / 2)

    def _place(self) -> QRectF:
        height, (x, y) = self.height() * _LOW_OVER.get(self._frame.page.panel, _HEIGHT), self._frame.middle
        width = min(height * 2.6, self.width() * 0.9)
        top = min(y * self.height() - height / 2, self.height() - height)
        return QRectF(min(x * self.width() - width / 2, self.width() - width), top, width, height)

    def _paint_veil(self, painter: QPainter) -> None:
        """The page stays faintly in sight for the caregiver's mouse, and its words are kept clear of the card."""
        page, theme = self._frame.page, self._frame.theme
        painter.fillRect(self.rect(), translucent(theme.background, 0.7))
        if page.text and not page.panel.shows_no_words and (panel := self._screen.panel) is not None:
            alarm = page.panel is Panel.ALARM
            whole = QRectF(0, 0, self.width(), (panel.top + panel.height) * self.height())
            painter.fillRect(whole, QColor(ALARM_RED if alarm else theme.background))
            band = QRectF(self.width() * 0.02, 0, self.width() * 0.96, self.height() * 0.19)
            text = page.text if len(page.text) <= _TEXT_CHARACTERS else page.text[:_TEXT_CHARACTERS] + "…"
            loud = alarm or page.panel is Panel.LARGE
            draw_text(painter, band, text, theme.text, band.height() * (0.8 if loud else 0.3), bold=loud)

    def _paint_card(self, painter: QPainter, place: QRectF) -> None:
        frame, theme, line = self._frame, self._frame.theme, place.height() * 0.3
        small = frame.page.panel in _LOW_OVER
        card = place.adjusted(-line / 2, 0, line / 2, 0) if small else place.adjusted(-line, -line, line, line)
        painter.setPen(QPen(QColor(theme.outline), 1.5))
        painter.setBrush(QColor("#000000"))
        painter.drawRoundedRect(card, 16, 16)
        if not small:
            above = QRectF(card.left() + 8, card.top(), card.width() - 16, line)
            draw_text(painter, above, frame.above, theme.tones[Tone.GO][1], line * 0.75, bold=True)
            draw_text(painter, above.translated(0, card.height() - line), frame.below, theme.muted, line * 0.55)


def _end_of(text: str, count: int) -> str:
    return text if len(text) <= count else "…" + text[-count:]
