"""Around the board: the checkered patches, switched on and off in step with the screen."""

from itertools import product
from typing import NamedTuple

from PySide6.QtCore import QMargins, QRect, QRectF, QSize, Qt, QTimer
from PySide6.QtGui import QColor, QHideEvent, QPainter, QPaintEvent, QRegion
from PySide6.QtWidgets import QWidget

from app.aid.aid import Aid
from app.i18n import tr
from app.ssvep.patches import Patches
from app.ssvep.timing import FrameClock
from app.ui.figure_view import FigureView
from app.ui.figures.flicker_beat import Beat
from app.ui.figures.flicker_layout import areas_for, gap_in, margins_for
from app.ui.figures.groups_marks import draw_mark
from app.ui.theme import DARK, Theme, mix

_CHECKS_ACROSS = {"bars": 2, "squares": 4}
# How bright a patch is while it does not flicker: just enough to be found.
_STILL = 0.16
_TIMER_MS = 4
# A screen that was found out of step may only have been busy or covered.
_REMEASURE_SECONDS = 120.0
_WARNING_SECONDS = 1800.0


class _Mode(NamedTuple):
    """Frames are asked for while it flickers or the screen is measured: of the screen, or else of the timer."""

    flickering: bool = False
    by_screen: bool = False
    by_timer: bool = False


class View(FigureView):
    def __init__(self, aid: Aid, parent: QWidget) -> None:
        super().__init__(aid, parent)
        self.setAccessibleName(tr("Flickering patches"))
        self._prompt = Patches()
        self._theme = DARK
        self._drawn: object = None
        self._areas: list[QRect] = []
        self._lit: list[bool] = []
        self._clock = FrameClock(self.screen().refreshRate())
        self._measured_at = aid.world.clock()
        self._warned_at: dict[str, float] = {}
        self._mode = _Mode()
        self._beat = Beat(self)
        self._beat.swapped.connect(self._swapped)
        self._timer = QTimer(self, timerType=Qt.TimerType.PreciseTimer, interval=_TIMER_MS)
        self._timer.timeout.connect(self._timed)

    def margins(self, room: QSize) -> QMargins:
        return margins_for(room, self._wanted().spots, self.aid.settings.ssvep.shape)

    def present(self, theme: Theme) -> None:
        prompt, settings, now = self._wanted(), self.aid.settings.ssvep, self.aid.world.clock()
        if self._should_measure(prompt, now):
            self._clock, self._measured_at = FrameClock(self.screen().refreshRate()), now
            self._mode = _Mode()
        self._prompt, self._theme = prompt, theme
        self._drive(any(prompt.hertz), now)
        self._report(now)
        if (drawn := (prompt.spots, prompt.hertz, prompt.cue, settings, theme, self.size())) != self._drawn:
            self._drawn, self._areas = drawn, areas_for(self.size(), prompt.spots, settings.shape)
            self._lit = self._lit_now()
            self.update()

    def hideEvent(self, event: QHideEvent) -> None:
        self._mode = _Mode()
        self._beat.run(False)
        self._timer.stop()

    def paintEvent(self, event: QPaintEvent) -> None:
        gap = gap_in(self.size())
        with QPainter(self) as painter:
            for place, area in enumerate(self._areas):
                if place == self._prompt.cue:
                    painter.fillRect(area.adjusted(-gap, -gap, gap, gap), QColor(self._theme.cursor))
                if event.region().intersects(area):
                    self._draw_patch(painter, area, place)

    def _wanted(self) -> Patches:
        prompt = self.aid.brain.prompt
        return prompt if isinstance(prompt, Patches) else Patches()

    def _should_measure(self, prompt: Patches, now: float) -> bool:
        clock = self._clock
        doubted = clock.in_step is False and not any(prompt.hertz) and now - self._measured_at > _REMEASURE_SECONDS
        asked = prompt.screen is not self._prompt.screen and prompt.screen.refresh is None
        return doubted or asked or clock.claimed != self.screen().refreshRate()

    def _drive(self, flickering: bool, now: float) -> None:
        clock = self._clock
        if self._mode.by_screen:
            clock.check(now)
        by_screen = clock.in_step is None or (flickering and clock.in_step)
        mode = _Mode(flickering, by_screen, by_timer=flickering and not by_screen)
        if mode != self._mode:
            self._mode = mode
            clock.start(now)
            self._beat.run(mode.by_screen)
            if mode.by_timer:
                self._timer.start()
            else:
                self._timer.stop()

    def _report(self, now: float) -> None:
        clock, report = self._clock, self._prompt.screen
        if clock.in_step is None:
            return
        report.refresh, report.trouble = clock.refresh, ""
        if not clock.in_step:
            report.trouble = tr("The flicker cannot keep in step with this screen, so it may work less well.")
        elif clock.drops_frames:
            report.trouble = tr("The screen is dropping frames, so the flicker may work less well.")
        if report.trouble and now >= self._warned_at.get(report.trouble, -_WARNING_SECONDS) + _WARNING_SECONDS:
            self._warned_at[report.trouble] = now
            self.aid.notices.warn(report.trouble)

    def _swapped(self) -> None:
        self._clock.swapped(self.aid.world.clock())
        self._show_frame()

    def _timed(self) -> None:
        self._clock.timed(self.aid.world.clock())
        self._show_frame()

    def _lit_now(self) -> list[bool]:
        return [bool(hertz) and self._clock.lit(hertz) for hertz in self._prompt.hertz]

    def _show_frame(self) -> None:
        before, self._lit, changed = self._lit, self._lit_now(), QRegion()
        for area, was, lit in zip(self._areas, before, self._lit, strict=True):
            if lit != was:
                changed += area
        if not changed.isEmpty():
            self.repaint(changed)

    def _draw_patch(self, painter: QPainter, area: QRect, place: int) -> None:
        settings = self.aid.settings.ssvep
        brightness = settings.contrast * self._lit[place] if self._prompt.hertz[place] else _STILL
        colour, thickness = mix("#000000", "#ffffff", brightness), min(area.width(), area.height())
        check = thickness // _CHECKS_ACROSS[settings.shape]
        painter.fillRect(area, Qt.GlobalColor.black)
        for column, row in product(range(area.width() // check), range(area.height() // check)):
            if (column + row) % 2 == 0:
                painter.fillRect(area.left() + column * check, area.top() + row * check, check, check, colour)
        mark = QRectF(0, 0, check * 1.2, check * 1.2)
        mark.moveCenter(QRectF(area).center())
        draw_mark(painter, mark, place)
