"""Whether an input has been getting slower or less accurate over weeks. docs/reports.md states the rule."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from math import ceil, exp, log, sqrt
from statistics import fmean, median

from app.profile.input_names import InputName
from app.progress.use import Day

MEMORY = timedelta(days=365)
_FEWEST_SELECTIONS = 20
# These are days of use, so that gaps and light use only make the rule wait.
_RECENT_DAYS, _FEWEST_EARLIER_DAYS, _NEAR_DAYS = 14, 14, 56
_STALE = timedelta(days=14)
_LEAST_SLOWING, _LEAST_MISTAKES = 0.18, 6.0
_STANDARD_ERRORS, _MOST_CARRY_OVER = 4.0, 1.6
_LASTING_SHARE = 1 / 3
# For normal noise, the smallest 70% of the distances between two days average 0.68 standard deviations.
_SMALLEST_SHARE, _DISTANCE_PER_SPREAD = 0.7, 0.68
_WEEK = 7


@dataclass(frozen=True)
class Change:
    """On a typical day."""

    before: float
    now: float


@dataclass(frozen=True)
class Decline:
    """`speed` is in selections a minute and `mistakes` in percent. One of them may be None."""

    input: InputName
    speed: Change | None
    mistakes: Change | None


def find_decline(days: Sequence[Day], input_name: InputName, today: date) -> Decline | None:
    """`days` are oldest first. Those after today were written under a wrong date, and are left out."""
    first = today - MEMORY
    used = [
        day
        for day in days
        if day.input == input_name and first <= day.date <= today and day.use.selections >= _FEWEST_SELECTIONS
    ]
    if not used or today - used[-1].date > _STALE:
        return None
    # On these scales more is better, and the noise is much the same at any level.
    speeds = [log(rate) for day in used if day.use.timed >= _FEWEST_SELECTIONS / 2 and (rate := day.use.per_minute)]
    accuracies = [-sqrt(day.use.mistakes_percent or 0) for day in used]
    speed = _fall(speeds, exp, lambda change: change.now <= (1 - _LEAST_SLOWING) * change.before)
    mistakes = _fall(accuracies, lambda score: score**2, lambda change: change.now >= change.before + _LEAST_MISTAKES)
    return Decline(input_name, speed, mistakes) if speed or mistakes else None


def _fall(scores: Sequence[float], value: Callable[[float], float], matters: Callable[[Change], bool]) -> Change | None:
    """One that chance does not explain: from the last two months, or from the year, which shows a slow slide."""
    earlier, recent = scores[:-_RECENT_DAYS], scores[-_RECENT_DAYS:]
    if len(earlier) < _FEWEST_EARLIER_DAYS:
        return None
    # A decline has already begun in the days just before the recent ones.
    usual, now = earlier[: max(_FEWEST_EARLIER_DAYS, len(earlier) - _RECENT_DAYS)], _typical(recent)
    for past in (usual[-_NEAR_DAYS:], usual):
        before = median(past)
        change = Change(value(before), value(now))
        if (
            matters(change)
            and before - now > _STANDARD_ERRORS * _noise(usual) * sqrt(1 / len(recent) + 1 / len(past))
            and _has_lasted(scores[-3 * _WEEK :], before)
        ):
            return change
    return None


def _has_lasted(scores: Sequence[float], before: float) -> bool:
    """Whichever week is left out, the rest is still down. That is not so after a week of illness."""
    starts = range(len(scores) - _WEEK + 1)
    worst = min(median(scores[start : start + _WEEK]) for start in starts)
    rest = max(_typical([*scores[:start], *scores[start + _WEEK :]]) for start in starts)
    return before - rest > _LASTING_SHARE * (before - worst)


def _typical(scores: Sequence[float]) -> float:
    """The mean of the middle half, which a few bad days hardly move."""
    quarter = len(scores) // 4
    return fmean(sorted(scores)[quarter : len(scores) - quarter])


def _noise(scores: Sequence[float]) -> float:
    """The spread of the days, widened if good and bad ones come in runs. A trend adds little to it."""
    next_day, next_week = (_spread(scores, apart) for apart in (1, _WEEK))
    if not next_day or next_week <= next_day:
        return max(next_day, next_week)
    return next_week * min(next_week / next_day, _MOST_CARRY_OVER)


def _spread(scores: Sequence[float], apart: int) -> float:
    distances = sorted(abs(one - other) for one, other in zip(scores, scores[apart:], strict=False))
    return fmean(distances[: ceil(_SMALLEST_SHARE * len(distances))]) / _DISTANCE_PER_SPREAD
