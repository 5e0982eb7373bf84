"""Scores one epoch: linear discriminant analysis with a block-Toeplitz covariance."""

import numpy as np

from bci.erp.examples import Scorer
from bci.signals import Flags, Floats

CLIP = 4.0
SHRINKAGE = 0.02


def fit_discriminant(values: Floats, attended: Flags) -> Scorer:
    count, channels, bins = values.shape
    scales = np.maximum(1.4826 * np.median(np.abs(np.nan_to_num(values)), axis=(0, 2)), 1e-3)[:, None]

    def scaled(epochs: Floats) -> Floats:
        return (np.nan_to_num(epochs) / scales).clip(-CLIP, CLIP)

    x = scaled(values)
    hit, miss = x[attended].mean(axis=0), x[~attended].mean(axis=0)
    noise = (x - np.where(attended[:, None, None], hit, miss)).transpose(0, 2, 1).reshape(count, -1)
    blocks = (noise.T @ noise / count).reshape(bins, channels, bins, channels)
    by_lag = np.array([blocks.diagonal(lag, 0, 2).sum(axis=-1) / bins for lag in range(1 - bins, bins)])
    lags = np.arange(bins) - np.arange(bins)[:, None] + bins - 1
    covariance = by_lag[lags].transpose(2, 0, 3, 1).reshape(channels * bins, -1)
    weights = np.linalg.solve(covariance + SHRINKAGE * np.eye(len(covariance)), (hit - miss).ravel())
    return lambda epochs: (scaled(epochs) - miss).reshape(len(epochs), -1) @ weights
