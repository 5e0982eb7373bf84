"""What every P300 decoder promises, and the streaming part that they share."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from bci.erp.epochs import Epoch, EpochStream, Features, Montage
from bci.signals import Floats, Samples, channel_keys


@dataclass(frozen=True)
class Decision:
    """`at` is the stream time at which the last sample used was complete."""

    selected: int
    at: float


class Decoder(Protocol):
    """Time 0 is the first sample ever fed. To abstain is to give no decision."""

    def feed(self, samples: Samples) -> Decision | None:
        """Take the next chunk (channels x time, microvolts). After a decision there is none until `begin`."""

    def begin(self, item_count: int, priors: Sequence[float] | None = None, caution: float = 1.0) -> None:
        """Start a trial, dropping pending flashes. `caution` multiplies the odds that nobody is attending."""

    def flash(self, onset_seconds: float, items: Sequence[int]) -> None:
        """Tell of a flash, in order of time, before its samples are fed or up to five seconds after."""

    def cancel(self) -> None:
        """End the trial without a decision."""

    def evidence_complete_at(self, onset_seconds: float) -> float:
        """The stream time by which a flash has had its say."""


class Trial(Protocol):
    """One method's evidence for one selection."""

    def add(self, epoch: Epoch) -> int | None:
        """Weigh one more flash, and name the item if that settles it."""


TrialFactory = Callable[[Floats, float], Trial]  # from the items' probabilities and the caution


@dataclass(frozen=True)
class Model:
    """A trained method. It never changes, so any number of decoders and threads may share it."""

    paradigm: str
    montage: Montage
    features: Features
    start_trial: TrialFactory

    def decoder(self, channels: Sequence[str], rate: float, source: str = "EEG") -> Decoder:
        """A decoder for a stream with these channels. `source` names the stream if it does not match."""
        stream = EpochStream(self.features, self.montage.rows_in(source, channels, rate), rate)
        return _StreamDecoder(stream, self.start_trial)

    def unused_channels(self, channels: Sequence[str]) -> list[str]:
        """Those that it was not trained on, which suggest that the calibration is another headset's."""
        trained = channel_keys(self.montage.channels)
        return [name for name, key in zip(channels, channel_keys(channels), strict=True) if key not in trained]


class _StreamDecoder:
    def __init__(self, stream: EpochStream, start_trial: TrialFactory) -> None:
        self._stream = stream
        self._start_trial = start_trial
        self._trial: Trial | None = None
        self._item_count = 0

    def feed(self, samples: Samples) -> Decision | None:
        for epoch in self._stream.feed(samples):
            if self._trial is not None and (selected := self._trial.add(epoch)) is not None:
                self.cancel()
                return Decision(selected, epoch.end)
        return None

    def begin(self, item_count: int, priors: Sequence[float] | None = None, caution: float = 1.0) -> None:
        weights = np.ones(item_count) if priors is None else np.array(priors, dtype=float)
        if weights.shape != (item_count,) or not 0 < weights.sum() < math.inf or weights.min() < 0:
            raise ValueError("there must be one prior for each item, none negative and not all zero")
        if not 0 < caution < math.inf:
            raise ValueError("caution must be positive")
        self._stream.forget_flashes()
        self._trial = self._start_trial(weights / weights.sum(), caution)
        self._item_count = item_count

    def flash(self, onset_seconds: float, items: Sequence[int]) -> None:
        if self._trial is None or not len(items):
            return
        if not all(0 <= item < self._item_count for item in items):
            raise ValueError("a flash may light only the items of this trial")
        self._stream.flash(onset_seconds, items)

    def cancel(self) -> None:
        self._stream.forget_flashes()
        self._trial = None

    def evidence_complete_at(self, onset_seconds: float) -> float:
        return self._stream.end_of(onset_seconds)
