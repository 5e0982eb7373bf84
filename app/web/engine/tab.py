"""The one page that is open. Each public method is an order that the aid can give."""

import os
import time
from collections.abc import Callable

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QKeyEvent, QMouseEvent, QWheelEvent
from PySide6.QtWebEngineCore import QWebEngineLoadingInfo
from PySide6.QtWebEngineWidgets import QWebEngineView
from PySide6.QtWidgets import QApplication

from app.web.engine.frames import Answers, Found, call, call_all, frame_to_scroll, gather, within
from app.web.engine.guards import GuardedPage, guarded_profile
from app.web.wire import CRASHED

_FIRST_SIZE = (1000, 640)
_NEEDS_THE_AID = ("list", "text", "literal", "secret")
_SECONDS_TO_SCROLL = 2.0
_NO_KEYS = Qt.KeyboardModifier.NoModifier


class Tab:
    def __init__(self, language: str, send: Callable[..., None], send_picture: Callable[[], object]) -> None:
        self.view = QWebEngineView()
        self.page: GuardedPage | None = None
        self.watched = True
        self.factor = 1.0
        # No other order is taken before this time, so that none overtakes a scroll.
        self.busy_until = 0.0
        self._send = send
        self._send_picture = send_picture
        self._profile = guarded_profile(self.view, language, self._tell)
        self._found: list[Found] = []
        self._may_tell = False
        self.view.resize(*_FIRST_SIZE)

    def open(self, address: str) -> None:
        """In a new page, so that nothing of the last one is left to hang or to go back to."""
        if self.page is not None:
            self.page.deleteLater()
        self._found = []
        self.page = page = GuardedPage(self._profile, self.view, self._tell)
        page.renderProcessTerminated.connect(lambda *_: page is self.page and os._exit(CRASHED))
        page.loadingChanged.connect(self._note_loading)
        page.setAudioMuted(True)
        self.view.setPage(page)
        self.view.show()
        self._may_tell = True
        page.load(QUrl(address))

    def resize(self, width: int, height: int) -> None:
        self.view.resize(width, height)

    def zoom(self, percent: int) -> None:
        self.factor = percent / 100

    def watch(self, watched: bool) -> None:
        """A page that is out of sight is silent, and sends no pictures."""
        self.watched = watched
        if not watched:
            self.play(False)

    def back(self) -> None:
        self._may_tell = True
        self.view.back()

    def scroll(self, right: int, down: int) -> None:
        def move(answers: Answers) -> None:
            self.busy_until = 0.0
            if (frame := frame_to_scroll(answers)) is not None:
                call(frame, "scroll", right, down)

        if self.page is not None:
            self.busy_until = time.monotonic() + _SECONDS_TO_SCROLL
            call_all(self.page, "canScroll", right, down, then=move)

    def find(self) -> None:
        def report() -> None:
            self._send_picture()
            self._send("targets", targets=[found.target for found in self._found])

        self._find(report)

    def press(self, number: int) -> None:
        """With the mouse, where the target is by now: many pages heed nothing else."""
        self._use(number, "aim", then=lambda found, point: self._click(*within(found.area, *point)))

    def fill(self, number: int, text: str) -> None:
        self._use(number, "fill", text, then=lambda _, outcome: self._send("news", what=outcome))

    def choose(self, number: int, option: int) -> None:
        self._use(number, "choose", option)

    def enter(self) -> None:
        self._may_tell = True
        for kind in (QEvent.Type.KeyPress, QEvent.Type.KeyRelease):
            self._input(QKeyEvent(kind, Qt.Key.Key_Return, _NO_KEYS, "\r"))

    def point(self, x: float, y: float) -> None:
        """A click of the real mouse. Fields and lists go to the aid, since no key or menu reaches this process."""

        def act() -> None:
            for number, found in enumerate(self._found):
                if found.target["kind"] in _NEEDS_THE_AID and found.holds(x, y):
                    self._send("targets", targets=[found.target for found in self._found], pointed=number)
                    return
            self._click(x, y)

        self._find(act)

    def wheel(self, x: float, y: float, right: int, down: int) -> None:
        at, phase = self._at(x, y), Qt.ScrollPhase.NoScrollPhase
        self._input(
            QWheelEvent(at, at, QPoint(), QPoint(-right, -down), Qt.MouseButton.NoButton, _NO_KEYS, phase, False)
        )

    def read(self) -> None:
        self._call("read", then=lambda passages: self._send("passages", passages=passages or []))

    def reveal(self, passage: int) -> None:
        self._call("reveal", passage)

    def play(self, playing: bool) -> None:
        def start_largest(answers: Answers) -> None:
            frame, size = max(answers, key=lambda answer: answer[1], default=(None, 0))
            if frame is not None and size:
                call(frame, "play")
            else:
                self._tell("no_video")

        if self.page is not None:
            self._may_tell |= playing
            self.page.setAudioMuted(not playing)
            call_all(self.page, "videoSize" if playing else "pause", then=start_largest if playing else lambda _: None)

    def _call(self, name: str, *arguments: object, then: Callable[..., object] = lambda _: None) -> None:
        if self.page is not None:
            call(self.page.mainFrame(), name, *arguments, then=then)

    def _find(self, then: Callable[[], None]) -> None:
        def keep(answers: Answers) -> None:
            self._found = gather(answers)
            then()

        if self.page is not None:
            call_all(self.page, "find", then=keep)

    def _use(self, number: int, name: str, *arguments: object, then: Callable[..., object] = lambda *_: None) -> None:
        self._may_tell = True
        if number >= len(self._found):
            self._tell("changed")
            return
        found = self._found[number]
        call(
            found.frame,
            name,
            found.number,
            *arguments,
            then=lambda answer: then(found, answer) if answer else self._tell("changed"),
        )

    def _click(self, x: float, y: float) -> None:
        if self.page is None:
            return
        self._may_tell, self.page.pressed_at = True, time.monotonic()
        self.page.setAudioMuted(not self.watched)
        at, left, none = self._at(x, y), Qt.MouseButton.LeftButton, Qt.MouseButton.NoButton
        self._input(QMouseEvent(QEvent.Type.MouseMove, at, at, none, none, _NO_KEYS))
        self._input(QMouseEvent(QEvent.Type.MouseButtonPress, at, at, left, left, _NO_KEYS))
        self._input(QMouseEvent(QEvent.Type.MouseButtonRelease, at, at, left, none, _NO_KEYS))

    def _at(self, x: float, y: float) -> QPointF:
        return QPointF(x * self.view.width(), y * self.view.height())

    def _input(self, event: QEvent) -> None:
        if self.page is not None and (surface := self.view.focusProxy()) is not None:
            QApplication.sendEvent(surface, event)

    def _note_loading(self, loading: QWebEngineLoadingInfo) -> None:
        if loading.status() is QWebEngineLoadingInfo.LoadStatus.LoadFailedStatus and loading.isErrorPage():
            self._tell("failed")

    def _tell(self, what: str, text: str = "") -> None:
        if self._may_tell:
            self._may_tell = False
            self._send("news", what=what, text=text[:100])
