"""What lies over the cells: the pointer of a head or a gaze, and circles to aim at."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen, QRegion
from PySide6.QtWidgets import QWidget

from app.aid.aid import Aid
from app.inputs.wizards.bench import Mark
from app.ui.theme import DARK, Theme, translucent
from input_devices.contract import Pointed
from input_devices.sources.head_pointer import CENTRE, PROOF, PROOF_RADIUS

_POINTER_RADIUS = 0.018
# The docked board can be very low.
_LEAST_PIXELS = 8
_CENTRING_RADIUS = 0.09
# At rest, the pointer only shows below this, on its way to Wake or the alarm.
_RESTING_LINE = 0.65


def overlay_of(aid: Aid) -> tuple[Pointed | None, tuple[Mark, ...]]:
    inputs, guided = aid.inputs, aid.wizards.running
    pointer, marks = inputs.pointing.position, aid.wizards.guide.marks
    if aid.switchboard.lent or inputs.pointing.caregiver_has_it(aid.world.clock()):
        return None, marks
    if inputs.settings.input == "head" and inputs.webcam.face is not None and not guided:
        head = inputs.pointing.head
        circles = (CENTRE, _CENTRING_RADIUS, head.centring), (PROOF, PROOF_RADIUS, head.proof)
        marks = tuple(Mark(place, radius, progress) for place, radius, progress in circles if progress is not None)
    if pointer is not None and aid.screen.page.resting and not guided and not marks and pointer.y < _RESTING_LINE:
        pointer = None
    return pointer, marks


class PointerView(QWidget):
    def __init__(self, board: QWidget) -> None:
        super().__init__(board)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.pointer: Pointed | None = None
        self.marks: tuple[Mark, ...] = ()
        self._theme = DARK

    def present(self, pointer: Pointed | None, marks: tuple[Mark, ...], theme: Theme) -> None:
        if (pointer, marks, theme) != (self.pointer, self.marks, self._theme):
            # Only where something was or is, since the cells beneath are drawn again.
            before = self._covered()
            self.pointer, self.marks, self._theme = pointer, marks, theme
            self.update(before + self._covered())

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = self._theme
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for mark in self.marks:
                circle = self._circle(mark.place, mark.radius)
                painter.setPen(QPen(QColor(theme.cursor if mark.wanted else theme.outline), 4))
                painter.setBrush(translucent(theme.background, 0.85 if mark.wanted else 0))
                painter.drawEllipse(circle)
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(translucent(theme.cursor, 0.6))
                painter.drawPie(circle, 90 * 16, -round(min(mark.progress, 1) * 360 * 16))
                if mark.wanted:
                    painter.drawEllipse(circle.center(), circle.width() / 12, circle.width() / 12)
            if self.pointer is not None:
                outside = self._inside(self.pointer) != self.pointer
                painter.setPen(QPen(QColor(theme.text if outside else theme.background), 3))
                painter.setBrush(translucent(theme.text, 0 if outside else 0.9))
                painter.drawEllipse(self._circle(self._inside(self.pointer), _POINTER_RADIUS))

    def _inside(self, pointer: Pointed) -> Pointed:
        """A pointer that is off the board shows, hollow, at the edge that it left by."""
        return Pointed(min(max(pointer.x, 0.0), 1.0), min(max(pointer.y, 0.0), 1.0))

    def _circle(self, place: Pointed, radius: float) -> QRectF:
        centre = QPointF(place.x * self.width(), place.y * self.height())
        reach = max(radius * self.height(), _LEAST_PIXELS)
        return QRectF(centre - QPointF(reach, reach), centre + QPointF(reach, reach))

    def _covered(self) -> QRegion:
        circles = [self._circle(mark.place, mark.radius) for mark in self.marks]
        if self.pointer is not None:
            circles.append(self._circle(self._inside(self.pointer), _POINTER_RADIUS))
        region = QRegion()
        for circle in circles:
            region += circle.toAlignedRect().adjusted(-4, -4, 4, 4)
        return region
