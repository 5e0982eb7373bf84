"""Array types, and the two conventions that every part shares: time in samples and channels by name."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Samples = NDArray[np.floating]  # channels x time, in microvolts


def samples_until(seconds: float, rate: float) -> int:
    """How many samples are complete at this stream time."""
    return max(0, math.floor(seconds * rate + 1e-6))  # so that n / rate gives n again despite rounding


def channel_keys(channels: Sequence[str]) -> list[str]:
    """Channel names as they are compared."""
    return [channel.strip().casefold() for channel in channels]
