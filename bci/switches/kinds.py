"""The gestures that a headset can see, and their timing. The settings import this, so it loads no EEG code."""

from dataclasses import dataclass
from typing import Literal, get_args

Gesture = Literal["blink", "jaw", "closed", "foot"]
GESTURES: tuple[Gesture, ...] = get_args(Gesture)


@dataclass(frozen=True)
class Timing:
    """In seconds. The refractory period runs from the end of a press; `lag` is how long its measure outlasts it.

    A press ends when the level falls to `release`, where 0 is rest and 1 the threshold.
    """

    hold: float
    refractory: float
    lag: float
    release: float


TIMINGS: dict[Gesture, Timing] = {
    "blink": Timing(hold=0.0, refractory=0.5, lag=1.2, release=1.0),
    "jaw": Timing(hold=0.2, refractory=0.5, lag=0.25, release=0.7),
    "closed": Timing(hold=1.0, refractory=2.0, lag=1.0, release=0.3),
    "foot": Timing(hold=1.0, refractory=5.0, lag=1.0, release=0.5),
}
# People start late and stop late, by up to about this long.
LATE_SECONDS = 1.0

_WORDS: dict[Gesture, tuple[str, ...]] = {
    "blink": ("blink",),
    "jaw": ("jaw", "clench", "teeth"),
    "closed": ("clos", "shut", "alpha"),
    "foot": ("foot", "feet"),
}


def gesture_named(label: str) -> Gesture | None:
    """The one that a recording's label speaks of, as in "Eyes closed"."""
    return next((gesture for gesture, words in _WORDS.items() if any(word in label.casefold() for word in words)), None)
