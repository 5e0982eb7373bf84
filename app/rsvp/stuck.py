"""Noticing that corrections are breeding errors."""

import math
from collections import deque
from itertools import pairwise

from app.pages.model import UNDO, Action

_CORRECTIONS = (UNDO, Action("edit", "delete_letter"), Action("edit", "delete_word"))
_SELECTIONS_WATCHED = 14
_MOST_SETBACKS = 4
_REPEAT_SECONDS = 600.0


class StuckWatch:
    """Corrections in a row count as one setback: that is how a person rewrites."""

    def __init__(self) -> None:
        self._corrected: deque[bool] = deque(maxlen=_SELECTIONS_WATCHED)
        self._told_at = -math.inf

    def note(self, action: Action, now: float) -> bool:
        """True when it is time to say so."""
        self._corrected.append(action in _CORRECTIONS)
        setbacks = sum(after and not before for before, after in pairwise(self._corrected))
        if setbacks < _MOST_SETBACKS or now < self._told_at + _REPEAT_SECONDS:
            return False
        self._told_at = now
        return True
