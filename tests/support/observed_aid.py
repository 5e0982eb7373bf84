"""The aid's process, unchanged but for printing what its widgets show whenever that changes."""

import json
import os
import sys
import time

from PySide6.QtWidgets import QPushButton

from app import start
from app.watchdog.child import main

LOOK_SECONDS = 0.025  # under the usual step, so that only the quickest pace is thinned


class ObservedWindow(start.Window):
    shown = None
    _looked = (0.0, [])

    def start(self):
        self._aid.beyond.computer.simulation_may_act = "SIMULATION_MAY_ACT" in os.environ
        super().start()

    def step(self):
        super().step()
        if self._is_worth_a_look() and (shown := self._shown()) != self.shown:
            self.shown = shown
            print(json.dumps(shown | {"at": time.monotonic()}), flush=True)

    def _is_worth_a_look(self):
        """While cells flash there are 250 steps a second, and looking at each would cost half as much again."""
        now, cells = time.monotonic(), [view.appearance for view in self.board.cells]
        if not self.windowHandle().isExposed() or (now < self._looked[0] + LOOK_SECONDS and cells == self._looked[1]):
            return False
        self._looked = now, cells
        return True

    def _shown(self):
        status, place = self.strip.status, self._aid.wizards.book.place
        return {
            "pid": os.getpid(),
            "size": self.size().toTuple(),
            "shape": self.dock.shape.name,
            "place": (place.page, place.argument),
            "title": status.title,
            "notice": status.notice,
            "input": status.input,
            "message": self.message_bar.text,
            "text": self.board.text_panel.accessibleName() if self.board.text_panel.isVisible() else "",
            "cells": [_cell(view) for view in self.board.cells if view.isVisible()],
            "buttons": {b.accessibleName(): _centre(b) for b in self._pressable() if b.isVisible()},
        }

    def _pressable(self):
        in_panel = [] if self.panel is None else self.panel.findChildren(QPushButton)
        return [self.strip.caregiver, self.strip.answer, *in_panel]


def _centre(widget):
    return (widget.mapToGlobal(widget.rect().center()) * widget.devicePixelRatio()).toTuple()


def _cell(view):
    look = view.appearance.look
    return {
        "label": view.accessibleName(),
        "detail": view.accessibleDescription(),
        "centre": _centre(view),
        "look": look and look.name,
    }


if __name__ == "__main__":
    start.Window = ObservedWindow
    sys.exit(main())
