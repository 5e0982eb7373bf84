"""What every P300 decoder promises, and the streaming part that they share."""

import math
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field, replace
from typing import Protocol

import numpy as np

from bci.erp.epochs import Epoch, EpochStream, Features, Montage
from bci.signals import Flags, Floats, Samples, channel_keys


@dataclass(frozen=True)
class Decision:
    """`at` is the stream time at which the last sample used was complete.

    `confidence` is the probability that the item was meant; 0 from a method that cannot tell.
    """

    selected: int
    at: float
    confidence: float = field(default=0.0, compare=False)  # its last digits depend on the chunks


class Decoder(Protocol):
    """Time 0 is the first sample ever fed. To abstain is to give no decision."""

    def feed(self, samples: Samples) -> Decision | None:
        """Take the next chunk (channels x time, microvolts). After a decision there is none until `begin`."""

    def begin(
        self, item_count: int, priors: Sequence[float] | None = None, caution: float = 1.0, self_paced: bool = False
    ) -> None:
        """Start a trial, dropping pending flashes. `caution` multiplies the odds that nobody is attending.

        In a `self_paced` trial the person may start attending, or change their mind, at any moment.
        """

    def flash(self, onset_seconds: float, items: Sequence[int]) -> None:
        """Tell of a flash, in order of time, before its samples are fed or up to five seconds after."""

    def cancel(self) -> None:
        """End the trial without a decision."""

    def evidence_complete_at(self, onset_seconds: float) -> float:
        """The stream time by which a flash has had its say."""

    def probabilities(self) -> Floats | None:
        """Of each item, given that someone attends. None outside a trial."""

    def exclude(self, channels: Collection[str]) -> None:
        """Carry on without these channels, in place of those named before."""

    def use(self, model: "Model") -> None:
        """Decode with a retrained model from the next `begin`. Filters and stream time carry on."""


class Rule(Protocol):
    """One method at work on one stream. What it learns of the signal outlasts a trial; its evidence does not."""

    def begin(self, priors: Floats, caution: float, self_paced: bool) -> None:
        """Start a trial. The priors sum to one."""

    def add(self, epoch: Epoch, excluded: Flags) -> Decision | None:
        """Weigh one more flash, without the excluded channels if the method can."""

    def probabilities(self) -> Floats:
        """Of each item, given that someone attends."""


RuleFactory = Callable[[], Rule]


@dataclass(frozen=True)
class Model:
    """A trained method. It never changes, so any number of decoders and threads may share it."""

    paradigm: str
    montage: Montage
    features: Features
    new_rule: RuleFactory

    def decoder(self, channels: Sequence[str], rate: float, source: str = "EEG") -> Decoder:
        """A decoder for a stream with these channels. `source` names the stream if it does not match."""
        return _StreamDecoder(self, channels, rate, source)

    def unused_channels(self, channels: Sequence[str]) -> list[str]:
        """Those that it was not trained on, which suggest that the calibration is another headset's."""
        trained = channel_keys(self.montage.channels)
        return [name for name, key in zip(channels, channel_keys(channels), strict=True) if key not in trained]


class _StreamDecoder:
    def __init__(self, model: Model, channels: Sequence[str], rate: float, source: str) -> None:
        self._channels, self._rate, self._source = tuple(channels), rate, source
        self._features = model.features
        self.use(model)
        self._rule, self._rows = self._next
        # Every channel is filtered, since a later model may use some that this one does not.
        self._stream = EpochStream(model.features, range(len(channels)), rate)
        self._excluded = np.zeros(len(channels), dtype=bool)
        self._item_count = 0  # none outside a trial
        self._used_until = 0.0

    def feed(self, samples: Samples) -> Decision | None:
        for epoch in self._stream.feed(samples):
            self._used_until = max(self._used_until, epoch.end)  # a flash told late can end before the one before it
            if decision := self._rule.add(replace(epoch, values=epoch.values[self._rows]), self._excluded[self._rows]):
                self.cancel()
                return replace(decision, at=self._used_until)
        return None

    def begin(
        self, item_count: int, priors: Sequence[float] | None = None, caution: float = 1.0, self_paced: bool = False
    ) -> None:
        weights = np.ones(item_count) if priors is None else np.array(priors, dtype=float)
        if weights.shape != (item_count,) or not 0 < weights.sum() < math.inf or weights.min() < 0:
            raise ValueError("there must be one prior for each item, none negative and not all zero")
        if not 0 < caution < math.inf:
            raise ValueError("caution must be positive")
        self._stream.forget_flashes()
        self._rule, self._rows = self._next
        self._rule.begin(weights / weights.sum(), caution, self_paced)
        self._item_count, self._used_until = item_count, 0.0

    def flash(self, onset_seconds: float, items: Sequence[int]) -> None:
        if not self._item_count or not len(items):
            return
        if not all(0 <= item < self._item_count for item in items):
            raise ValueError("a flash may light only the items of this trial")
        self._stream.flash(onset_seconds, items)

    def cancel(self) -> None:
        self._stream.forget_flashes()
        self._item_count = 0

    def evidence_complete_at(self, onset_seconds: float) -> float:
        return self._stream.end_of(onset_seconds)

    def probabilities(self) -> Floats | None:
        return self._rule.probabilities() if self._item_count else None

    def exclude(self, channels: Collection[str]) -> None:
        faulty = channel_keys(list(channels))
        self._excluded = np.array([key in faulty for key in channel_keys(self._channels)])

    def use(self, model: Model) -> None:
        if model.features != self._features:
            raise ValueError("a decoder can take only another model of the same method")
        self._next = model.new_rule(), model.montage.rows_in(self._source, self._channels, self._rate)
