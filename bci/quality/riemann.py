"""The Riemannian index: how far a window's covariance lies from that of good EEG."""

import math

import numpy as np

from bci.matrices import inverse_root, of_eigenvalues
from bci.signals import Floats

SHRINKAGE = 0.05  # one second holds too few independent samples for many channels
FLOOR = 0.01  # square microvolts, which keep a flat channel computable
DEVIATIONS = 2.5
OUTLIER_DEVIATIONS = 3.5
LEAST_THRESHOLD = 1.0
CULPRIT_GROWTH = 6  # in variance
CULPRIT_REMAINDER = 0.7  # of the distance, which is half of its square
MOST_ITERATIONS = 10


def covariance(coefficients: Floats) -> Floats:
    """From each channel's share of the band (channels x coefficients)."""
    plain = coefficients @ coefficients.T
    return np.asarray(plain + (SHRINKAGE * np.median(np.diag(plain)) + FLOOR) * np.eye(len(plain)))


class Baseline:
    """The geometric mean of good windows (windows x channels x channels), and how far they stray from it."""

    def __init__(self, covariances: Floats) -> None:
        self._move_to(of_eigenvalues(of_eigenvalues(covariances, np.log).mean(axis=0), np.exp))
        self._centre_on(covariances)
        distances = self._distances(covariances)
        middle = np.median(distances)
        # Artefacts left in the reference would widen the threshold until nothing crossed it.
        usual = covariances[distances <= middle + OUTLIER_DEVIATIONS * 1.4826 * np.median(np.abs(distances - middle))]
        self._centre_on(usual)
        distances = self._distances(usual)
        self._threshold = max(float(distances.mean() + DEVIATIONS * distances.std()), LEAST_THRESHOLD)

    def index(self, matrix: Floats) -> float:
        """The distance, in units of the threshold."""
        return float(self._distances(matrix)) / self._threshold

    def culprit(self, matrix: Floats) -> int | None:
        """The channel that has grown far louder and accounts for most of the distance, if there is one."""
        growth = np.diag(matrix) / np.diag(self._mean)
        row = int(np.argmax(growth))
        rest = np.ix_(*[np.delete(np.arange(len(matrix)), row)] * 2)
        if len(matrix) < 2 or growth[row] < CULPRIT_GROWTH:
            return None
        whitener = inverse_root(self._mean[rest])
        remaining = _length(whitener @ matrix[rest] @ whitener)
        return row if remaining < CULPRIT_REMAINDER * self._distances(matrix) else None

    def follow(self, matrix: Floats, share: float) -> None:
        """Move the mean this share of the way towards a window."""
        self._step(share * of_eigenvalues(self._whitener @ matrix @ self._whitener, np.log))

    def _distances(self, covariances: Floats) -> Floats:
        return _length(self._whitener @ covariances @ self._whitener)

    def _centre_on(self, covariances: Floats) -> None:
        for _ in range(MOST_ITERATIONS):
            step = of_eigenvalues(self._whitener @ covariances @ self._whitener, np.log).mean(axis=0)
            self._step(step)
            if np.linalg.norm(step) < 0.01 * math.sqrt(len(step)):
                return

    def _step(self, tangent: Floats) -> None:
        root = self._mean @ self._whitener
        self._move_to(root @ of_eigenvalues(tangent, np.exp) @ root.T)

    def _move_to(self, mean: Floats) -> None:
        self._mean = mean
        self._whitener = inverse_root(mean)


def _length(whitened: Floats) -> Floats:
    return np.asarray(np.linalg.norm(np.log(np.linalg.eigvalsh(whitened).clip(1e-12)), axis=-1))
