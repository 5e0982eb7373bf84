"""A signal at each refresh of the screen."""

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QOpenGLContext
from PySide6.QtOpenGL import QOpenGLWindow
from PySide6.QtWidgets import QWidget


class Beat(QObject):
    """Widgets are told nothing of the refresh, so one pixel is drawn with OpenGL, whose swaps wait for it.

    The rest of the window stays as it is, and works where OpenGL does not; there the beat is silent.
    """

    swapped = Signal()

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self._running = False
        self._pixel = _Pixel() if QOpenGLContext().create() else None
        if self._pixel is not None:
            self._pixel.setFlags(Qt.WindowType.WindowTransparentForInput | Qt.WindowType.WindowDoesNotAcceptFocus)
            self._pixel.frameSwapped.connect(self._swapped)
            holder = QWidget.createWindowContainer(self._pixel, parent)
            holder.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            holder.setGeometry(0, 0, 1, 1)
            holder.show()

    def run(self, running: bool) -> None:
        self._running = running
        if running and self._pixel is not None:
            self._pixel.update()

    def _swapped(self) -> None:
        if self._running:
            self.run(True)
            self.swapped.emit()


class _Pixel(QOpenGLWindow):
    def paintGL(self) -> None:
        colour_buffer = 0x4000
        self.context().functions().glClear(colour_buffer)
