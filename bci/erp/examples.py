"""Calibration recordings as labelled epochs, and cross-validation over them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from bci.erp.epochs import Epoch, EpochStream, Features, Montage
from bci.errors import EegError
from bci.recordings import Recording
from bci.signals import Flags, Floats

FLASHING_PARADIGMS = ("p300", "rsvp")
FEWEST_OF_EACH_KIND = 10
MOST_CHANNELS = 64
MOST_FLASHES = 50_000
FOLDS = 8
FEWEST_TRIALS_TO_KEEP_WHOLE = 4
CHUNK_SECONDS = 10


@dataclass(frozen=True, eq=False)
class Examples:
    """One row for each flash whose meaning is known, in order of time."""

    paradigm: str
    montage: Montage
    epochs: list[Epoch]
    values: Floats  # epochs x channels x bins
    attended: Flags
    trials: NDArray[np.int64]  # numbered across the recordings
    targets: list[int | None]  # for each trial; None while idle
    item_counts: list[int]  # for each trial

    def by_trial(self) -> Iterator[tuple[int, NDArray[np.int64]]]:
        for trial in np.unique(self.trials):
            yield int(trial), np.flatnonzero(self.trials == trial)

    def folds(self, count: int = FOLDS) -> Iterator[tuple[Flags, NDArray[np.int64]]]:
        """For cross-validation: which epochs to learn from, and the rows to score with what was learned.

        Neighbouring epochs share samples, so each fold is a stretch of time: whole trials, where there are enough.
        """
        targets_before: NDArray[np.int64] = np.cumsum(self.attended) - self.attended
        if len(np.unique(self.trials[self.attended])) >= FEWEST_TRIALS_TO_KEEP_WHOLE:
            targets_before = targets_before[np.searchsorted(self.trials, self.trials)]
        folds = np.minimum(targets_before * count // self.attended.sum(), count - 1)
        for fold in np.unique(folds):
            seen = folds != fold
            if 0 < self.attended[seen].sum() < seen.sum():
                yield seen, np.flatnonzero(~seen)


def check_paradigm(recording: Recording, expected: str) -> None:
    if recording.paradigm not in FLASHING_PARADIGMS or recording.paradigm != expected:
        raise EegError(
            "{file} is a recording of {paradigm}, but {expected} is needed",
            file=recording.name,
            paradigm=recording.paradigm,
            expected=expected if expected in FLASHING_PARADIGMS else "p300",
        )


def collect_examples(recordings: Sequence[Recording], features: Features, montage: Montage | None = None) -> Examples:
    """The channels and the rate are those of `montage`, or else of the first recording."""
    if not recordings:
        raise EegError("There is no calibration to learn from")
    first = recordings[0]
    if len(first.channels) > MOST_CHANNELS:
        raise EegError("{file} has more than {limit} channels", file=first.name, limit=MOST_CHANNELS)
    if sum(len(recording.events) for recording in recordings) > MOST_FLASHES:
        raise EegError("{file}: a calibration may have at most {limit} flashes", file=first.name, limit=MOST_FLASHES)
    montage = montage or Montage(first.channels, first.rate)
    epochs: list[Epoch] = []
    trials: list[int] = []
    targets: list[int | None] = []
    item_counts: list[int] = []
    for recording in recordings:
        check_paradigm(recording, first.paradigm)
        rows = montage.rows_in(recording.name, recording.channels, recording.rate)
        stream = EpochStream(replace(features, early_bins=0), rows, recording.rate)
        trial_of_flash = []
        for target, flashes in _labelled_trials(recording):
            for onset, items in flashes:
                stream.flash(onset, items)
            trial_of_flash += [len(targets)] * len(flashes)
            targets.append(target)
            item_counts.append(len(recording.labels))
        step = round(CHUNK_SECONDS * recording.rate)
        for start in range(0, recording.samples.shape[1], step):
            epochs += stream.feed(recording.samples[:, start : start + step])
        trials += trial_of_flash[: len(epochs) - len(trials)]  # the last flashes may outlast the EEG
    attended = np.array([targets[trial] in epoch.items for trial, epoch in zip(trials, epochs, strict=True)], bool)
    if min(attended.sum(), (~attended).sum()) < FEWEST_OF_EACH_KIND:
        raise EegError(
            "{file} is too short to learn from: it needs {needed} flashes of the target and {needed} of other items",
            file=", ".join(recording.name for recording in recordings),
            needed=FEWEST_OF_EACH_KIND,
        )
    values = np.array([epoch.values for epoch in epochs])
    return Examples(first.paradigm, montage, epochs, values, attended, np.array(trials), targets, item_counts)


def _labelled_trials(recording: Recording) -> list[tuple[int | None, list[tuple[float, tuple[int, ...]]]]]:
    labelled = []
    for events in recording.trials():
        meant = {event.target for event in events} - {None}
        if len(meant) > 1:
            raise EegError("{file}: trial {trial} has more than one target", file=recording.name, trial=events[0].trial)
        if meant:
            target = meant.pop()
            flashes = [(event.onset, event.items) for event in events if event.items and event.onset >= 0]
            labelled.append((target if isinstance(target, int) else None, flashes))
    if not labelled:
        raise EegError("{file} names no targets, so nothing can be learned from it", file=recording.name)
    return labelled
