"""The real flashing and decision rule, with each flash's evidence drawn instead of decoded from EEG."""

import random
from collections import deque
from types import SimpleNamespace

import numpy as np

from bci.erp.decoder import Decision
from bci.erp.posterior import Posterior
from input_devices.contract import Box, Choice, Offer
from input_devices.methods.flashing import Flashing
from input_devices.sources.headset import SignalState
from tests.support.rig import Inline


def grid(rows, columns, resting=False):
    """Cells are numbered from 100, so that a cell cannot be mistaken for a place in the list."""
    choices = (
        Choice(100 + r * columns + c, r, c, Box(c / columns, r / rows, 1 / columns, 1 / rows))
        for r in range(rows)
        for c in range(columns)
    )
    return Offer(tuple(choices), resting)


class DrawnEvidence:
    """Stands for the headset, its source, the model and the decoder at once."""

    channels, rate, position = (), 256.0, 0.0
    # Never fit to learn from, as there is no EEG.
    state = SignalState(troubled_at=np.inf)

    def __init__(self, draw, attended, latency):
        self._draw, self._attended, self._latency = draw, attended, latency
        self._seen, self._waiting, self._posterior, self._now = {}, deque(), None, 0.0
        self.source = self

    def flashed(self, cells, now):
        self._seen = {now: self._attended() in cells}
        return now

    def read(self, now):
        self._now = now

    def begin(self, count, priors, caution, self_paced):
        self._posterior = Posterior(priors, caution, self_paced)
        self._waiting.clear()

    def cancel(self):
        self._posterior = None

    def flash(self, onset, items):
        self._waiting.append((onset + self._latency, items, self._draw(self._seen.get(onset, False))))

    def exclude(self, channels):
        assert not channels

    def feed(self, samples):
        while self._posterior and self._waiting and self._waiting[0][0] <= self._now:
            at, items, evidence = self._waiting.popleft()
            if (selected := self._posterior.add(items, evidence)) is not None:
                confidence = self._posterior.confidence()
                self.cancel()
                return Decision(selected, at, confidence)
        return None

    def probabilities(self):
        return self._posterior and self._posterior.probabilities()


def flashing_on_scores(draw, style, attended, latency=0.7, seed=1, confirming=False):
    """`draw(attended)` gives a flash's log likelihood ratio; `attended()` names the cell that the person wants."""
    drawn = DrawnEvidence(draw, attended, latency)
    model = SimpleNamespace(decoder=lambda channels, rate: drawn)
    return Flashing(drawn, model, style, Inline(), random.Random(seed), confirming)
