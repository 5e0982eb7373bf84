"""Carries out the aid's orders, and sends it the page's status and pictures."""

import contextlib
import json
import os
import queue
import re
import time
from typing import IO, Any

import psutil
from PySide6.QtCore import QObject, QTimer
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication

from app.web import wire
from app.web.engine.frames import Answers, call_all
from app.web.engine.tab import Tab

_TURN_MS = 25
# Between two looks at the page: in the second after an order, and otherwise.
_EAGER_SECONDS, _STATUS_SECONDS = 0.1, 0.5
# Between two pictures, while the page moves and once it has been still for a second.
_MOVING_SECONDS, _STILL_SECONDS = 1 / 15, 0.4
# Past this a page would soon push the aid out of memory.
_MOST_BYTES = 2_000_000_000
_NAME_AND_PASSWORD = re.compile(r"^(\w+://)[^/]*@")


class Loop(QObject):
    def __init__(self, parent: QObject, orders: "queue.SimpleQueue[list[Any]]", pipe: IO[bytes], language: str) -> None:
        super().__init__(parent)
        self._orders = orders
        self._pipe = pipe
        self._tab = Tab(language, self._send, self._send_picture)
        self._done = 0
        self._shown = QImage()
        self._asked_at = self._ordered_at = self._grabbed_at = self._moved_at = 0.0
        timer = QTimer(self, interval=_TURN_MS)
        timer.timeout.connect(self._turn)
        timer.start()

    def _turn(self) -> None:
        now, tab = time.monotonic(), self._tab
        while not self._orders.empty() and now >= tab.busy_until:
            name, *arguments = self._orders.get()
            self._done, self._asked_at = self._done + 1, 0.0
            self._ordered_at = self._moved_at = now
            getattr(tab, name)(*arguments)
            if name == "open":
                self._shown = QImage()
                self._send_status(self._done, playing=False)
        if now - self._asked_at > (_EAGER_SECONDS if now - self._ordered_at < 1 else _STATUS_SECONDS):
            self._asked_at = now
            self._check_page()
        wait = _MOVING_SECONDS if now - self._moved_at < 1 else _STILL_SECONDS
        if tab.page is not None and tab.watched and now - self._grabbed_at > wait:
            self._send_picture()

    def _check_page(self) -> None:
        page, done = self._tab.page, self._done

        def answered(answers: Answers) -> None:
            if page is not None and page is self._tab.page:
                page.dialogs = 0
                self._send_status(done, any(playing for _, playing in answers))

        if page is None:
            self._send("status", orders=done)
            return
        # Chromium keeps a zoom for each site.
        if abs(page.zoomFactor() - self._tab.factor) > 0.01:
            page.setZoomFactor(self._tab.factor)
        # A calendar or a menu would open where nobody sees it, and keep the clicks.
        if (unseen := QApplication.activePopupWidget() or QApplication.activeModalWidget()) is not None:
            unseen.close()
        with contextlib.suppress(psutil.Error):
            if (pid := page.renderProcessPid()) and psutil.Process(pid).memory_info().rss > _MOST_BYTES:
                os._exit(wire.CRASHED)
        call_all(page, "isPlaying", then=answered)

    def _send_status(self, done: int, playing: bool) -> None:
        page = self._tab.page
        assert page is not None
        address = _NAME_AND_PASSWORD.sub(r"\1", page.url().toEncoded().toStdString())
        self._send(
            "status",
            orders=done,
            address=address if len(address) <= 2000 else address.partition("?")[0][:2000],
            title=page.title()[:100],
            loading=page.isLoading(),
            playing=playing,
            can_go_back=page.history().canGoBack(),
        )

    def _send_picture(self) -> None:
        image = self._tab.view.grab().toImage().convertToFormat(QImage.Format.Format_RGB32)
        self._grabbed_at = time.monotonic()
        if image != self._shown:
            self._shown, self._moved_at = image, self._grabbed_at
            wire.write(self._pipe, bytes(image.constBits()), image.width(), image.height())

    def _send(self, report: str, **content: object) -> None:
        wire.write(self._pipe, json.dumps({"report": report, **content}, ensure_ascii=False).encode(errors="replace"))
