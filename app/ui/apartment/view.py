"""The plan of the virtual apartment, moving as its devices do."""

from collections.abc import Callable

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen, QShowEvent, QTransform
from PySide6.QtWidgets import QWidget

from app.home.contract import FULL, Hub, Kind
from app.home.virtual import TRAVEL_SECONDS
from app.i18n import tr
from app.ui.apartment import plan
from app.ui.apartment.devices import PAINTERS, WALL, WALL_THICKNESS, block
from app.ui.lettering import LEFT, draw_text
from app.ui.theme import DARK, Theme, mix

_UNLIT_FLOOR, _LIT_FLOOR = "#19212c", "#54492f"
_MARKED_WALL = "#f3f6f9"
_CAPTION_HEIGHT = 8


class ApartmentView(QWidget):
    def __init__(self, hub: Hub, clock: Callable[[], float], board: QWidget) -> None:
        super().__init__(board)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self._hub = hub
        self._clock = clock
        self._kinds = {device.id: device.kind for device in hub.devices() if device.id in plan.SPOTS}
        # For each device: the level it left, the level it is heading for, and when it set off.
        self._journeys: dict[str, tuple[float, float, float]] = {}
        self._style: tuple[str, str, Theme] = ("", "", DARK)
        self.levels: dict[str, float] = {}

    def present(self, room: str, theme: Theme) -> None:
        now = self._clock()
        levels = {device: self._level(device, now) for device in self._kinds}
        style = room, tr("Virtual apartment: no real device is moved"), theme
        if (levels, style) != (self.levels, self._style):
            self.levels, self._style = levels, style
            self.setAccessibleName(style[1])
            self.update()

    def showEvent(self, event: QShowEvent) -> None:
        self._journeys.clear()

    def _level(self, device: str, now: float) -> float:
        state = self._hub.state(device)
        start, end, since = self._journeys.setdefault(device, (state.level / FULL, state.level / FULL, now))
        share = min(1.0, (now - since) / TRAVEL_SECONDS[self._kinds[device]])
        level = start + (end - start) * share * share * (3 - 2 * share)
        if end != state.heading_for / FULL:
            self._journeys[device] = level, state.heading_for / FULL, now
        return level

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self.levels:
            return
        _, caption, theme = self._style
        height = plan.HEIGHT + _CAPTION_HEIGHT
        scale = min(self.width() / plan.WIDTH, self.height() / height)
        onto_widget = QTransform(
            scale, 0, 0, scale, (self.width() - plan.WIDTH * scale) / 2, (self.height() - height * scale) / 2
        )
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            block(painter, QRectF(self.rect()), 16, theme.surface)
            painter.setTransform(onto_widget)
            self._paint_rooms(painter)
            self._paint_devices(painter)
            painter.resetTransform()
            for room in self._hub.rooms():
                plate = onto_widget.mapRect(plan.NAME_PLATES[room.id])
                draw_text(painter, plate, room.name, DARK.text, 4 * scale, bold=True, align=LEFT)
            below = onto_widget.mapRect(QRectF(4, plan.HEIGHT - 1.5, plan.WIDTH - 8, _CAPTION_HEIGHT))
            draw_text(painter, below, caption, theme.warning, 4.2 * scale)

    def _paint_rooms(self, painter: QPainter) -> None:
        for room, floor in plan.ROOMS.items():
            block(painter, floor, 0, mix(_UNLIT_FLOOR, _LIT_FLOOR, self.levels[f"{room}.light"]))
        for outline, rounding, colour in plan.FURNITURE:
            block(painter, outline, rounding, colour)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for room, floor in sorted(plan.ROOMS.items(), key=lambda item: item[0] == self._style[0]):
            colour = _MARKED_WALL if room == self._style[0] else WALL
            painter.setPen(QPen(QColor(colour), WALL_THICKNESS))
            painter.drawRect(floor)

    def _paint_devices(self, painter: QPainter) -> None:
        order: list[Kind] = list(PAINTERS)
        for device, kind in sorted(self._kinds.items(), key=lambda item: order.index(item[1])):
            spot = plan.SPOTS[device]
            painter.save()
            painter.translate(spot.x, spot.y)
            painter.rotate(spot.degrees)
            PAINTERS[kind](painter, self.levels[device])
            painter.restore()
