"""What a calibration's AUC promises."""

import numpy as np

from input_devices.methods.flasher import FlashStyle

LEAST_AUC = 0.7
# From tests/benchmarks/rsvp_typing.py, corrections included.
_AUCS, _SYMBOLS_A_SELECTION = (0.7, 0.75, 0.8, 0.85, 0.9, 0.95), (150, 100, 70, 50, 35, 25)
_LETTERS_A_SELECTION = 2.0


def letters_per_minute(auc: float, style: FlashStyle) -> float:
    """With prediction; 0 below the gate."""
    if auc < LEAST_AUC:
        return 0.0
    symbols = float(np.interp(auc, _AUCS, _SYMBOLS_A_SELECTION))
    return 60 * _LETTERS_A_SELECTION / (symbols * style.interval + style.pause)
