"""Counts of use, and how selections turn into them. Nothing here knows what was selected."""

from collections import deque
from collections.abc import Callable, Iterable
from dataclasses import dataclass, fields
from datetime import date
from statistics import median
from typing import TypeVar

from app.pages.model import UNDO, Action
from app.profile.input_names import InputName

Key = TypeVar("Key")

_CORRECTIONS = (UNDO, Action("edit", "delete_letter"), Action("edit", "delete_word"))
# After these the person is in the middle of something. After any other they may be listening, or be done.
_LEADING_ON = ("type", "type_and_return", "word", "edit", "undo", "open", "turn", "enter_group", "open_menu")
_AWAY_SECONDS, _INSTANT = 300.0, 0.001
# A wait this many times the person's own recent median is a pause, however fast or slow their input is.
_PAUSE_TIMES = 4
_FEWEST_WAITS, _MOST_WAITS = 5, 41


@dataclass(frozen=True, slots=True)
class Use:
    """`timed` counts the selections whose wait was no pause, and `timed_seconds` sums those waits."""

    selections: int = 0
    mistakes: int = 0
    abstentions: int = 0
    timed: int = 0
    timed_seconds: float = 0.0
    seconds: float = 0.0

    def __add__(self, other: "Use") -> "Use":
        return Use(*(getattr(self, name) + getattr(other, name) for name in COUNTS))

    @property
    def per_minute(self) -> float | None:
        return 60 * self.timed / self.timed_seconds if self.timed and self.timed_seconds >= _INSTANT else None

    @property
    def mistakes_percent(self) -> float | None:
        return 100 * self.mistakes / self.selections if self.selections else None

    @property
    def hours(self) -> float:
        return self.seconds / 3600


COUNTS = tuple(field.name for field in fields(Use))


@dataclass(frozen=True, slots=True)
class Day:
    date: date
    input: InputName
    use: Use


def totals(days: Iterable[Day], key: Callable[[Day], Key]) -> dict[Key, Use]:
    sums: dict[Key, Use] = {}
    for day in days:
        sums[key(day)] = sums.get(key(day), Use()) + day.use
    return sums


class Meter:
    """Follows one input. Times come from the aid's steady clock, which no change of date or hour touches."""

    def __init__(self) -> None:
        self._waits: deque[float] = deque(maxlen=_MOST_WAITS)
        self._last_at: float | None = None
        self._leading_on = self._correcting = False

    def interrupt(self) -> None:
        """A rest, or someone else's turn: the time up to the next selection is not use."""
        self._last_at, self._correcting = None, False

    def count(self, action: Action, at: float) -> Use:
        wait = 0.0 if self._last_at is None or not 0 < at - self._last_at <= _AWAY_SECONDS else at - self._last_at
        timed = False
        if wait and self._leading_on:
            self._waits.append(wait)
            timed = len(self._waits) >= _FEWEST_WAITS and wait <= _PAUSE_TIMES * median(self._waits)
        # Rubbing out five letters to reach a wrong one mends one mistake.
        mistake = action in _CORRECTIONS and not self._correcting
        self._last_at, self._leading_on, self._correcting = at, action.name in _LEADING_ON, action in _CORRECTIONS
        return Use(selections=1, mistakes=int(mistake), timed=int(timed), timed_seconds=wait * timed, seconds=wait)
