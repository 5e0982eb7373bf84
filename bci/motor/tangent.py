"""A window's covariances as one vector, in the tangent space at the calibration's mean."""

import numpy as np

from bci.matrices import inverse_root, of_eigenvalues
from bci.signals import Flags, Floats

RIDGE = 0.003  # of the mean variance: an average reference, or bridged electrodes, leave a direction empty
FLOOR = 0.05  # added to variances of about 1, since a second of one band cannot fill a covariance
FLAT = 0.01  # of an electrode's usual power. So great a loss is a fault, and must not pass for imagery.
MOST_MISSING = 0.25


class TangentSpace:
    """In each band, the first features are the electrodes' own log powers, sharpened as by a Laplacian."""

    def __init__(self, covariances: Floats) -> None:
        """From windows x bands x electrodes x electrodes. Each counts alike, so that an artefact cannot dominate."""
        count = covariances.shape[-1]
        powers = np.trace(covariances, axis1=2, axis2=3)[..., None, None] + 1e-12
        usual = np.median(powers, axis=0)
        self._mean = usual * ((covariances / powers).mean(axis=0) + RIDGE / count * np.eye(count))
        self._whitener = inverse_root(self._mean)
        self._flat = FLAT * np.median(covariances.diagonal(axis1=2, axis2=3), axis=0)
        self._pairs = np.triu_indices(count, 1)

    @property
    def sharpening(self) -> Floats:
        """Takes from each electrode what it shares with the others (electrodes x electrodes)."""
        return np.asarray(self._whitener.mean(axis=0))

    def vector(self, covariances: Floats, working: Flags) -> Floats | None:
        """None where the EEG is lost or flat, or too few electrodes are `working`."""
        seen = covariances[:, working][:, :, working]
        flat = seen.diagonal(axis1=1, axis2=2) <= self._flat[:, working]
        if working.mean() < 1 - MOST_MISSING or flat.any() or not np.isfinite(seen).all():
            return None
        whole = seen if working.all() else self._completed(seen, working)
        whitened = self._whitener @ whole @ self._whitener
        logarithm = of_eigenvalues(whitened, lambda values: np.log(values.clip(0) + FLOOR))
        between = np.sqrt(2) * logarithm[:, self._pairs[0], self._pairs[1]]
        return np.hstack([logarithm.diagonal(axis1=1, axis2=2), between]).ravel()

    def _completed(self, seen: Floats, working: Flags) -> Floats:
        """A missing electrode follows the others as it did in the calibration, with its usual share of its own."""
        usual = self._mean[:, working][:, :, working]
        following = np.linalg.solve(usual, self._mean[:, working]).mT
        return np.asarray(self._mean + following @ (seen - usual) @ following.mT)


def spread_over_features(electrodes: Floats, bands: int, pairs: float = 0.0) -> Floats:
    """A vector with these values at the electrodes' own features, and one value at all those of their pairs."""
    count = len(electrodes)
    return np.tile(np.concatenate([electrodes, np.full(count * (count - 1) // 2, pairs)]), bands)
