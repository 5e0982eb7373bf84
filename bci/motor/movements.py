"""The movements that can be imagined, and where on the head each is expected to show."""

import math
import re
import unicodedata
from collections.abc import Sequence

import numpy as np

from bci.electrodes import is_eog, position
from bci.signals import Floats

PARADIGM = "motor_imagery"
LABELS = ("left hand", "right hand", "both feet", "both hands")
# The areas of the cortex, as `bci.electrodes.position` places them. Each hand's is on the opposite side.
LEFT_HAND, RIGHT_HAND, FEET = (0.4, -0.05), (-0.4, -0.05), (0.0, 0.0)
REACH = 0.25
# Electrodes further than this from every area add more muscle and visual alpha than movement.
FARTHEST = 0.5
MOST_ELECTRODES = 20

Place = tuple[float, float]


def label_keys(labels: Sequence[str]) -> list[str]:
    """Labels as they are compared: "Left_Hand" is "left hand"."""
    return [re.sub(r"[\s_-]+", " ", unicodedata.normalize("NFKC", label)).strip().casefold() for label in labels]


def areas_of(label: str) -> tuple[Place, ...]:
    """Empty for a movement that is not known, which is then learned from the trials alone."""
    label = label.casefold()
    if "feet" in label or "foot" in label:
        return (FEET,)
    if "left" in label:
        return (LEFT_HAND,)
    if "right" in label:
        return (RIGHT_HAND,)
    return (LEFT_HAND, RIGHT_HAND) if "hands" in label or "fists" in label else ()


def nearness(channels: Sequence[str], areas: Sequence[Place]) -> Floats:
    """For each electrode, from 1 over an area to 0 far from all of them."""
    return np.array([math.exp(-((_distance(name, areas) / REACH) ** 2)) for name in channels])


def covers_the_motor_cortex(channels: Sequence[str]) -> bool:
    """There is an electrode near each hand's area."""
    return all(nearness(channels, [area]).max(initial=0) > 0.3 for area in (LEFT_HAND, RIGHT_HAND))


def motor_channels(channels: Sequence[str]) -> list[str]:
    """Those nearest the motor cortex, in their own order. Where the names do not tell, any will do."""
    distances = {name: _distance(name, (LEFT_HAND, RIGHT_HAND, FEET)) for name in channels if not is_eog(name)}
    near = [name for name in distances if distances[name] <= FARTHEST]
    chosen = sorted(near if len(near) > 1 else distances, key=distances.__getitem__)[:MOST_ELECTRODES]
    return [name for name in channels if name in chosen]


def _distance(channel: str, areas: Sequence[Place]) -> float:
    place = position(channel)
    return math.inf if place is None else min((math.dist(place, area) for area in areas), default=math.inf)
