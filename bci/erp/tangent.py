"""A second opinion on an epoch: its xDAWN covariance with the usual response, read in tangent space.

Unlike a linear score, it discounts whichever directions are noisy in this very epoch.
"""

import numpy as np
from numpy.typing import NDArray

from bci.matrices import inverse_root, of_eigenvalues
from bci.signals import Flags, Floats

MOST_PATTERNS = 8
FLOOR = 0.05  # added to variances of about 1, since an epoch has too few bins to fill its covariance
SHRINKAGE = 0.3
MOST_OF_EACH_KIND = 1200  # more would cost time and teach little


class TangentScore:
    """Scores average 0 for the ignored flashes of the calibration, and 1 for the attended ones."""

    def __init__(self, epochs: Floats, attended: Flags, response: Floats, spatial: Floats) -> None:
        """Learn from epochs x channels x bins, given the response and the channels' covariance."""
        whitening = inverse_root(spatial)
        patterns, _, courses = np.linalg.svd(whitening @ response, full_matrices=False)
        self._filters = patterns[:, :MOST_PATTERNS].T @ whitening
        self._courses = courses[:MOST_PATTERNS] * np.sqrt(response.shape[1])
        kinds = [self._covariances(epochs[_thinned(np.flatnonzero(kind))]) for kind in (attended, ~attended)]
        centre = np.average([kind.mean(axis=0) for kind in kinds], axis=0, weights=[attended.sum(), (~attended).sum()])
        self._centring = inverse_root(centre)
        hits, misses = map(self._tangents, kinds)
        self._miss = misses.mean(axis=0)
        difference = hits.mean(axis=0) - self._miss
        noise = np.vstack([hits - hits.mean(axis=0), misses - self._miss])
        covariance = noise.T @ noise / len(noise)
        ridge = SHRINKAGE * covariance.diagonal().mean() + 1e-12
        weights = np.linalg.solve((1 - SHRINKAGE) * covariance + ridge * np.eye(len(covariance)), difference)
        self._weights = weights / max(weights @ difference, 1e-12)

    def read(self, epochs: Floats) -> Floats:
        return np.asarray((self._tangents(self._covariances(epochs)) - self._miss) @ self._weights)

    def _covariances(self, epochs: Floats) -> Floats:
        courses = np.broadcast_to(self._courses, (len(epochs), *self._courses.shape))
        stacked = np.concatenate([courses, self._filters @ epochs], axis=1)
        return np.asarray(stacked @ stacked.mT / stacked.shape[2] + FLOOR * np.eye(stacked.shape[1]))

    def _tangents(self, covariances: Floats) -> Floats:
        logarithms = of_eigenvalues(self._centring @ covariances @ self._centring, np.log)
        rows, columns = np.triu_indices(len(self._centring))
        return np.asarray(logarithms[:, rows, columns] * np.where(rows == columns, 1, np.sqrt(2)))


def _thinned(rows: NDArray[np.intp]) -> NDArray[np.intp]:
    return rows.take(np.linspace(0, len(rows) - 1, min(len(rows), MOST_OF_EACH_KIND)).astype(np.intp))
