"""Stands for any other program: a line to write in, a 20-pixel button and a menu. It prints all that happens to it."""

import json
import sys

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtWidgets import QApplication, QLineEdit, QMenu, QPushButton, QWidget


class Program(QWidget):
    def __init__(self, name, button_x, button_y):
        super().__init__(windowTitle=name)
        self.state = {"text": "", "clicks": 0, "mouse": [], "menu": False, "active": False, "button": None}
        self.line = QLineEdit(self, geometry=self.rect().adjusted(20, 20, 0, -420), contextMenuPolicy=Qt.NoContextMenu)
        self.line.textChanged.connect(lambda text: self.tell(text=text))
        self.button = QPushButton("×", self, focusPolicy=Qt.NoFocus)
        self.button.setGeometry(button_x, button_y, 20, 20)
        self.button.clicked.connect(lambda: self.tell(clicks=self.state["clicks"] + 1))
        self.menu = QMenu(self)
        self.menu.addAction("Nothing")
        self.timer = QTimer(self, interval=50, timeout=self.look)
        self.timer.start()

    def look(self):
        centre = self.button.mapToGlobal(self.button.geometry().center() - self.button.pos())
        self.tell(menu=self.menu.isVisible(), active=self.isActiveWindow(), button=list(centre.toTuple()))

    def tell(self, **changes):
        if self.state != (state := self.state | changes):
            self.state = state
            print(json.dumps(state), flush=True)

    def event(self, event):
        kinds = QEvent.MouseButtonPress, QEvent.MouseButtonDblClick, QEvent.MouseButtonRelease, QEvent.Wheel
        if event.type() in kinds:
            what = event.angleDelta().y() if event.type() is QEvent.Wheel else event.button().name
            place = event.globalPosition().toPoint().toTuple()
            self.tell(mouse=[*self.state["mouse"], [event.type().name, what, *place]])
        elif event.type() is QEvent.ContextMenu:
            self.menu.popup(event.globalPos())
        return QObject.event(self, event) if event.type() in kinds else super().event(event)


if __name__ == "__main__":
    application = QApplication([])
    program = Program(sys.argv[1], *map(int, sys.argv[2:]))
    program.showMaximized()
    application.exec()
