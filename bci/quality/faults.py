"""A verdict for each electrode from one second of EEG.

No filter carries state from one window to the next, so a fault is forgotten as soon as it has left the window.
"""

import math
from collections.abc import Sequence
from enum import Enum

import numpy as np

from bci.electrodes import position
from bci.filters import LARGEST_MICROVOLTS, MAINS_HZ
from bci.signals import Flags, Floats

# Amplitudes are in microvolts.
PIECES = 12  # the means of this many pieces of a window are its slow course
MOST_LOST = 0.05  # of a window; shorter gaps are bridged
FLAT_RMS = 0.5
RAIL = 100_000  # beyond any electrode's own offset
CLIPPED_SHARE, CLIPPED_SWING = 0.2, 100
OWN_SWING, ANY_SWING = 300, 1000  # within a window: apart from the other electrodes, and with or without them
STEADY_MICROVOLTS_PER_SECOND = 300
NEAR_EYES = 0.3  # head radii in front of Cz
OWN_HUM, OWN_HUM_RATIO = 12, 3
HUM_RISE, LEAST_HUM_LIMIT, LOUD_HUM, MOST_HUM_LIMIT = 5, 15, 100, 500
NOISE_BAND_HZ = (7, 45)  # above blinks, below the mains
OWN_NOISE, OWN_NOISE_RATIO, ANY_NOISE = 15, 4, 100


class Fault(Enum):
    FLAT = "flat"
    SATURATED = "saturated"
    DRIFTING = "drifting"
    MAINS = "mains"
    NOISY = "noisy"
    LOST = "lost"


class Window:
    """One second of EEG (channels x time), with the measures that verdicts and the index are drawn from."""

    def __init__(self, samples: Floats, bands: "Bands") -> None:
        known = np.abs(samples) < LARGEST_MICROVOLTS
        self.lost: Flags = known.mean(axis=1) < 1 - MOST_LOST
        self.samples = samples if known.all() else _bridged(samples, known)
        centred = self.samples - self.samples.mean(axis=1, keepdims=True)
        level = centred - np.outer(centred @ bands.ramp, bands.ramp)
        self.course: Floats = centred @ bands.pieces
        self.cosines: Floats = level @ bands.cosines.T
        # Each mains frequency, then two just below it: muscle raises all three, hum only the first.
        tones = np.hypot(level @ bands.tones.real, level @ bands.tones.imag).reshape(len(samples), bands.mains, 3)
        self.hum: Floats = np.max(tones[..., 0] * (tones[..., 0] > 2 * tones[..., 1:].mean(axis=2)), axis=1, initial=0)
        fast = self.cosines[:, bands.noisy] @ bands.cosines[bands.noisy] * samples.shape[1]
        self.noise: Floats = np.sqrt(np.median(fast**2 @ bands.pieces, axis=1))


class Bands:
    """What windows of one rate are multiplied by."""

    def __init__(self, rate: float, line_frequency: float) -> None:
        self.length = length = round(rate)
        times = (np.arange(length) + 0.5) / length
        self.ramp: Floats = (times - 0.5) / np.linalg.norm(times - 0.5)
        pieces = np.floor(times * PIECES)[:, None] == np.arange(PIECES)
        self.pieces: Floats = pieces / pieces.sum(axis=0)
        self.hertz: Floats = np.arange(2, min(2 * NOISE_BAND_HZ[1] + 1, length)) / 2
        # Scaled so that the squares of a window's coefficients add up to its variance in the band.
        self.cosines: Floats = np.cos(2 * math.pi * np.outer(self.hertz, times)) * math.sqrt(2) / length
        self.noisy: Flags = self.hertz >= NOISE_BAND_HZ[0]
        # Both frequencies, because the setting may be wrong.
        mains = [hz + aside for hz in sorted({line_frequency, *MAINS_HZ}) if hz < rate / 2 for aside in (0, -4, -6)]
        self.mains = len(mains) // 3
        taper = np.sin(math.pi * times) ** 2
        self.tones = (
            np.exp(2j * math.pi * np.outer(np.arange(length) / rate, mains)) * (2 * taper / taper.sum())[:, None]
        )


class Examiner:
    """Takes windows in order. `usual_hum` is the hum of this room when all was well, if that is known."""

    def __init__(self, channels: Sequence[str], usual_hum: float | None = None) -> None:
        self._channels = tuple(channels)
        places = [position(channel) for channel in channels]
        self._may_blink = np.array([place is None or place[1] > NEAR_EYES for place in places])
        self._swinging: Flags = np.zeros(len(channels), bool)
        self._hum_limit: float = LOUD_HUM
        if usual_hum is not None:  # the decoders filter hum out, so a room that always has it must not always alarm
            rise = min(HUM_RISE * usual_hum, max(LOUD_HUM, 2 * usual_hum))
            self._hum_limit = min(max(rise, LEAST_HUM_LIMIT), MOST_HUM_LIMIT)

    def faults(self, window: Window) -> dict[str, Fault]:
        samples = window.samples
        top, bottom = samples.max(axis=1, keepdims=True), samples.min(axis=1, keepdims=True)
        at_limit = ((samples == top) | (samples == bottom)).mean(axis=1)
        quarters = samples[:, samples.shape[1] % 4 :].reshape(len(samples), 4, -1)
        flat = (np.ptp(quarters, axis=2) == 0).any(axis=1) | (np.linalg.norm(window.cosines, axis=1) < FLAT_RMS)
        clipped = (at_limit > CLIPPED_SHARE) & ((top - bottom)[:, 0] > CLIPPED_SWING)
        saturated = clipped | (flat & (np.abs(samples).max(axis=1) > RAIL))
        alive = ~(window.lost | saturated | flat)
        hum_limit = min(self._hum_limit, max(OWN_HUM, OWN_HUM_RATIO * _typical(window.hum, alive)))
        noise_limit = min(ANY_NOISE, max(OWN_NOISE, OWN_NOISE_RATIO * _typical(window.noise, alive)))
        findings = (
            (Fault.LOST, window.lost),
            (Fault.SATURATED, saturated),
            (Fault.FLAT, flat),
            (Fault.DRIFTING, self._drifting(window.course, alive)),
            (Fault.MAINS, window.hum > np.maximum(hum_limit, window.noise)),
            (Fault.NOISY, window.noise > noise_limit),
        )
        verdicts = [next((fault for fault, found in findings if found[row]), None) for row in range(len(samples))]
        return {channel: fault for channel, fault in zip(self._channels, verdicts, strict=True) if fault}

    def _drifting(self, course: Floats, alive: Flags) -> Flags:
        own = course - np.median(course[alive], axis=0) if alive.sum() > 2 else course
        swing = np.ptp(course, axis=1)
        # Both ways, so that an electrode is blamed neither for what all share nor for standing still.
        wandering = (np.ptp(own, axis=1) > OWN_SWING) & (swing > OWN_SWING / 2)
        for row in np.flatnonzero(wandering & self._may_blink):
            wandering[row] = not self._from_the_eyes(own, row, course)
        # A slow wave on all electrodes seems to pause at each crest, so a swing ends at a lower limit.
        self._swinging = swing > np.where(self._swinging, 0.4 * ANY_SWING, ANY_SWING)
        return np.asarray(wandering | self._swinging)

    def _from_the_eyes(self, own: Floats, row: np.intp, course: Floats) -> bool:
        """A blink or a glance is over quickly, or else shows at a second electrode too; a poor contact does neither."""
        if np.quantile(np.abs(np.diff(own[row])), 0.3) * PIECES < STEADY_MICROVOLTS_PER_SECOND:
            return True
        others = np.delete(course, row, axis=0)
        shared = np.abs(others @ course[row])
        power = course[row] @ course[row]
        alike = shared > 0.9 * np.linalg.norm(others, axis=1) * math.sqrt(power)
        return bool((alike & (shared > 0.25 * power)).any())


def _typical(values: Floats, alive: Flags) -> float:
    """The lower median, which stands even when half the electrodes are at fault."""
    return float(np.sort(values[alive])[(alive.sum() - 1) // 2]) if alive.any() else 0.0


def _bridged(samples: Floats, known: Flags) -> Floats:
    times = np.arange(samples.shape[1])
    return np.array(
        [
            np.interp(times, times[mask], row[mask]) if mask.any() else np.zeros(len(row))
            for row, mask in zip(samples, known, strict=True)
        ]
    )
