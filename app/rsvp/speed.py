"""What a calibration's AUC promises."""

import numpy as np

from input_devices.methods.flasher import FlashStyle

LEAST_AUC = 0.7
# As measured by tests/benchmarks/rsvp_typing.py, corrections included: letters a minute by AUC, and at what timing.
_SPEEDS = {0.7: 1.6, 0.75: 3.5, 0.8: 5.7, 0.85: 7.8, 0.9: 11.1, 0.95: 15.8}
_INTERVAL, _PAUSE, _LETTERS_A_SELECTION = 0.2, 2.5, 2.1


def letters_per_minute(auc: float, style: FlashStyle) -> float:
    """With prediction; 0 below the gate."""
    if auc < LEAST_AUC:
        return 0.0
    measured = float(np.interp(auc, list(_SPEEDS), list(_SPEEDS.values())))
    symbols = (60 * _LETTERS_A_SELECTION / measured - _PAUSE) / _INTERVAL
    return 60 * _LETTERS_A_SELECTION / (symbols * style.interval + style.pause)
