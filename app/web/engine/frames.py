"""Calling our script in a page and in the frames set into it, such as a video or a question about cookies."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QTimer
from PySide6.QtWebEngineCore import QWebEngineFrame, QWebEnginePage

from app.web.engine.guards import OUR_WORLD
from app.web.wire import MOST_TARGETS

_MOST_FRAMES = 30
_FRAMES_WAIT_MS = 1500
_OUTERMOST = -1
_WHOLE = (0.0, 0.0, 1.0, 1.0)

Answers = list[tuple[QWebEngineFrame, Any]]


@dataclass(frozen=True)
class Found:
    """A target as the aid is told of it, with its frame, that frame's area and its number there."""

    target: dict[str, Any]
    frame: QWebEngineFrame
    area: tuple[float, ...]
    number: int

    def holds(self, x: float, y: float) -> bool:
        return any(left <= x <= right and top <= y <= bottom for left, top, right, bottom in self.target["areas"])


def call(frame: QWebEngineFrame, name: str, *arguments: object, then: Callable[[Any], object] = lambda _: None) -> None:
    """`then` gets None where the frame has gone, or holds no document yet."""
    if not frame.isValid():
        then(None)
        return
    source = f"JSON.stringify(stillvoice.{name}(...{json.dumps(arguments)}))"
    frame.runJavaScript(source, OUR_WORLD, lambda answer: then(json.loads(answer) if answer else None))


def call_all(page: QWebEnginePage, name: str, *arguments: object, then: Callable[[Answers], object]) -> None:
    """The page's own answer comes first and is waited for. A frame that is slow is left out."""
    frames = [page.mainFrame(), *page.mainFrame().children()[:_MOST_FRAMES]]
    answers: dict[int, Any] = {}
    finished = False

    def finish() -> None:
        nonlocal finished
        if not finished:
            finished = True
            then([(frames[index], answers[index]) for index in sorted(answers) if answers[index] is not None])

    def note(index: int, answer: Any) -> None:
        answers[index] = answer
        if len(answers) == len(frames):
            finish()
        elif index == 0:
            QTimer.singleShot(_FRAMES_WAIT_MS, finish)

    for index, frame in enumerate(frames):
        call(frame, name, *arguments, then=lambda answer, index=index: note(index, answer))  # type: ignore[misc]


def gather(answers: Answers) -> list[Found]:
    """The answers to `find`, placed on the whole picture."""
    found = []
    for frame, answer, area in _in_sight(answers):
        for number, target in enumerate(answer["targets"]):
            placed = [(*within(area, *own[:2]), *within(area, *own[2:])) for own in target["areas"]]
            if seen := [edges for edges in placed if edges[0] < edges[2] and edges[1] < edges[3]]:
                found.append(Found(target | {"areas": seen}, frame, area, number))
    return found[:MOST_TARGETS]


def frame_to_scroll(answers: Answers) -> QWebEngineFrame | None:
    """From the answers to `canScroll`: a frame in the middle of the screen, else the page, else the largest frame."""

    def merit(area: tuple[float, ...]) -> tuple[bool, float]:
        left, top, right, bottom = area
        return area is not _WHOLE and left < 0.5 < right and top < 0.5 < bottom, (right - left) * (bottom - top)

    movable = [(frame, area) for frame, answer, area in _in_sight(answers) if answer["moves"]]
    return max(movable, key=lambda one: merit(one[1]))[0] if movable else None


def _in_sight(answers: Answers) -> list[tuple[QWebEngineFrame, Any, tuple[float, ...]]]:
    """With the area of each frame."""
    frames = (frame for _, answer in answers if answer["place"] == _OUTERMOST for frame in answer["frames"])
    areas = {_OUTERMOST: _WHOLE} | {place: tuple(area) for place, area in frames}
    return [(frame, answer, areas[answer["place"]]) for frame, answer in answers if answer["place"] in areas]


def within(area: tuple[float, ...], x: float, y: float) -> tuple[float, float]:
    """From a point of a frame to the nearest point of the picture."""
    left, top, right, bottom = area
    x, y = left + x * (right - left), top + y * (bottom - top)
    return round(min(max(x, 0), 1), 4), round(min(max(y, 0), 1), 4)
