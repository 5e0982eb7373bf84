"""The window beside the other programs: on top of them, and never with the focus."""

import sys
from typing import TYPE_CHECKING

from PySide6.QtCore import QPoint, QPointF, QRect, QSize, Qt
from PySide6.QtGui import QCursor, QGuiApplication, QPixmap
from PySide6.QtWidgets import QApplication, QWidget

from app.aid.aid import Aid
from app.computer.frame import Shape
from app.profile.input_names import paradigm_of
from app.ui.dock_grab import ForeignGrab
from app.ui.dock_mark import Mark
from input_devices.contract import OFF_BOARD, Box, Pointed

if TYPE_CHECKING:
    from app.ui.window import Window

_FLAGS = Qt.WindowType.FramelessWindowHint | Qt.WindowType.WindowStaysOnTopHint | Qt.WindowType.WindowDoesNotAcceptFocus
# A window manager would put a full-screen film above the alarm, and offer the dock among the windows to switch to.
_FLAGS |= Qt.WindowType.X11BypassWindowManagerHint if sys.platform == "linux" else Qt.WindowType.Tool
_SLIM_SHARE = 0.19
# In pixels: any lower, and the keyboard could not be read. The legend and the flickering patches need more.
_LEAST_ROW, _LEAST_STRIP, _KEYBOARD_ROWS = 48, 36, 6
_LEAST_AROUND = {"narrowing": 54, "imagery": 54, "ssvep": 126}
_MOST_SHARE = 0.75
_SETTLING_SECONDS = 0.35
_RAISE_SECONDS = 2.0


class Dock:
    """The `Frame` of `app.computer`."""

    def __init__(self, aid: Aid, window: "Window") -> None:
        self._aid = aid
        self._computer = aid.beyond.computer
        self._computer.frame = self
        self._window = window
        self.shape = Shape.USUAL
        self._usual = window.windowFlags(), window.windowState(), window.geometry()
        self._asked_for = QRect()
        self._smallest = window.minimumSize()
        self._changed_at = self._raised_at = 0.0
        self._mark: Mark | None = None
        self._followed: object = None
        self._was_moving = False
        self._own_place: QPoint | None = None
        self._grab = ForeignGrab(window, aid.notices)
        if self._computer.was_cut_short:
            self._grab.suspect()

    @property
    def gets_no_events(self) -> bool:
        """Switches must then be heard by the system's listeners, and the pointer be asked for."""
        return self.shape is not Shape.USUAL or self._grab.holds

    @property
    def pixels(self) -> Box:
        screen = self._window.screen()
        # Qt scales a screen's size but not its corner, and macOS moves the pointer in scaled points.
        area, scale = screen.geometry(), 1 if sys.platform == "darwin" else screen.devicePixelRatio()
        return Box(area.x(), area.y(), round(area.width() * scale), round(area.height() * scale))

    @property
    def area(self) -> Box:
        return self._on_screen(self._window)

    @property
    def board(self) -> Box:
        return self._on_screen(self._window.board)

    @property
    def moves_pointer(self) -> bool:
        session = self._computer.session
        return self._was_moving or (session is not None and session.dispatch.moves_pointer)

    @property
    def holds_pointer(self) -> bool:
        """The pointer is where the aid itself has put it, which says nothing of the person or the caregiver."""
        return self.moves_pointer or self._own_place is not None

    def has_taken(self, shape: Shape) -> bool:
        settled = self._aid.world.clock() - self._changed_at >= _SETTLING_SECONDS
        return shape is self.shape and settled and (shape is Shape.HIDDEN or QApplication.activeWindow() is None)

    def picture(self) -> QPixmap:
        picture = self._window.screen().grabWindow(0)
        picture.setDevicePixelRatio(1)
        return picture

    def copy(self, text: str) -> None:
        QGuiApplication.clipboard().setText(text)

    def tick(self) -> bool:
        """True if the cells have just moved, or are out of sight."""
        window, shape, now = self._window, self._computer.shape, self._aid.world.clock()
        self._computer.panel_is_open = window.panel is not None
        if shape is Shape.USUAL and self.shape is Shape.USUAL:
            self._grab.tick(now)
            return False
        shown = shape not in (Shape.USUAL, Shape.HIDDEN)
        changed = shape is not self.shape or (shown and self._asked_for != self._rect(shape))
        if changed:
            self._take(shape)
            self._changed_at = now
            self._aid.inputs.pointing.board_moved()
        elif shown and now - self._raised_at > _RAISE_SECONDS:
            self._raised_at = now
            window.raise_()
        self._present_mark()
        return changed or shape is Shape.HIDDEN

    def follow_pointer(self) -> None:
        """Docked, the pointer is asked for: over another program, or under its open menu, no event tells of it."""
        if not self.gets_no_events and not self.holds_pointer:
            return
        place, session, board = QCursor.pos(), self._computer.session, self._window.board
        if self.moves_pointer or place != self._own_place:
            self._own_place = place if self.moves_pointer else None
        self._was_moving = session is not None and session.dispatch.moves_pointer
        # For a head, any move of the mouse across the board is the caregiver's.
        followed = place, self.holds_pointer, self._aid.in_charge == "head" or self.board
        if followed != self._followed:
            self._followed, inside = followed, board.mapFromGlobal(QPointF(place))
            pointed = Pointed(inside.x() / board.width(), inside.y() / board.height())
            self._aid.receive(OFF_BOARD if self.holds_pointer else pointed)

    def close(self) -> None:
        if self._mark is not None:
            self._mark.close()

    def arrange(self) -> QRect:
        """Place the message and the strip, and return the room that is left for the cells."""
        window = self._window
        width, height = window.width(), window.height()
        line, margin = max(26, window.screen().geometry().height() // 22), 4
        bar = strip = QRect(margin, margin, width - 2 * margin, line)
        if self.shape is Shape.DOCKED and width > 2 * height:
            bar = QRect(margin, margin, width * 2 // 5, line * 5 // 4)
            strip = QRect(bar.right() + margin, margin + line // 8, width - bar.right() - 2 * margin, line)
        elif self.shape is Shape.DOCKED:
            bar = QRect(margin, margin, strip.width(), line * 2)
            strip = strip.translated(0, bar.height() + margin)
        window.message_bar.setGeometry(bar)
        window.strip.setGeometry(strip)
        top = max(bar.bottom(), strip.bottom()) + 1
        return QRect(0, top, width, height - top)

    def _take(self, shape: Shape) -> None:
        window, before, self.shape = self._window, self.shape, shape
        window.setMinimumSize(self._smallest if shape is Shape.USUAL else QSize(0, 0))
        if before is Shape.USUAL:
            self._usual = window.windowFlags(), window.windowState(), window.geometry()
            window.setWindowFlags(Qt.WindowType.Window | _FLAGS)
            window.setWindowState(Qt.WindowState.WindowNoState)
        window.setAttribute(Qt.WidgetAttribute.WA_ShowWithoutActivating, shape is not Shape.USUAL)
        window.setAttribute(Qt.WidgetAttribute.WA_MacAlwaysShowToolWindow, shape is not Shape.USUAL)
        if shape is Shape.HIDDEN:
            window.hide()
        elif shape is Shape.USUAL:
            flags, state, geometry = self._usual
            window.setWindowFlags(flags)
            window.setGeometry(window.screen().geometry() if state & Qt.WindowState.WindowFullScreen else geometry)
            window.setWindowState(state & ~Qt.WindowState.WindowMinimized)
            window.setVisible(True)
            window.activateWindow()
            window.setFocus()
            self._grab.suspect()
        else:
            self._asked_for = self._rect(shape)
            window.setGeometry(self._asked_for)
            window.setVisible(True)
            window.raise_()

    def _rect(self, shape: Shape) -> QRect:
        screen, settings = self._window.screen(), self._computer.settings.value
        if shape is Shape.COVERING:
            return screen.geometry()
        # A head reaches the very edge most easily, so the slim row goes over the task bar.
        slim = shape is Shape.SLIM
        rect, share = (screen.geometry(), _SLIM_SHARE) if slim else (screen.availableGeometry(), settings.percent / 100)
        edge = {"left": "top", "right": "bottom"}.get(settings.edge, settings.edge) if slim else settings.edge
        if not slim and edge in ("top", "bottom"):
            share = max(share, min(self._least_height() / rect.height(), _MOST_SHARE))
        across, down = round(rect.width() * (1 - share)), round(rect.height() * (1 - share))
        cuts = {"bottom": (0, down, 0, 0), "top": (0, 0, 0, -down), "right": (across, 0, 0, 0)}
        return rect.adjusted(*cuts.get(edge, (0, 0, -across, 0)))

    def _least_height(self) -> int:
        grid, name = self._aid.wizards.book.grid, self._aid.in_charge
        rows = _KEYBOARD_ROWS if grid.free else grid.rows
        return _LEAST_STRIP + _LEAST_ROW * rows + _LEAST_AROUND.get(paradigm_of(name) or name, 0)

    def _on_screen(self, widget: QWidget) -> Box:
        screen = self._window.screen().geometry()
        corner, width, height = widget.mapToGlobal(QPoint()) - screen.topLeft(), screen.width(), screen.height()
        return Box(corner.x() / width, corner.y() / height, widget.width() / width, widget.height() / height)

    def _present_mark(self) -> None:
        session, screen = self._computer.session, self._window.screen().geometry()
        if session is not None and session.pointer.mark is not None and self.shape in (Shape.SLIM, Shape.COVERING):
            place, progress = session.pointer.mark
            self._mark = self._mark or Mark(Qt.WindowType.Window | _FLAGS)
            offset = QPoint(round(place.x * screen.width()), round(place.y * screen.height()))
            self._mark.present(screen.topLeft() + offset, progress)
        elif self._mark is not None:
            self._mark.hide()
