"""The keyboard: switches, arrows, typing, and the key that stops the flashing."""

import math

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QWidget

from app.aid.aid import Aid
from app.pages.model import Action
from app.ui.key_names import key_contact
from input_devices.contract import Nudged, Pressed

_PLAIN_KEYS: dict[int, Nudged | Pressed] = {
    Qt.Key.Key_Up: Nudged(-1, 0),
    Qt.Key.Key_Down: Nudged(1, 0),
    Qt.Key.Key_Left: Nudged(0, -1),
    Qt.Key.Key_Right: Nudged(0, 1),
    Qt.Key.Key_Space: Pressed(0),
    Qt.Key.Key_Return: Pressed(1),
    Qt.Key.Key_Enter: Pressed(1),
}
_RESERVED = (Qt.Key.Key_Escape, Qt.Key.Key_F2)
# For this long after the caregiver types in the panel, the keys are theirs and not the person's switches.
_TYPING_SECONDS = 3.0


class Keys(QObject):
    """Sees every key before any widget does, so that the caregiver's panel cannot swallow a switch."""

    acted = Signal()
    toggle_panel = Signal()
    close_panel = Signal()

    def __init__(self, aid: Aid, window: QWidget) -> None:
        super().__init__()
        self._aid = aid
        self._window = window
        self._down: set[int] = set()
        self.caregiver_typed_at = -math.inf
        # The system's listener has the switches, and a key that comes all the same may be one of our own.
        self.ignoring = False

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QKeyEvent):
            return False
        if event.type() is QEvent.Type.KeyRelease:
            return self._released(event)
        return event.type() is QEvent.Type.KeyPress and (self.ignoring or self._pressed(event))

    @property
    def _escape_stops(self) -> bool:
        return self._aid.brain.active or self._aid.inputs.simulated

    def _pressed(self, event: QKeyEvent) -> bool:
        aid, key = self._aid, event.key()
        if key == Qt.Key.Key_Escape and not self._escape_stops and QApplication.activePopupWidget():
            return False
        is_switch = key not in _RESERVED and aid.inputs.switches.wants(key_contact(key))
        if key not in _RESERVED and self._is_the_caregivers(is_switch):
            return False
        # A weak hand rests on the key: holding it down counts once.
        if not event.isAutoRepeat():
            self._act(event, is_switch)
            self.acted.emit()
        return True

    def _released(self, event: QKeyEvent) -> bool:
        if event.key() not in self._down:
            return False
        if not event.isAutoRepeat():
            self._down.remove(event.key())
            self._aid.contact(key_contact(event.key()), down=False)
        return True

    def _act(self, event: QKeyEvent, is_switch: bool) -> None:
        aid, key = self._aid, event.key()
        if key == Qt.Key.Key_Escape and aid.evaluating.flashes:
            aid.evaluating.pause()
        if is_switch:
            self._down.add(key)
            aid.contact(key_contact(key), down=True)
        elif key == Qt.Key.Key_F2:
            self.toggle_panel.emit()
        elif key == Qt.Key.Key_Escape and self._escape_stops:
            aid.stop_flashing()
        elif key == Qt.Key.Key_Escape:
            self.close_panel.emit()
        elif aid.takes_typing and (typed := _typed(event)):
            aid.perform(typed)
        elif key in _PLAIN_KEYS and aid.inputs.settings.input == "mouse" and not aid.inputs.switches.in_use:
            aid.receive(_PLAIN_KEYS[key])

    def _is_the_caregivers(self, is_switch: bool) -> bool:
        if QApplication.focusWidget() in (None, self._window) and not QApplication.activePopupWidget():
            return False
        now = self._aid.world.clock()
        if is_switch:
            return now - self.caregiver_typed_at < _TYPING_SECONDS
        self.caregiver_typed_at = now
        return True


def _typed(event: QKeyEvent) -> Action | None:
    if event.key() == Qt.Key.Key_Backspace:
        return Action("edit", "delete_letter")
    return Action("type", event.text()) if len(event.text()) == 1 and event.text().isprintable() else None
