"""Which electrodes each switch listens to."""

import math
from collections.abc import Callable, Sequence

from bci.electrodes import position, standard_name
from bci.switches.kinds import Gesture

Place = tuple[float, float]

_MOST = 4
# In head radii, as in `bci.electrodes`.
_SAME_ROW, _NEAR_CZ, _BEHIND_CZ = 0.15, 0.5, -0.15


def electrodes_for(gesture: Gesture, channels: Sequence[str]) -> tuple[str, ...]:
    """Empty if none will do. For the feet, the first is measured against the mean of the others."""
    places = {name: place for name in channels if (place := position(name)) is not None}
    if gesture == "foot":
        return _over_the_feet(places)
    if not places:
        # Nothing is known of where they sit, so the calibration must tell.
        return tuple(channels)
    if gesture == "jaw":
        return _first(places, lambda place: -abs(place[0]))
    if gesture == "closed":
        return _first(places, lambda place: place[1])
    front = max(y for _, y in places.values())
    return _first({name: place for name, place in places.items() if place[1] > front - _SAME_ROW}, lambda p: -p[1])


def is_promising(gesture: Gesture, channels: Sequence[str]) -> bool:
    """An electrode lies where the gesture shows well enough to be worth a try."""
    chosen = electrodes_for(gesture, channels)
    depths = [place[1] for name in chosen if (place := position(name)) is not None]
    if depths and gesture in ("blink", "closed"):
        return max(depths) > _BEHIND_CZ if gesture == "blink" else min(depths) < _BEHIND_CZ
    return bool(chosen)


def _first(places: dict[str, Place], rank: Callable[[Place], float]) -> tuple[str, ...]:
    return tuple(sorted(places, key=lambda name: rank(places[name]))[:_MOST])


def _over_the_feet(places: dict[str, Place]) -> tuple[str, ...]:
    named = {standard_name(name): name for name in places}
    if "FCz" in named and "CPz" in named:
        return named["FCz"], named["CPz"]
    around = {name: place for name, place in places.items() if 0 < math.hypot(*place) < _NEAR_CZ}
    return (named["Cz"], *_first(around, lambda place: math.hypot(*place))) if "Cz" in named and around else ()
