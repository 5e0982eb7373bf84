"""Scores one epoch: linear discriminant analysis, built to learn from minutes of EEG and to survive bad electrodes."""

import math
from typing import NamedTuple

import numpy as np

from bci.erp.epochs import Features
from bci.signals import Flags, Floats

FEATURES = Features(low_hz=1.25, high_hz=16.0, bins=28, seconds=0.7)
DEAD_MICROVOLTS = 1e-8
MEDIAN_TO_DEVIATION = 1.4826
# These four are multiples of a channel's usual amplitude.
CLIP = 4.0
LOUDEST = 2.0
FAULTY_BELOW, FAULTY_ABOVE = 0.02, 8.0
ODD_ONE_OUT = 2.5  # times as loud as the middle channel
QUIETEST_NOISE = 0.7
SHRINKAGE = 0.01
PATTERN_NOISE = 1.2  # how far above the noise of an average a pattern must stand to keep half its size
# Responses are expected between 150 and 500 ms; what an average shows outside that is more often noise.
EXPECTED_SECONDS, EXPECTED_WEIGHTS = (0.0, 0.15, 0.5, 0.8), (0.2, 1.0, 1.0, 0.2)


class Reading(NamedTuple):
    """`score` is near 0 for an ignored flash and nearer 1 for an attended one.

    `noise` is its variance as a multiple of the usual; it is infinite where the epoch says nothing.
    """

    score: float
    noise: float


NO_READING = Reading(0.0, math.inf)


class Discriminant:
    def __init__(self, values: Floats, attended: Flags) -> None:
        """Learn from epochs x channels x bins."""
        values = np.nan_to_num(values)
        amplitudes = MEDIAN_TO_DEVIATION * np.median(np.abs(values), axis=(0, 2))
        self._live = amplitudes > DEAD_MICROVOLTS
        self._amplitudes = amplitudes[self._live, None]
        if not self._live.any():
            return
        epochs = _limited(values[:, self._live] / self._amplitudes)
        hit, self._miss = epochs[attended].mean(axis=0), epochs[~attended].mean(axis=0)
        covariance = _stationary_covariance(epochs - np.where(attended[:, None, None], hit, self._miss))
        self._spatial = covariance[:: FEATURES.bins, :: FEATURES.bins].copy()
        self._response = _denoised(hit - self._miss, self._spatial, 1 / attended.sum() + 1 / (~attended).sum()).ravel()
        self._precision = np.linalg.inv(covariance)
        self._weights = self._precision @ self._response
        self._usual_power = float(np.median(_power(epochs, self._spatial)))

    def read(self, values: Floats) -> Reading:
        """Score channels x bins, without any channel that is lost, flat or wild in this epoch."""
        epoch = values[self._live] / self._amplitudes
        sound = _sound_channels(epoch)
        if sound.sum() <= len(sound) / 2:
            return NO_READING
        epoch = _limited(np.where(sound[:, None], epoch, 0.0))
        weights = self._weights if sound.all() else self._weights_without(np.repeat(~sound, FEATURES.bins))
        signal = weights @ self._response
        if signal <= 1e-12:
            return NO_READING
        power = float(_power(epoch[sound], self._spatial[np.ix_(sound, sound)])) / self._usual_power
        return Reading(
            score=float(weights @ (epoch - self._miss).ravel() / signal),
            noise=float(max(power, QUIETEST_NOISE) * (self._weights @ self._response) / signal),
        )

    def _weights_without(self, lost: Flags) -> Floats:
        """The weights that training would have given without these features.

        Zeroing them instead would let through the noise that they were there to cancel.
        """
        correction = np.linalg.solve(self._precision[np.ix_(lost, lost)], self._weights[lost])
        return np.asarray(self._weights - self._precision[:, lost] @ correction)


def _sound_channels(epoch: Floats) -> Flags:
    loudness = np.nan_to_num(np.sqrt(np.mean(epoch**2, axis=1)))
    middle = np.sort(loudness)[len(loudness) // 2] if len(loudness) else 0.0
    return np.asarray((loudness > FAULTY_BELOW) & (loudness < min(FAULTY_ABOVE, ODD_ONE_OUT * max(middle, 1.0))))


def _limited(epochs: Floats) -> Floats:
    loudness = np.sqrt(np.mean(epochs**2, axis=-1, keepdims=True))
    return np.asarray((epochs * LOUDEST / np.maximum(loudness, LOUDEST)).clip(-CLIP, CLIP))


def _power(epochs: Floats, spatial: Floats) -> Floats:
    """Mean power once the channels are decorrelated, so that noise of an unfamiliar kind counts most."""
    return np.asarray(np.mean(epochs * (np.linalg.inv(spatial) @ epochs), axis=(-2, -1)))


def _stationary_covariance(noise: Floats) -> Floats:
    """Background EEG knows nothing of the flash, so its covariance depends only on the lag (block-Toeplitz)."""
    count, channels, bins = noise.shape
    flat = noise.reshape(count, -1)
    pairs = (flat.T @ flat / count).reshape(channels, bins, channels, bins)
    # Dividing by all bins, not by those that overlap, tapers long lags and keeps the matrix positive.
    by_lag = np.array([pairs.trace(lag, 1, 3) / bins for lag in range(1 - bins, bins)])
    lags = np.arange(bins) - np.arange(bins)[:, None] + bins - 1
    covariance = by_lag[lags].transpose(2, 0, 3, 1).reshape(channels * bins, -1)
    return np.asarray(covariance + SHRINKAGE * np.eye(channels * bins))


def _denoised(response: Floats, spatial: Floats, variance_of_average: float) -> Floats:
    """A real response is a few spatial patterns; those that barely stand out of the average's noise are shrunk."""
    times = (np.arange(FEATURES.bins) + 0.5) * FEATURES.seconds / FEATURES.bins
    colouring = np.linalg.cholesky(spatial)
    white = np.linalg.solve(colouring, response * np.interp(times, EXPECTED_SECONDS, EXPECTED_WEIGHTS))
    patterns, sizes, courses = np.linalg.svd(white, full_matrices=False)
    kept = sizes**2 / (sizes**2 + PATTERN_NOISE * FEATURES.bins * variance_of_average)
    return np.asarray(colouring @ (patterns * sizes * kept) @ courses)
