"""The keyboard: switches, arrows, typing, and the key that stops the flashing."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent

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


class Keys(QObject):
    """Sees every key before any widget does, so that the caregiver's panel can never swallow a switch."""

    acted = Signal()

    def __init__(self, aid: Aid, caregiver_has_focus: Callable[[], bool], toggle_panel: Callable[[], None]) -> None:
        super().__init__()
        self._aid = aid
        self._caregiver_has_focus = caregiver_has_focus
        self._toggle_panel = toggle_panel

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        return event.type() is QEvent.Type.KeyPress and isinstance(event, QKeyEvent) and self._pressed(event)

    def _pressed(self, event: QKeyEvent) -> bool:
        aid, key = self._aid, event.key()
        if key == Qt.Key.Key_Escape:
            aid.stop_flashing()
            return False
        if key == Qt.Key.Key_F2:
            if not event.isAutoRepeat():
                self._toggle_panel()
            return True
        by_switch = aid.settings.input in ("one-switch", "two-switches")
        switch = self._switch(key, by_switch)
        if self._caregiver_has_focus() and not (by_switch and switch is not None):
            return False
        # A weak hand rests on the key: holding it down counts once.
        if event.isAutoRepeat():
            return True
        if aid.takes_typing and (typed := _typed(event)):
            aid.perform(typed)
        elif signal := (_ARROWS.get(key) if switch is None else Pressed(switch)):
            aid.receive(signal)
        self.acted.emit()
        return True

    def _switch(self, key: int, by_switch: bool) -> int | None:
        settings = self._aid.settings
        keys = [settings.first_switch, settings.second_switch] if by_switch else ["space", "enter"]
        name = _SWITCH_KEYS.get(key)
        return keys.index(name) if name is not None and name in keys else None


def _typed(event: QKeyEvent) -> Action | None:
    if event.key() == Qt.Key.Key_Backspace:
        return Action("edit", "delete_letter")
    return Action("type", event.text()) if len(event.text()) == 1 and event.text().isprintable() else None
