"""A causal band-pass filter in plain numpy: importing scipy.signal would cost the aid 70 MB and over a second."""

import math

import numpy as np
from numpy.typing import NDArray

from bci.signals import Floats, Samples

BLOCK = 64  # samples filtered by one matrix product
MAINS_HZ = (50.0, 60.0)
NOTCH_WIDTH_HZ = 3.0
LARGEST_MICROVOLTS = 1e7  # no amplifier gives more, and the filter would ring for a long time
Complexes = NDArray[np.complex128]


class BandPass:
    """Butterworth high-pass and low-pass with mains notches, fed chunk by chunk.

    It runs as a sum of one-pole filters, whose response to a whole block has a closed form.
    A sample that is not a plausible number comes out as NaN and leaves the state unharmed.
    """

    def __init__(self, low: float, high: float, rate: float, *, low_order: int = 2, high_order: int = 4) -> None:
        zeros, poles, gain = _design(low, high, rate, low_order, high_order)
        residues = np.array(
            [gain * np.prod(pole - zeros) / np.prod(pole - np.delete(poles, i)) for i, pole in enumerate(poles)]
        )
        self._poles = poles
        self._powers = poles ** np.arange(BLOCK + 1)[:, None]
        self._from_state = (self._powers[:BLOCK] * residues).T
        impulse = np.concatenate([[gain], self._from_state.sum(axis=0).real])
        lags = np.arange(BLOCK) - np.arange(BLOCK)[:, None]
        self._from_input = np.where(lags >= 0, impulse[lags], 0.0)
        self._state: Complexes | None = None
        self._latest: Floats = np.empty(0)

    def apply(self, samples: Samples) -> Floats:
        filtered = np.empty(samples.shape)
        for start in range(0, samples.shape[1], BLOCK):
            filtered[:, start : start + BLOCK] = self._apply_block(samples[:, start : start + BLOCK].astype(float))
        return filtered

    def _apply_block(self, block: Floats) -> Floats:
        valid = np.abs(block) < LARGEST_MICROVOLTS
        if self._state is None:  # start as if the first value had always been there, so an offset makes no step
            self._latest = np.where(valid[:, 0], block[:, 0], 0.0)
            self._state = self._latest[:, None] / (1 - self._poles)
        length = block.shape[1]
        if not valid.all():
            last_valid = np.maximum.accumulate(valid * np.arange(1, length + 1), axis=1)
            block = np.take_along_axis(np.column_stack([self._latest, block]), last_valid, axis=1)
        filtered = block @ self._from_input[:length, :length] + (self._state @ self._from_state[:, :length]).real
        self._state = self._state * self._powers[length] + block @ self._powers[length - 1 :: -1]
        self._latest = block[:, -1]
        return np.where(valid, filtered, np.nan)


def _design(
    low: float, high: float, rate: float, low_order: int, high_order: int
) -> tuple[Complexes, Complexes, float]:
    """Zeros, poles, and the gain that leaves the middle of the band unchanged."""
    notches = [np.exp(sign * 2j * math.pi * hz / rate) for hz in MAINS_HZ if hz < 0.49 * rate for sign in (1, -1)]
    zeros = np.array([1] * low_order + [-1] * high_order + notches, dtype=complex)
    poles = np.concatenate(
        [
            _butterworth_poles(low / rate, low_order),
            _butterworth_poles(high / rate, high_order),
            np.array(notches) * math.exp(-math.pi * NOTCH_WIDTH_HZ / rate),
        ]
    )
    middle = np.exp(2j * math.pi * math.sqrt(low * high) / rate)
    return zeros, poles, float(abs(np.prod(middle - poles) / np.prod(middle - zeros)))


def _butterworth_poles(cycles_per_sample: float, order: int) -> Complexes:
    angles = math.pi * (2 * np.arange(order) + order + 1) / (2 * order)
    analogue = math.tan(math.pi * cycles_per_sample) * np.exp(1j * angles)
    return np.asarray((1 + analogue) / (1 - analogue), dtype=np.complex128)
