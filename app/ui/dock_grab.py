"""On X11 a dialog or a virtual machine can hold the keyboard and the mouse, even while the aid has the focus."""

import math

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QApplication, QWidget

from app.i18n import tr
from app.pages.notices import Notices

_WARN_AFTER_SECONDS = 2.0


class ForeignGrab:
    """It looks only from `suspect` until the keyboard is first found free."""

    def __init__(self, window: QWidget, notices: Notices) -> None:
        self._window = window
        self._notices = notices
        self._suspected = self._warned = False
        self._since = math.inf

    @property
    def holds(self) -> bool:
        return self._since != math.inf

    def suspect(self) -> None:
        self._suspected, self._since = QGuiApplication.platformName() == "xcb", math.inf

    def tick(self, now: float) -> None:
        handle = self._window.windowHandle()
        # Trying would end the grab of our own open list.
        if not self._suspected or handle is None or not handle.isExposed() or QApplication.activePopupWidget():
            return
        if handle.setKeyboardGrabEnabled(True):
            handle.setKeyboardGrabEnabled(False)
            if self._warned:
                self._notices.settle(tr("The usual input works again."))
            self._suspected, self._warned, self._since = False, False, math.inf
            return
        self._since = min(self._since, now)
        if not self._warned and now - self._since > _WARN_AFTER_SECONDS:
            self._warned = True
            self._notices.warn(
                tr("Another program is holding the keyboard and the mouse. Select Computer to close it.")
            )
