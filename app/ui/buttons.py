"""A mouse button as a switch, while the caregiver's mouse goes on working."""

import math

from PySide6.QtCore import QEvent, QObject, QPoint, Qt, Signal
from PySide6.QtGui import QCursor, QInputDevice, QMouseEvent
from PySide6.QtWidgets import QWidget

from app.aid.aid import Aid
from app.inputs.pointing import CAREGIVER_SECONDS
from app.ui.dock import Dock
from app.ui.key_names import button_contact

_PRESSES = (QEvent.Type.MouseButtonPress, QEvent.Type.MouseButtonDblClick)
_MOVES = (QEvent.Type.MouseMove, QEvent.Type.Leave)
_LEFT = button_contact(Qt.MouseButton.LeftButton)
_SHAKE_PIXELS = 8


class Buttons(QObject):
    """A left click is the caregiver's if the mouse has just moved, and the switch's if it has not."""

    acted = Signal()

    def __init__(self, aid: Aid, board: QWidget, dock: Dock) -> None:
        super().__init__()
        self._aid = aid
        self._board = board
        self._dock = dock
        self._down: set[Qt.MouseButton] = set()
        self._anchor: QPoint | None = None
        self._moved_at = -math.inf

    def tick(self) -> None:
        switches = self._aid.inputs.switches
        if switches.wants(_LEFT):
            # Docked, a gaze that never rests must not cost the person their switch.
            gazing = self._dock.gets_no_events and self._aid.inputs.settings.input == "eye"
            switches.mouse_in_use = self._moved_lately(QCursor.pos()) and not gazing
        else:
            self._anchor = None

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        docked = self._dock.gets_no_events
        # The dock follows the pointer itself.
        if (docked or self._dock.holds_pointer) and event.type() in _MOVES and watched is self._board:
            return True
        if not isinstance(event, QMouseEvent):
            return False
        if self._dock.moves_pointer and event.type() in _PRESSES:
            return True
        if event.type() is QEvent.Type.MouseButtonRelease and event.button() in self._down:
            self._down.remove(event.button())
        elif event.type() in _PRESSES and self._is_a_switch(event):
            self._down.add(event.button())
        else:
            return False
        # Docked, the system's listener tells of it.
        if not docked:
            self._aid.contact(button_contact(event.button()), event.type() in _PRESSES)
        self.acted.emit()
        return True

    def _is_a_switch(self, event: QMouseEvent) -> bool:
        contact, place = button_contact(event.button()), event.globalPosition().toPoint()
        if not self._aid.inputs.switches.wants(contact) or event.deviceType() is QInputDevice.DeviceType.TouchScreen:
            return False
        if contact == _LEFT and self._aid.inputs.settings.input == "eye":
            # The gaze never stops moving the pointer. A press on the cells selects for the caregiver just as well.
            return self._board.rect().contains(self._board.mapFromGlobal(place))
        return contact != _LEFT or not self._moved_lately(place)

    def _moved_lately(self, place: QPoint) -> bool:
        now = self._aid.world.clock()
        if self._dock.holds_pointer:
            self._anchor = place
        elif self._anchor is None or (place - self._anchor).manhattanLength() > _SHAKE_PIXELS:
            self._anchor, self._moved_at = place, now
        return now - self._moved_at < CAREGIVER_SECONDS
