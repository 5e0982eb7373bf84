"""Where everything stands in the virtual apartment, in the plan's own units."""

from dataclasses import dataclass

from PySide6.QtCore import QRectF

WIDTH, HEIGHT = 120, 96

ROOMS = {
    "bedroom": QRectF(4, 4, 62, 44),
    "guest": QRectF(66, 4, 50, 44),
    "living": QRectF(4, 48, 78, 44),
    "kitchen": QRectF(82, 48, 34, 44),
}
NAME_PLATES = {
    "bedroom": QRectF(7, 39.5, 42, 6.5),
    "guest": QRectF(82, 39.5, 32, 6.5),
    "living": QRectF(7, 50.5, 36, 6.5),
    "kitchen": QRectF(85, 63, 22, 6.5),
}


@dataclass(frozen=True)
class Spot:
    """A device is drawn around its own origin, along x, with the room on the side of positive y."""

    x: float
    y: float
    degrees: float = 0


SPOTS = {
    "bedroom.bed": Spot(6, 25),
    "bedroom.light": Spot(47, 23),
    "bedroom.curtains": Spot(39, 4),
    "bedroom.window": Spot(39, 4),
    "bedroom.tv": Spot(66, 22, 90),
    "bedroom.door": Spot(62, 48, 180),
    "bedroom.air_conditioning": Spot(15, 4),
    "guest.light": Spot(80, 24),
    "guest.curtains": Spot(91, 4),
    "guest.window": Spot(91, 4),
    "guest.door": Spot(79.5, 48, 180),
    "living.armchair": Spot(40, 68, 180),
    "living.light": Spot(47, 62),
    "living.curtains": Spot(30, 92, 180),
    "living.window": Spot(30, 92, 180),
    "living.tv": Spot(4, 70, -90),
    "living.door": Spot(77, 92, 180),
    "living.air_conditioning": Spot(55, 92, 180),
    "kitchen.light": Spot(97, 57),
    "kitchen.window": Spot(98, 92, 180),
    "kitchen.door": Spot(82, 61.5, -90),
}

# What does not move: an outline, its rounding, and its colour.
FURNITURE = (
    (QRectF(6, 34.2, 5, 4.5), 0.8, "#7d6650"),
    (QRectF(90, 18, 24, 14), 1.5, "#7d6650"),
    (QRectF(91, 19, 16, 12), 1.2, "#7f9c8f"),
    (QRectF(108, 20.5, 4.5, 9), 1.5, "#dfe3e6"),
    (QRectF(17, 63, 8, 13), 1.5, "#7d6650"),
    (QRectF(58, 62, 14, 14), 7, "#7d6650"),
    (QRectF(63, 67, 4, 4), 2, "#7f9c8f"),
    (QRectF(108, 49.5, 6.6, 41), 0.6, "#8d98a3"),
    (QRectF(109, 54, 4.6, 8), 1.2, "#c5d2dc"),
    (QRectF(109.3, 70, 4, 4), 2, "#39434d"),
    (QRectF(109.3, 75.5, 4, 4), 2, "#39434d"),
    (QRectF(87, 73, 14, 10), 1.5, "#7d6650"),
)
