"""What a model's own evidence says of a trial whose target nobody can vouch for."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from statistics import NormalDist

import numpy as np

from bci.erp.bayesian import Likelihood, held_out_readings
from bci.erp.decoder import Model
from bci.erp.discriminant import FEATURES, Discriminant
from bci.erp.epochs import EpochStream
from bci.erp.examples import collect_examples
from bci.recordings import Recording
from bci.signals import Flags, Floats

NEVER_DECIDE = 1e200  # as a caution
NOT_YET_ATTENDING = math.log(50)  # evidence against the target, before the flashes so far count as ignored


@dataclass(frozen=True, eq=False)
class Weighed:
    """`evidence` holds a log likelihood ratio for each event of the trial; 0 where the EEG says nothing."""

    trial: Recording
    evidence: Floats

    @classmethod
    def by(cls, model: Model, trial: Recording) -> "Weighed":
        """Each flash lights an item of its own and one item stays dark, so the odds against that one are the ratio."""
        decoder = model.decoder(trial.channels, trial.rate, trial.name)
        decoder.begin(len(trial.events) + 1, caution=NEVER_DECIDE)
        for number, event in enumerate(trial.events):
            decoder.flash(event.onset, [number])
        decoder.feed(trial.samples)
        shares = decoder.probabilities()
        return cls(trial, np.zeros(len(trial.events)) if shares is None else np.log(shares[:-1] / shares[-1]))

    def readable(self) -> "Weighed":
        """Without the flashes of which the EEG says nothing."""
        read = np.flatnonzero(self.evidence)
        events = tuple(self.trial.events[index] for index in read)
        return Weighed(replace(self.trial, events=events), self.evidence[read])

    def attention(self) -> float:
        """The log of how much likelier the EEG is if someone may have attended to any item, than if nobody did.

        Half the chance is that nobody did, a quarter that they did from the first flash, the rest that they came late.
        """
        from_each_flash = np.cumsum((self._lit() * self.evidence)[:, ::-1], axis=1)
        throughout, late = (
            np.logaddexp.reduce(totals, axis=None) - math.log(4 * totals.size)
            for totals in (from_each_flash[:, -1], from_each_flash)
        )
        return float(np.logaddexp.reduce([math.log(0.5), throughout, late]))

    def since_attending(self, target: int) -> "Weighed | None":
        """Without the flashes before the person turned to the target. None if the rest does not bear it out."""
        lit = self._lit()[target]
        before = np.concatenate([[0.0], np.cumsum(self.evidence * lit)])
        start = int(before.argmin()) if before.min() < -NOT_YET_ATTENDING else 0
        if before[-1] <= before[start] or lit[start:].all():
            return None
        return Weighed(replace(self.trial, events=self.trial.events[start:]), self.evidence[start:])

    def standing_out(self) -> tuple[int, float]:
        """The item whose flashes rank highest, and the chance that any would rank so with nobody attending.

        Ranks ignore the size of the response, so this still finds one that has become too weak to select.
        """
        count = len(self.evidence)
        ranks = np.sign(self.evidence[:, None] - self.evidence).sum(axis=1)
        lit = self._lit()
        times = lit.sum(axis=1)
        deviations = lit @ ranks / np.sqrt(ranks.var() * times * (count - times) / max(count - 1, 1) + 1e-9)
        return int(deviations.argmax()), np.count_nonzero(times) * NormalDist().cdf(-float(deviations.max()))

    def loss(self, target: int) -> float:
        """Log loss with both kinds of flash counting alike: a model pays for being timid as well as for being wrong."""
        lit = self._lit()[target]
        return float(np.logaddexp(0, -self.evidence[lit]).mean() + np.logaddexp(0, self.evidence[~lit]).mean())

    def _lit(self) -> Flags:
        """Items x flashes."""
        lit = np.zeros((len(self.trial.labels), len(self.trial.events)), dtype=bool)
        for flash, event in enumerate(self.trial.events):
            lit[list(event.items), flash] = True
        return lit


class Witness:
    """A second opinion that knows only the supervised calibration, so no wrong label can have spoiled it.

    It reads a whole trial at once, which is many times quicker than a decoder.
    """

    def __init__(self, calibration: Sequence[Recording]) -> None:
        examples = collect_examples(calibration, FEATURES)
        self._montage = examples.montage
        self._likelihood = Likelihood.fit(held_out_readings(examples), examples.attended)
        self._discriminant = Discriminant(examples.values, examples.attended)

    def weigh(self, trial: Recording, gains: Floats, latencies_ms: Sequence[int]) -> list[Weighed]:
        """For each latency, with the channels brought back to their size in the calibration."""
        rows = self._montage.rows_in(trial.name, trial.channels, trial.rate)
        stream = EpochStream(replace(FEATURES, early_bins=0), rows, trial.rate)
        for row, latency in enumerate(latencies_ms):
            for column, event in enumerate(trial.events):
                stream.flash(event.onset + latency / 1000, (row, column))
        evidence = np.zeros((len(latencies_ms), len(trial.events)))
        if epochs := stream.feed(trial.samples):
            readings = self._discriminant.read(np.array([epoch.values for epoch in epochs]) / gains[:, None])
            for epoch, reading in zip(epochs, readings, strict=True):
                evidence[epoch.items] = self._likelihood.evidence(reading)
        evidence *= evidence.all(axis=0)  # latencies are compared on the same flashes
        return [Weighed(trial, row) for row in evidence]
