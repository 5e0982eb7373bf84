"""The figures of imagined movements: the cue, the game with its bars, and the results."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from app.aid.aid import Aid
from app.brain.stage import Prompt
from app.i18n import tr
from app.imagery.figures import ICONS, Arena, Confusion, Cue, HeatMaps
from app.pages.model import Figure, Tone
from app.ui.figure_view import FigureView
from app.ui.figures.imagery_results import paint_confusion, paint_maps
from app.ui.lettering import LEFT, draw_icon, draw_text
from app.ui.theme import DARK, Theme

# By movement: where its goal lies in the game.
_DIRECTIONS = (QPointF(-1, 0), QPointF(1, 0), QPointF(0, 1), QPointF(0, -1))


class View(FigureView):
    def __init__(self, aid: Aid, parent: QWidget) -> None:
        super().__init__(aid, parent)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self._shown: tuple[Figure | None, str, Prompt | None, Theme] = (None, "", None, DARK)

    def present(self, theme: Theme) -> None:
        page = self.aid.screen.page
        shown = page.figure, page.text, self.aid.brain.prompt if isinstance(page.figure, Arena) else None, theme
        if shown != self._shown:
            self._shown = shown
            self.setAccessibleName(page.text)
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        figure, text, prompt, theme = self._shown
        area, largest = QRectF(self.rect()), self.window().height() * 0.042
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(theme.surface))
            painter.drawRoundedRect(area, 16, 16)
            margin = area.height() * 0.04
            area.adjust(2 * margin, margin, -2 * margin, -margin)
            if isinstance(figure, Cue):
                _paint_cue(painter, area, figure, text, theme)
            elif isinstance(figure, Arena):
                _paint_arena(painter, area, figure, text, prompt or Prompt(), theme)
            elif isinstance(figure, Confusion):
                side = min(area.height(), area.width() * 0.35)
                paint_confusion(painter, QRectF(area.left(), area.center().y() - side / 2, side, side), figure, theme)
                draw_text(painter, area.adjusted(side + 3 * margin, 0, 0, 0), text, theme.text, largest, align=LEFT)
            elif isinstance(figure, HeatMaps):
                words = area.adjusted(0, area.height() * 0.9, 0, 0)
                paint_maps(painter, area.adjusted(0, 0, 0, -words.height()), figure, theme)
                draw_text(painter, words, text, theme.text, largest)


def _paint_cue(painter: QPainter, area: QRectF, cue: Cue, text: str, theme: Theme) -> None:
    side = min(area.height() * 0.7, area.width())
    ring = _square(QPointF(area.center().x(), area.top() + area.height() * 0.4), side)
    if text:
        _paint_disc(painter, ring, cue.icon, Tone.GO if cue.active else None, theme)
    else:
        draw_icon(painter, _square(ring.center(), side * 0.3), cue.icon, theme.muted)
    draw_text(painter, area.adjusted(0, area.height() * 0.8, 0, 0), text, theme.text, area.height() * 0.13, bold=True)


def _paint_arena(painter: QPainter, area: QRectF, arena: Arena, text: str, prompt: Prompt, theme: Theme) -> None:
    size = min(area.height(), area.width())
    centre, side, reach = area.center(), size * 0.24, size * 0.37
    levels = dict(zip(arena.movements, prompt.levels, strict=False)) | {arena.taken: 1.0}
    for movement in arena.movements:
        direction = _DIRECTIONS[movement]
        # The screen is wide, so the hands' bars can be longer.
        length = min(2 * reach, area.width() / 2 - side) if direction.x() else reach
        start, bar = centre + direction * side * 0.22, direction * (length - side * 0.72)
        fill = theme.tones[Tone.GO][1] if movement == arena.target else theme.muted
        for colour, share in ((theme.tones[Tone.KEY][0], 1.0), (fill, levels.get(movement, 0.0))):
            if share:
                painter.setPen(QPen(QColor(colour), side * 0.3, c=Qt.PenCapStyle.FlatCap))
                painter.drawLine(start, start + bar * share)
        goal = _square(centre + direction * length, side)
        tone = None if movement != arena.taken else Tone.GO if movement == arena.target else Tone.STOP
        _paint_disc(painter, goal, ICONS[movement], tone, theme)
        if movement == arena.target:
            star = QPointF(side * 0.8, 0) if direction.y() else QPointF(0, -side * 0.8)
            draw_icon(painter, _square(goal.center() + star, side * 0.6), "star", theme.cursor)
    state, colour = ("brain", theme.tones[Tone.GO][1]) if prompt.listening else ("pause", theme.muted)
    draw_icon(painter, _square(centre, side * 0.4), state, colour)
    corner = QRectF(area.left(), area.bottom() - size * 0.2, area.width() / 2 - side, size * 0.2)
    draw_text(painter, corner, text, theme.text, size * 0.1, bold=True)
    if prompt.muscle:
        corner.moveRight(area.right())
        draw_text(painter, corner, tr("Relax your jaw and neck"), theme.warning, size * 0.08, bold=True)


def _paint_disc(painter: QPainter, disc: QRectF, icon: str, tone: Tone | None, theme: Theme) -> None:
    """With a tone, the ring is also thicker, for those who cannot tell the colours."""
    fill, ring = (theme.surface, theme.muted) if tone is None else theme.tones[tone]
    painter.setPen(QPen(QColor(ring), disc.width() * (0.012 if tone is None else 0.06)))
    painter.setBrush(QColor(fill))
    painter.drawEllipse(disc)
    draw_icon(painter, _square(disc.center(), disc.width() * 0.6), icon, theme.text)


def _square(centre: QPointF, side: float) -> QRectF:
    return QRectF(centre.x() - side / 2, centre.y() - side / 2, side, side)
