"""A classifier small enough to train hundreds of times, for asking what less data or fewer electrodes would cost."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from bci.erp.examples import Examples
from bci.signals import Flags, Floats

DEAD_MICROVOLTS = 1e-6
CLIP = 6.0  # times a channel's median amplitude: four standard deviations
SHRINKAGE = 0.02
FEWEST_CHANNELS = 4
LITTLE_COST = 0.97  # of the separation, which is nearly the same share of the speed
STRETCHES = 8
SPLITS = 24


class Probe:
    """Linear discriminant analysis whose noise covariance is one over channels times one over time.

    Its measure is the separation: the squared distance between held-out attended and ignored flashes, in standard
    deviations. The flashes that a selection needs fall about in proportion as it grows.
    """

    def __init__(self, examples: Examples) -> None:
        known = np.nan_to_num(examples.values)
        amplitudes = np.array([_amplitude(channel) for channel in known.transpose(1, 0, 2)])
        self.live = np.flatnonzero(amplitudes).tolist()
        self._amplitudes = np.where(amplitudes > 0, amplitudes, 1.0)[:, None]
        self._epochs = (known / self._amplitudes).clip(-CLIP, CLIP)
        self._attended = examples.attended
        self._cued = np.isin(examples.trials, examples.trials[examples.attended])
        # Neighbouring epochs share samples, so the data are split into stretches of time.
        self._stretches = (np.cumsum(self._attended) - self._attended) * STRETCHES // self._attended.sum()
        self._stretches[~self._cued] = STRETCHES

    def averages(self) -> tuple[int, Floats, Floats]:
        """The most telling channel, with its mean attended and ignored epochs in microvolts, artefacts clipped."""
        hit, miss = (self._epochs[kind & self._cued].mean(axis=0) for kind in (self._attended, ~self._attended))
        telling = np.sum((hit - miss) ** 2, axis=1) / (self._epochs.var(axis=0).sum(axis=1) + 1e-9)
        channel = max(self.live, key=lambda row: telling[row])
        return channel, hit[channel] * self._amplitudes[channel], miss[channel] * self._amplitudes[channel]

    def separation(self, learned: int) -> float:
        """After learning from this many of the stretches."""
        random = np.random.default_rng(0)
        scores, counts = np.zeros((SPLITS, len(self._epochs))), np.zeros((SPLITS, len(self._epochs)), dtype=bool)
        for split in range(SPLITS):
            order = random.permutation(STRETCHES - 1) + 1
            seen = (order[:learned] + split) % STRETCHES
            counts[split] = unseen = self._stretches == split % STRETCHES
            scores[split, unseen] = self._scores(seen.tolist(), self.live, unseen)
        return _separation(scores[counts], np.broadcast_to(self._attended, counts.shape)[counts])

    def spare_channels(self) -> list[int]:
        """The dead ones, and as many more as can go together. Each stretch judges an order chosen without it."""
        steps = max(len(self.live) - FEWEST_CHANNELS, 0)
        scores = np.zeros((steps + 1, len(self._epochs)))
        for stretch in range(STRETCHES):
            seen, unseen = [other for other in range(STRETCHES) if other != stretch], self._stretches == stretch
            order = self._least_useful_first(seen)
            for dropped in range(steps + 1):
                scores[dropped, unseen] = self._scores(seen, order[dropped:], unseen)
        separations = np.array([_separation(row[self._cued], self._attended[self._cued]) for row in scores])
        affordable = np.flatnonzero(separations >= LITTLE_COST * separations.max())[-1]
        kept = self._least_useful_first(range(STRETCHES))[affordable:]
        return [channel for channel in range(self._epochs.shape[1]) if channel not in kept]

    @cached_property
    def _whitened(self) -> Floats:
        """The epochs with their noise made white in time. Labels play no part, so all stretches may share this."""
        rows = self._epochs.reshape(-1, self._epochs.shape[2])
        return np.asarray(self._epochs @ np.linalg.cholesky(np.linalg.inv(_shrunk(rows.T @ rows / len(rows)))))

    @cached_property
    def _spatial(self) -> Floats:
        rows = self._whitened.transpose(1, 0, 2).reshape(self._epochs.shape[1], -1)
        return _shrunk(rows @ rows.T / rows.shape[1])

    @cached_property
    def _responses(self) -> Floats:
        """Each stretch's attended epochs less its ignored ones, summed."""
        responses = np.zeros((STRETCHES, *self._epochs.shape[1:]))
        for stretch in range(STRETCHES):
            hits, misses = (self._whitened[(self._stretches == stretch) & (self._attended == kind)] for kind in (1, 0))
            if len(misses):
                responses[stretch] = (hits - misses.mean(axis=0)).sum(axis=0)
        return responses

    def _weights(self, seen: Sequence[int], channels: list[int]) -> tuple[Floats, Floats]:
        """With the precision of the channels' noise. Patterns that barely stand out of the noise are shrunk."""
        count = max(int(self._attended[np.isin(self._stretches, seen)].sum()), 1)
        whitening = np.linalg.inv(np.linalg.cholesky(self._spatial[np.ix_(channels, channels)]))
        response = whitening @ self._responses[list(seen)].sum(axis=0)[channels] / count
        patterns, sizes, courses = np.linalg.svd(response, full_matrices=False)
        sizes = sizes**3 / (sizes**2 + 2 * sum(response.shape) / count)
        return whitening.T @ (patterns * sizes) @ courses / (np.linalg.norm(sizes) + 1e-12), whitening.T @ whitening

    def _scores(self, seen: Sequence[int], channels: list[int], unseen: Flags) -> Floats:
        weights = np.zeros(self._epochs.shape[1:])
        weights[channels] = self._weights(seen, channels)[0]
        scores = np.tensordot(self._whitened[unseen], weights)
        return np.asarray(scores - scores.sum() / max(len(scores), 1))

    def _least_useful_first(self, seen: Sequence[int]) -> list[int]:
        kept, dropped = list(self.live), []
        while len(kept) > FEWEST_CHANNELS:
            weights, precision = self._weights(seen, kept)
            dropped.append(kept.pop(int(np.argmin(np.sum(weights**2, axis=1) / precision.diagonal()))))
        return dropped + kept


def _amplitude(channel: Floats) -> float:
    """0 for a channel that is dead most of the time."""
    amplitude = float(np.median(np.abs(channel)))
    return amplitude if amplitude > DEAD_MICROVOLTS else 0.0


def _shrunk(covariance: Floats) -> Floats:
    return np.asarray(covariance + SHRINKAGE * covariance.diagonal().mean() * np.eye(len(covariance)))


def _separation(scores: Floats, attended: Flags) -> float:
    distance = max(scores[attended].mean() - scores[~attended].mean(), 0.0)
    return float(distance**2 / (scores[~attended].var() + 1e-12))
