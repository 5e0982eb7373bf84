"""The person's window. It draws what the aid says, and reports when that really appeared."""

from PySide6.QtCore import QCoreApplication, QEvent, QRect, Qt, QTimer, Signal
from PySide6.QtGui import QCloseEvent, QColor, QGuiApplication, QInputMethodEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QApplication, QWidget

from app.aid.aid import Aid
from app.care.panel import CaregiverPanel
from app.computer.frame import Shape
from app.pages.model import Action
from app.ui.board import Board
from app.ui.buttons import Buttons
from app.ui.dock import Dock
from app.ui.focus import FocusKeeper
from app.ui.keys import Keys
from app.ui.message_bar import MessageBar
from app.ui.pace import USUAL_MS, Pace
from app.ui.strip import Strip, status_of
from app.ui.surround import Surround
from app.ui.theme import DARK, NIGHT, THEMES, Theme


class Window(QWidget):
    # Before a turn of the loop, and after one that went all the way.
    stepping = Signal()
    stepped = Signal()
    # The cells have moved under the pointer, or are out of sight.
    reshaped = Signal()

    def __init__(self, aid: Aid, panel: type[CaregiverPanel] = CaregiverPanel) -> None:
        super().__init__()
        self._panel_type = panel
        self._aid = aid
        self._theme = DARK
        self._quitting = False
        self._panel: CaregiverPanel | None = None
        self.setWindowTitle("Stillvoice")
        self.setMinimumSize(480, 280)
        self.message_bar = MessageBar(self)
        self.strip = Strip(self)
        self.board = Board(aid, self)
        self.surround = Surround(aid, self, self.board)
        self.strip.caregiver.clicked.connect(self.toggle_panel)
        self.strip.answer.clicked.connect(aid.alarm.answer)
        self._keys = Keys(aid, self)
        self._keys.toggle_panel.connect(self._toggle_panel_by_key)
        self._keys.close_panel.connect(self._close_panel)
        self.dock = Dock(aid, self)
        self._buttons = Buttons(aid, self.board, self.dock)
        self._focus = FocusKeeper(self)
        self.board.acted.connect(self.setFocus)
        # Accents typed with a dead key arrive through the input method.
        self.setAttribute(Qt.WidgetAttribute.WA_InputMethodEnabled)
        # What the person does is drawn at once, not at the next tick.
        for acted in (self._keys.acted, self._buttons.acted, self.board.acted):
            acted.connect(self.step, Qt.ConnectionType.QueuedConnection)
        self._timer = QTimer(self, timerType=Qt.TimerType.PreciseTimer, interval=USUAL_MS)
        self._timer.timeout.connect(self.step)
        self._pace = Pace(aid, self._timer)
        for stirred in (self._keys.acted, self.board.acted, self.board.pointed, self.strip.caregiver.clicked):
            stirred.connect(self._pace.stir)

    @property
    def panel(self) -> CaregiverPanel | None:
        return self._panel

    @property
    def docked(self) -> bool:
        return self.dock.shape is not Shape.USUAL

    def start(self) -> None:
        if application := QApplication.instance():
            application.installEventFilter(self._keys)
            application.installEventFilter(self._buttons)
        self.setFocus()
        self._timer.start()

    def welcome(self) -> None:
        """The first start, beside cells that already work."""
        self._open_panel().welcome()

    def quit(self) -> None:
        self._quitting = True
        self.dock.close()
        self.close()

    def step(self) -> None:
        if self._quitting:
            return
        aid = self._aid
        self.stepping.emit()
        self.dock.follow_pointer()
        self._buttons.tick()
        self._keys.ignoring = self.dock.gets_no_events
        in_front = not self.dock.gets_no_events and QApplication.activeWindow() is not None
        aid.inputs.switches.set_window_in_front(in_front, aid.world.clock())
        aid.beyond.hearing.sign_in_sight = not self.isMinimized()
        aid.tick()
        if self.dock.tick():
            self._arrange()
            self.reshaped.emit()
        needs_front = aid.input_name != "mouse" and not self.docked
        self._focus.tick(needs_front, aid.input_name in ("dwell", "eye"), aid.world.clock())
        if self._panel is not None and self._panel.finished:
            self._close_panel()
        self._present()
        if aid.profiles.must_close():
            self.quit()
            return
        # Paint now, so that the time reported for a flash is when it was drawn and not when it was asked for.
        QCoreApplication.sendPostedEvents(self, QEvent.Type.UpdateRequest)
        if (handle := self.windowHandle()) is not None and handle.isExposed():
            for highlight in aid.highlights:
                aid.appeared(highlight)
        self._pace.follow(self._panel is not None or self.docked)
        self.stepped.emit()

    def toggle_panel(self) -> None:
        """The panel opens beside the cells, never over them, and the person's input keeps working."""
        if self._panel is None:
            self._open_panel()
        else:
            self._close_panel()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(event.rect(), QColor(self._theme.background))

    def inputMethodEvent(self, event: QInputMethodEvent) -> None:
        if self._aid.takes_typing:
            for character in event.commitString():
                self._aid.perform(Action("type", character))
            self._pace.stir()

    def closeEvent(self, event: QCloseEvent) -> None:
        # Alt+F4 asks first, as Quit does. Asked twice, or by a computer that is shutting down, it obeys.
        asked = self._panel is not None and self._panel.asking_to_quit
        if not self._quitting and not asked and not _shutting_down():
            event.ignore()
            self._open_panel().ask_to_quit()
            return
        self._timer.stop()
        if application := QApplication.instance():
            application.removeEventFilter(self._keys)
            application.removeEventFilter(self._buttons)

    def _open_panel(self) -> CaregiverPanel:
        if self._panel is None:
            self._panel = self._panel_type(self._aid, self)
            self._panel.show()
            self._arrange()
        return self._panel

    def _close_panel(self) -> None:
        if self._panel is not None:
            self._panel.hide()
            self._panel.deleteLater()
            self._panel = None
            self.setFocus()
            self._arrange()

    def _toggle_panel_by_key(self) -> None:
        self.toggle_panel()
        if self._panel is not None:
            self._panel.take_focus()

    def _wanted_theme(self) -> Theme:
        if self._aid.screen.page.dimmed:
            return NIGHT
        theme = self._aid.settings.theme
        # Flashes only stand out against a dark screen.
        return DARK if theme == "light" and self._aid.switchboard.flashing else THEMES[theme]

    def _present(self) -> None:
        aid, page = self._aid, self._aid.screen.page
        if self._theme is not (theme := self._wanted_theme()):
            self._theme = theme
            self.update()
        if page.caption is None and not page.dimmed:
            self.message_bar.present(aid.message.text, True, theme, page.chain)
        else:
            self.message_bar.present(page.caption or "", False, theme)
        self.strip.present(status_of(aid, theme, self._focus.lost))
        self.surround.present(theme)
        if self._panel is not None:
            self._panel.present(theme, self._keys.caregiver_typed_at)

    def _arrange(self) -> None:
        # Any page but the computer's own is laid out as usual, even before the window has the focus back.
        compact = self.docked and self._panel is None and self._aid.beyond.computer.on_screen
        self.message_bar.setVisible(not compact or self.dock.shape is Shape.DOCKED)
        self.surround.room = self.dock.arrange() if compact else self._arrange_as_usual()
        self._present()

    def _arrange_as_usual(self) -> QRect:
        width, height = self.width(), self.height()
        if self._panel is not None:
            panel_width = min(int(width * 0.42), int(max(height * 0.5, 350)))
            width -= panel_width
            self._panel.setGeometry(width, 0, panel_width, height)
        unit = min(height, int(self.width() * 0.75))
        margin, bar, strip = unit // 75, int(unit * 0.115), int(unit * 0.064)
        self.message_bar.setGeometry(margin, margin, width - 2 * margin, bar)
        self.strip.setGeometry(margin, margin * 3 // 2 + bar, width - 2 * margin, strip)
        top = self.strip.geometry().bottom() + 1
        return QRect(margin // 2, top, width - margin, height - top - margin // 2)


def _shutting_down() -> bool:
    application = QApplication.instance()
    return isinstance(application, QGuiApplication) and application.isSavingSession()
