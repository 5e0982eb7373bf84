"""The speed to expect from a single flash's AUC, by the typing benchmarks: with prediction, pauses and corrections."""

from typing import NamedTuple

import numpy as np

from input_devices.methods.flasher import FlashStyle

_LETTERS_A_SELECTION = 2.1


class _Measured(NamedTuple):
    interval: float
    pause: float
    aucs: tuple[float, ...]
    letters_per_minute: tuple[float, ...]


def _on_the_grid(*speeds: float) -> _Measured:
    """Below the lowest AUC that was measured, the speed is taken to fall evenly to nothing."""
    return _Measured(0.125, 3.0, (0.6, 0.75, 0.8, 0.85, 0.9, 0.95), (0.0, *speeds))


# From tests/benchmarks/copy_typing.py and rsvp_typing.py.
_GRID = {
    "rows-columns": _on_the_grid(6.0, 8.6, 11.7, 15.5, 19.6),
    "checkerboard": _on_the_grid(5.1, 7.4, 10.6, 13.4, 17.7),
    "geospell": _on_the_grid(5.9, 8.5, 12.2, 15.2, 19.6),
    "adaptive": _on_the_grid(10.2, 13.5, 16.7, 19.3, 22.1),
}
_SERIAL = _Measured(0.2, 2.5, (0.7, 0.75, 0.8, 0.85, 0.9, 0.95), (1.8, 3.3, 5.6, 7.7, 11.2, 15.5))


def letters_per_minute(auc: float, style: FlashStyle) -> float:
    measured = _SERIAL if style.serial else _GRID[style.pattern]
    if not (speed := float(np.interp(auc, measured.aucs, measured.letters_per_minute, left=0.0))):
        return 0.0
    flashes = (60 * _LETTERS_A_SELECTION / speed - measured.pause) / measured.interval
    return 60 * _LETTERS_A_SELECTION / (flashes * style.interval + style.pause)
