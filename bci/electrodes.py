"""The names of the 10-20 and 10-10 systems, and where each electrode sits on the head."""

import math
import re
from collections.abc import Iterable, Iterator

Vector = tuple[float, float, float]  # to the right, to the front, upwards

STEP = math.pi / 10  # a tenth of the way from the nose, over the top, to the back of the head
# Front to back, a step apart. Each row has a name near the midline, and one over the temples (7 to 10).
ROWS = (("AF", "AF"), ("F", "F"), ("FC", "FT"), ("C", "T"), ("CP", "TP"), ("P", "P"), ("PO", "PO"))
OLD_NAMES = {"t3": "T7", "t4": "T8", "t5": "P7", "t6": "P8", "o9": "I1", "o10": "I2"}
REFERENCES = r"ref\d?|le|re|ar|avg?|car|cms|gnd|[am][12]|a1a2|m1m2|a12"
DECORATED = re.compile(rf"(?:eeg[\s:._-]*)?([a-z]+\d*)\.*(?:[\s:/_-]+(?:{REFERENCES}|eeg))?(?:\s*[(\[].*[)\]])?")


def standard_name(name: str) -> str | None:
    """Fz for "EEG FZ-Ref". None for what is no electrode, and for a pair such as "Fp1-F7", which has no one place."""
    match = DECORATED.fullmatch(name.strip().casefold())
    return _NAMES.get(match[1]) if match else None


def is_eog(name: str) -> bool:
    """An electrode beside the eye, whose signal the motor-imagery decoder subtracts from the others."""
    return "eog" in name.casefold()


def without_eog(names: Iterable[str]) -> tuple[str, ...]:
    """Blinks would pass for faults in them, so they are used only where someone names them."""
    return tuple("" if is_eog(name) else name for name in names)


def position(name: str) -> tuple[float, float] | None:
    """Seen from above: x to the person's right, y to the front.

    Distances from Cz are kept as measured along the scalp. The circle of radius 1 passes through the bridge of the
    nose and the ears, so Fpz, T7 and Oz lie at 0.8.
    """
    return _POSITIONS.get(standard_name(name) or "")


def _on_head(from_top: float, from_nose: float) -> Vector:
    """Both angles in steps; the second turns to the right."""
    across = math.sin(from_top * STEP)
    return across * math.sin(from_nose * STEP), across * math.cos(from_nose * STEP), math.cos(from_top * STEP)


def _along_row(middle: Vector, end: Vector, share: float) -> Vector:
    """A point on the circle that runs from the row's left end through its middle to its right end."""
    depth = math.dist(middle[1:], end[1:])
    angle = share * 2 * math.atan2(depth, end[0])
    radius = (end[0] ** 2 + depth**2) / (2 * depth)
    drop = radius * (1 - math.cos(angle)) / depth
    return radius * math.sin(angle), middle[1] + drop * (end[1] - middle[1]), middle[2] + drop * (end[2] - middle[2])


def _midline_and_right() -> Iterator[tuple[str, int, Vector]]:
    """Each electrode's letters, its even number (0 on the midline) and its place."""
    for letters, from_top, from_nose, side in (("N", 5, 0, 1), ("Fp", 4, 0, 1), ("O", 4, 10, 9), ("I", 5, 10, 9)):
        yield letters, 0, _on_head(from_top, from_nose)
        yield letters, 2, _on_head(from_top, side)
    for row, (inner, outer) in enumerate(ROWS):
        middle, end = _on_head(3 - row, 0), _on_head(4, 2 + row)
        for column in range(4):
            yield inner, 2 * column, _along_row(middle, end, column / 4)
        yield outer, 8, end
        yield outer, 10, _on_head(5, 2 + row)
    yield "A", 2, _on_head(5.5, 5)  # the earlobe
    yield "M", 2, _on_head(5.5, 6)  # the bone behind the ear


def _positions() -> dict[str, tuple[float, float]]:
    positions = {}
    for letters, number, (right, front, up) in _midline_and_right():
        radius, turn = math.acos(up) / (math.pi / 2), math.atan2(right, front)
        x, y = round(radius * math.sin(turn), 4) + 0.0, round(radius * math.cos(turn), 4) + 0.0
        positions[f"{letters}{number or 'z'}"] = (x, y)
        if number:
            positions[f"{letters}{number - 1}"] = (-x, y)
    return positions


_POSITIONS = _positions()
_NAMES = {name.casefold(): name for name in _POSITIONS} | OLD_NAMES
