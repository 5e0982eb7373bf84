"""Functions of symmetric matrices, such as covariances. Each takes one, or any stack of them."""

from collections.abc import Callable

import numpy as np

from bci.signals import Floats


def of_eigenvalues(matrices: Floats, function: Callable[[Floats], Floats]) -> Floats:
    values, vectors = np.linalg.eigh(matrices)
    return np.asarray(vectors * function(values)[..., None, :] @ vectors.mT)


def inverse_root(matrices: Floats) -> Floats:
    """It whitens whatever has this covariance."""
    return of_eigenvalues(matrices, lambda values: values**-0.5)
