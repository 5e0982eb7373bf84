"""Notices tense muscles, whose activity reaches into the beta band and could pass for a command."""

import numpy as np

from bci.motor.windows import STEP_SECONDS, Window
from bci.signals import Flags, Floats

LOUDER = 3.0  # in amplitude
QUIET_SECONDS = 1.0
# The usual level follows the signal this slowly, so that a noisier day cannot block every command for good.
FOLLOWING_SECONDS = 120.0


class MuscleWatch:
    def __init__(self, usual: Floats) -> None:
        """`usual` is each electrode's fast power at ease."""
        self._usual = usual + 1e-6
        self._quiet_at = 0.0

    def tense(self, window: Window, working: Flags) -> bool:
        """True until the window is clear of it."""
        seen = working & np.isfinite(window.fast)
        growth = window.fast[seen] / self._usual[seen]
        if seen.any() and growth.mean() > LOUDER**2:
            self._quiet_at = window.end + QUIET_SECONDS
        self._usual[seen] *= growth.clip(1 / 2, LOUDER**2) ** (STEP_SECONDS / FOLLOWING_SECONDS)
        return window.end < self._quiet_at
