"""The default method: after every flash, how likely each item is, and how likely it is that nobody attends."""

import numpy as np

from bci.erp.decoder import TrialFactory
from bci.erp.discriminant import fit_discriminant
from bci.erp.epochs import Epoch, Features
from bci.erp.examples import Examples
from bci.signals import Floats

FEATURES = Features(low_hz=1.25, high_hz=20.0, bins=32, seconds=0.8)


def fit(examples: Examples) -> TrialFactory:
    score = fit_discriminant(examples.values, examples.attended)
    held = examples.held_out_scores(fit_discriminant)
    miss = held[~examples.attended].mean()
    hit, spread = max(miss, held[examples.attended].mean()), held[~examples.attended].std() + 1e-9

    class _Trial:
        def __init__(self, priors: Floats, caution: float) -> None:
            self._odds = np.log(np.append(priors, 3 * caution) + 1e-300)

        def add(self, epoch: Epoch) -> int | None:
            s = score(epoch.values[None])[0]
            self._odds[list(epoch.items)] += 4.5 * (
                np.log1p(((s - miss) / spread) ** 2 / 8) - np.log1p(((s - hit) / spread) ** 2 / 8)
            )
            p = np.exp(self._odds - np.logaddexp.reduce(self._odds))[:-1]
            return int(p.argmax()) if p.max() > 0.95 else None

    return _Trial
