"""Where on the screen the person means: by holding still, or by choosing a ninth of a ninth."""

import math
from collections import deque
from dataclasses import dataclass
from statistics import fmean
from typing import ClassVar

from app.pages.model import Figure
from input_devices.contract import Box, Pointed

SIDE = 3
WHOLE = Box(0, 0, 1, 1)
# In screen heights, on a screen of the usual shape.
_STILL, _REARM, _ASPECT = 0.04, 0.06, 1.7
_AVERAGED_SECONDS = 0.3


@dataclass(frozen=True)
class ScreenPicture(Figure):
    """A `region` of a picture of the screen: `divided` into numbered parts, or else filling the panel."""

    view: ClassVar[str] = "screen"
    share: ClassVar[float] = 0.76
    picture: object
    region: Box
    divided: bool


def region_of(path: str) -> Box:
    """Each digit chooses a part of the region before, counted from 1 in reading order."""
    region = WHOLE
    for digit in path:
        row, column = divmod(int(digit) - 1, SIDE)
        region = within(region, Box(column / SIDE, row / SIDE, 1 / SIDE, 1 / SIDE))
    return region


def within(outer: Box, inner: Box) -> Box:
    corner = place_in(outer, Pointed(inner.left, inner.top))
    return Box(corner.x, corner.y, inner.width * outer.width, inner.height * outer.height)


def place_in(outer: Box, place: Pointed) -> Pointed:
    """From fractions of the box to the box's own units."""
    return Pointed(outer.left + place.x * outer.width, outer.top + place.y * outer.height)


def _distance(one: Pointed, other: Pointed) -> float:
    return math.hypot((one.x - other.x) * _ASPECT, one.y - other.y)


class Stillness:
    """A dwell on any place. It starts only once the pointer has moved, so that a sleeper clicks nothing."""

    def __init__(self, first: Pointed | None = None) -> None:
        self.progress = 0.0
        self._first = first
        self._moved = False
        self._anchor: tuple[Pointed, float] | None = None
        self._recent: deque[tuple[Pointed, float]] = deque()

    def follow(self, place: Pointed | None, counts: bool, seconds: float, now: float) -> Pointed | None:
        """Return the place once it has been held for `seconds`."""
        if place is not None:
            self._first = self._first or place
            self._moved |= _distance(place, self._first) > _REARM
        if place is None or not counts or not self._moved:
            self._anchor, self.progress = None, 0.0
            return None
        if self._anchor is None or _distance(place, self._anchor[0]) > _STILL:
            self._anchor = place, now
        self._recent.append((place, now))
        while now - self._recent[0][1] > min(_AVERAGED_SECONDS, seconds / 2):
            self._recent.popleft()
        self.progress = (now - self._anchor[1]) / seconds
        if self.progress < 1:
            return None
        return Pointed(fmean(seen.x for seen, _ in self._recent), fmean(seen.y for seen, _ in self._recent))
