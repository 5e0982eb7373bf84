"""The keyboard: switches, arrows, typing, and the key that stops the flashing."""

import math

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QWidget

from app.aid.aid import Aid
from app.pages.model import Action
from app.profile.settings import SwitchKey
from input_devices.contract import Nudged, Pressed

_SWITCH_KEYS: dict[int, SwitchKey] = {
    Qt.Key.Key_Space: "space",
    Qt.Key.Key_Return: "enter",
    Qt.Key.Key_Enter: "enter",
    Qt.Key.Key_1: "1",
    Qt.Key.Key_2: "2",
    Qt.Key.Key_3: "3",
    Qt.Key.Key_4: "4",
    Qt.Key.Key_F7: "f7",
    Qt.Key.Key_F8: "f8",
}
_ARROWS: dict[int, Nudged] = {
    Qt.Key.Key_Up: Nudged(-1, 0),
    Qt.Key.Key_Down: Nudged(1, 0),
    Qt.Key.Key_Left: Nudged(0, -1),
    Qt.Key.Key_Right: Nudged(0, 1),
}
# For this long after the caregiver types in the panel, Space and Enter are theirs and not the person's switches.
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
        self.caregiver_typed_at = -math.inf

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        return event.type() is QEvent.Type.KeyPress and isinstance(event, QKeyEvent) and self._pressed(event)

    def _pressed(self, event: QKeyEvent) -> bool:
        aid, key = self._aid, event.key()
        if key == Qt.Key.Key_Escape and not aid.flashing.active and QApplication.activePopupWidget():
            return False
        switch = self._switch(key)
        if key not in (Qt.Key.Key_Escape, Qt.Key.Key_F2) and self._is_the_caregivers(switch):
            return False
        # A weak hand rests on the key: holding it down counts once.
        if not event.isAutoRepeat():
            self._act(event, switch)
            self.acted.emit()
        return True

    def _act(self, event: QKeyEvent, switch: int | None) -> None:
        aid, key = self._aid, event.key()
        if key == Qt.Key.Key_F2:
            self.toggle_panel.emit()
        elif key == Qt.Key.Key_Escape and aid.flashing.active:
            aid.stop_flashing()
        elif key == Qt.Key.Key_Escape:
            self.close_panel.emit()
        elif aid.takes_typing and (typed := _typed(event)):
            aid.perform(typed)
        elif signal := (_ARROWS.get(key) if switch is None else Pressed(switch)):
            aid.receive(signal)

    def _is_the_caregivers(self, switch: int | None) -> bool:
        if QApplication.focusWidget() in (None, self._window) and not QApplication.activePopupWidget():
            return False
        now = self._aid.world.clock()
        if switch is not None and self._aid.uses_switches:
            return now - self.caregiver_typed_at < _TYPING_SECONDS
        self.caregiver_typed_at = now
        return True

    def _switch(self, key: int) -> int | None:
        settings = self._aid.settings
        keys = [settings.first_switch, settings.second_switch] if self._aid.uses_switches else ["space", "enter"]
        name = _SWITCH_KEYS.get(key)
        return keys.index(name) if name is not None and name in keys else None


def _typed(event: QKeyEvent) -> Action | None:
    if event.key() == Qt.Key.Key_Backspace:
        return Action("edit", "delete_letter")
    return Action("type", event.text()) if len(event.text()) == 1 and event.text().isprintable() else None
