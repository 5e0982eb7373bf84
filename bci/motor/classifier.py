"""A linear discriminant whose class means are drawn towards what is known of the motor cortex.

Thirty trials cannot fix hundreds of weights. So it starts from the belief that a movement weakens the rhythms over
its own area, and leaves that belief as far as the trials warrant.
"""

from collections import deque
from collections.abc import Sequence

import numpy as np

from bci.motor.examples import REST, Trial
from bci.motor.movements import FEET, LEFT_HAND, RIGHT_HAND, areas_of, nearness
from bci.motor.tangent import spread_over_features
from bci.motor.windows import BANDS
from bci.signals import Floats

SHRINKAGE = 0.85
# In standard deviations of a trial: the weakening that is expected, and how far a person's own pattern differs from
# it, over a whole area, at one electrode, and between two.
EXPECTED, AREA_SPREAD, ELECTRODE_SPREAD, PAIR_SPREAD = 0.4, 0.4, 0.25, 0.15


class Classifier:
    """Rows of `means` and entries of scores are the labels, and then rest."""

    def __init__(self, trials: Sequence[Trial], labels: Sequence[str], electrodes: Sequence[str]) -> None:
        kinds = np.array([trial.kind for trial in trials])
        vectors = np.array([trial.vectors.mean(axis=0) for trial in trials])
        self._counts = np.array([np.sum(kinds == kind) for kind in (*range(len(labels)), REST)])
        self._sums = np.array([vectors[kinds == kind].sum(axis=0) for kind in (*range(len(labels)), REST)])
        self._taught = np.flatnonzero(self._counts[:-1])
        # What is learned in use never outweighs the calibration, so that errors cannot feed on themselves.
        self._learned: list[deque[Floats]] = [deque(maxlen=int(count)) for count in self._counts]
        noise = _noise(trials, vectors - self._sums[kinds] / self._counts[kinds, None])
        self._precision = np.linalg.inv(noise)
        deviations: Floats = np.sqrt(noise.diagonal())

        def pattern(values: Floats, pairs: float = 0.0) -> Floats:
            return deviations * spread_over_features(values, len(BANDS), pairs)

        left, right, feet = (pattern(nearness(electrodes, [area])) for area in (LEFT_HAND, RIGHT_HAND, FEET))
        everywhere = pattern(np.ones(len(electrodes)))
        self._expected = -EXPECTED * np.array([pattern(nearness(electrodes, areas_of(label))) for label in labels])
        self._expected_common = -EXPECTED * (everywhere + left + right) / 2
        own = np.diag(pattern(np.full(len(electrodes), ELECTRODE_SPREAD), PAIR_SPREAD) ** 2)

        def trust(patterns: Floats, error: float) -> Floats:
            """How much of an observed difference is believed, given its variance in units of one trial's."""
            belief = own + AREA_SPREAD**2 * patterns.T @ patterns
            return np.asarray(np.linalg.solve(belief + error * noise, belief))

        efforts, rests = self._counts[:-1].sum(), self._counts[REST]
        self._trust = trust(np.array([left - right, left, right, feet]), 2 * len(self._taught) / efforts)
        # With no trials of rest, it is taken to lie where it is expected.
        self._trust_common = trust(np.array([everywhere, left, right]), 1 / efforts + 1 / rests) if rests else 0 * own
        self._place()

    def scores(self, vectors: Floats) -> Floats:
        return np.asarray(vectors @ self._weights + self._bias)

    def learn(self, kind: int, vector: Floats) -> None:
        self._learned[kind].append(vector)
        self._place()

    def _place(self) -> None:
        counts = self._counts + [len(learned) for learned in self._learned]
        sums = self._sums + [sum(learned, np.zeros(self._sums.shape[1])) for learned in self._learned]
        seen = sums / counts.clip(1)[:, None]
        effort = seen[self._taught].mean(axis=0)
        expected = self._expected - self._expected[self._taught].mean(axis=0)
        contrasts = expected + (seen[:-1] - effort - expected) @ self._trust
        common = self._expected_common + (effort - seen[REST] - self._expected_common) @ self._trust_common
        middle = (effort + seen[REST]) / 2 if counts[REST] else effort - common / 2
        around = np.vstack([common / 2 + contrasts, -common / 2])
        self.means: Floats = middle + around
        self._weights = self._precision @ around.T
        self._bias = -np.einsum("kf,fk->k", middle + around / 2, self._weights)


def _noise(trials: Sequence[Trial], between: Floats) -> Floats:
    """The covariance of a trial's mean. The many windows within trials help to find its shape."""
    within = np.vstack([trial.vectors - trial.vectors.mean(axis=0) for trial in trials])
    among = between.T @ between / max(1, len(trials) - len({trial.kind for trial in trials}))
    inside = within.T @ within
    noise = (among + inside * among.trace() / (inside.trace() + 1e-12)) / 2
    return np.asarray((1 - SHRINKAGE) * noise + SHRINKAGE * np.diag(noise.diagonal() + 1e-9))
