"""Starts the engine off screen. Orders come as lines of JSON, and the process ends when they do."""

import json
import os
import queue
import sys
import threading
from typing import Any

from app.web.wire import NOT_INSTALLED

_CHROMIUM_FLAGS = (
    "--disable-gpu",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-domain-reliability",
    "--disable-sync",
    "--no-pings",
    "--disable-features=NetworkTimeServiceQuerying,MediaRouter,HardwareMediaKeyHandling,Prerender2",
    "--disable-speech-api",
    "--disable-smooth-scrolling",
    "--force-prefers-reduced-motion",
)
_BEHIND_THE_AID = 5


def main(language: str) -> int:
    # Libraries print, and Chromium's own children must not inherit the pipe.
    pipe = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    _prepare_process()
    orders: queue.SimpleQueue[list[Any]] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(orders,), daemon=True).start()
    try:
        from PySide6.QtWidgets import QApplication

        from app.web.engine.loop import Loop
    except ImportError:
        return NOT_INSTALLED
    application = QApplication(["Stillvoice"])
    application.setQuitOnLastWindowClosed(False)
    Loop(application, orders, pipe, language)
    return application.exec()


def _prepare_process() -> None:
    # Chromium has no sandbox for root, and refuses to start unless told to go without. Nobody else may tell it so.
    kept = ("QTWEBENGINE_DISABLE_SANDBOX",) if sys.platform != "win32" and os.geteuid() == 0 else ()
    for name in tuple(os.environ):
        if name.startswith(("QTWEBENGINE_", "QT_SCALE_", "QT_SCREEN_")) and name not in kept:
            del os.environ[name]
    os.environ.update(
        QT_QPA_PLATFORM="offscreen", QT_QUICK_BACKEND="software", QTWEBENGINE_CHROMIUM_FLAGS=" ".join(_CHROMIUM_FLAGS)
    )
    if sys.platform != "win32":
        os.nice(_BEHIND_THE_AID)


def _listen(orders: "queue.SimpleQueue[list[Any]]") -> None:
    for line in sys.stdin.buffer:
        orders.put(json.loads(line))
    os._exit(0)


if __name__ == "__main__":
    os._exit(main(sys.argv[1]))
