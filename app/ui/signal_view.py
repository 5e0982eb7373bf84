"""The head with its electrodes, and their traces, for fitting the cap."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from app.i18n import tr
from app.pages.model import Tone
from app.ui.lettering import LEFT, draw_icon, draw_text
from app.ui.theme import DARK, Theme
from bci.electrodes import position

if TYPE_CHECKING:
    from input_devices.sources.headset import Headset, SignalState

# The height of one trace's band.
_BAND_MICROVOLTS = 150.0


class SignalView(QWidget):
    def __init__(self, board: QWidget) -> None:
        super().__init__(board)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self._state: SignalState | None = None
        self._channels: tuple[str, ...] = ()
        self._theme = DARK
        self.verdict = ""

    def present(self, headset: "Headset | None", theme: Theme) -> None:
        state = headset.state if headset is not None and headset.source.streaming else None
        if headset is None or (state is not None and state is self._state and theme is self._theme):
            return
        from app.brain.advice import advise, why_not_streaming  # already loaded, with the headset

        self._state, self._channels, self._theme = state, headset.source.channels, theme
        if state is None:
            self.verdict = f"{tr('The headset is not connected.')} {why_not_streaming(headset)}"
        else:
            self.verdict = advise(state.faults, len(self._channels)) or tr("Every electrode is good.")
        self.setAccessibleName(self.verdict)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        area, theme = QRectF(self.rect()), self._theme
        margin, foot = area.height() * 0.04, area.height() * 0.13
        side = min(area.height() - foot - 2 * margin, area.width() * 0.4)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(theme.surface))
            painter.drawRoundedRect(area, 16, 16)
            self._paint_head(painter, QRectF(margin, margin, side, side))
            self._paint_traces(painter, area.adjusted(side + 2 * margin, margin, -margin, -foot - margin))
            good = self._state is not None and not self._state.faults
            below = QRectF(margin, area.height() - foot - margin / 2, area.width() - 2 * margin, foot)
            draw_text(painter, below, self.verdict, theme.text if good else theme.warning, foot * 0.45)

    def _tone(self, channel: str) -> Tone:
        return Tone.GO if self._state is not None and channel not in self._state.faults else Tone.STOP

    def _paint_head(self, painter: QPainter, area: QRectF) -> None:
        theme, radius = self._theme, area.width() * 0.44
        centre = area.center() + QPointF(0, area.height() * 0.03)
        painter.setPen(QPen(QColor(theme.muted), 2))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawEllipse(centre, radius, radius)
        painter.drawPolyline([centre + QPointF(x, y) * radius for x, y in ((-0.13, -0.99), (0, -1.14), (0.13, -0.99))])
        size = radius * (0.125 if len(self._channels) <= 20 else 0.1)
        for channel in self._channels:
            if (place := position(channel)) is None:
                continue
            spot = centre + QPointF(place[0], -place[1]) * radius
            disc = QRectF(spot.x() - size, spot.y() - size, 2 * size, 2 * size)
            fill, ink = theme.tones[self._tone(channel)]
            painter.setPen(QPen(QColor(ink), 2))
            painter.setBrush(QColor(fill))
            painter.drawEllipse(disc)
            draw_text(painter, disc.adjusted(2, 0, -2, 0), channel, theme.text, size * 0.85, bold=True)
            # Not by colour alone.
            if self._tone(channel) is Tone.STOP:
                draw_icon(painter, disc.adjusted(size * 1.3, -size * 0.4, size * 0.4, -size * 1.3), "alert", ink)

    def _paint_traces(self, painter: QPainter, area: QRectF) -> None:
        if self._state is None or (traces := self._state.traces) is None or traces.shape[1] < 2:
            return
        height, names = area.height() / len(traces), area.width() * 0.08
        step = (area.width() - names) / (traces.shape[1] - 1)
        for row, (channel, trace) in enumerate(zip(self._channels, traces, strict=True)):
            top, ink = area.top() + row * height, self._theme.tones[self._tone(channel)][1]
            draw_text(painter, QRectF(area.left(), top, names, height), channel, self._theme.text, 18, align=LEFT)
            heights = top + height * (0.5 - (trace / _BAND_MICROVOLTS).clip(-0.5, 0.5))
            painter.setPen(QPen(QColor(ink), 1))
            painter.drawPolyline([QPointF(area.left() + names + at * step, y) for at, y in enumerate(heights.tolist())])
