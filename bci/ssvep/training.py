"""From calibration recordings to a model."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bci.erp.epochs import Montage
from bci.errors import EegError
from bci.recordings import Recording
from bci.signals import samples_until
from bci.ssvep.model import SAME_HERTZ, SsvepModel, patches_of
from bci.ssvep.responses import SHORT, Trial, learn
from bci.ssvep.tones import BLOCK_SECONDS, SETTLING_SECONDS, Tones, ToneStream, nearest_the_back

MOST_PATCHES = 64
_LOWEST_HERTZ = 2.0
# A channel that is lost or flat in more of the blocks than this is left out; otherwise those blocks are.
_MOST_LOST = 0.2


@dataclass(frozen=True, eq=False)
class Examples:
    labels: tuple[str, ...]
    montage: Montage
    tones: Tones
    trials: list[Trial]

    def fit(self) -> SsvepModel:
        return SsvepModel(self.labels, self.montage, self.tones, learn(self.tones, self.trials))


def train(recordings: Sequence[Recording]) -> SsvepModel:
    return collect(recordings).fit()


def collect(recordings: Sequence[Recording], least: int = 1) -> Examples:
    """The first recording sets the channels, the rate and the frequencies. Each patch needs `least` trials."""
    first = recordings[0]
    montage = Montage(tuple(nearest_the_back(first.channels)), first.rate)
    tones = _tones_of(first)
    trials = [trial for recording in recordings for trial in _trials_of(recording, montage, tones)]
    lost = np.zeros(len(montage.channels))
    for trial in trials:
        lost += np.isnan(trial.blocks).any(axis=(1, 2)).sum(axis=0)
    alive = lost <= _MOST_LOST * sum(len(trial.blocks) for trial in trials)
    if not alive.any():
        raise EegError("{file} holds no EEG", file=first.name)
    whole = (_longest_whole(Trial(trial.blocks[..., alive], trial.target)) for trial in trials)
    trials = [trial for trial in whole if len(trial.blocks) >= SHORT]
    for patch, hertz in enumerate(tones.frequencies):
        looked = sum(trial.target == patch for trial in trials)
        if min(looked, len(trials) - looked) < least:
            raise EegError(
                "{file} has too few trials of {seconds} s or more, with and without a look at {hertz} Hz",
                file=first.name,
                seconds=f"{SETTLING_SECONDS + SHORT * BLOCK_SECONDS:g}",
                hertz=f"{hertz:g}",
            )
    channels = tuple(name for name, kept in zip(montage.channels, alive, strict=True) if kept)
    return Examples(first.labels, Montage(channels, first.rate), tones, trials)


def _tones_of(recording: Recording) -> Tones:
    frequencies = recording.frequencies
    if not 0 < len(frequencies) <= MOST_PATCHES or (np.diff(sorted(frequencies)) <= 2 * SAME_HERTZ).any():
        raise EegError("{file} needs 1 to {most} frequencies, all different", file=recording.name, most=MOST_PATCHES)
    tones = Tones(frequencies, recording.rate, recording.line_frequency)
    for hertz, heard in zip(frequencies, tones.heard, strict=True):
        if hertz < _LOWEST_HERTZ or not heard.any():
            raise EegError("{file}: flicker at {hertz} Hz cannot be decoded", file=recording.name, hertz=f"{hertz:g}")
    return tones


def _trials_of(recording: Recording, montage: Montage, tones: Tones) -> list[Trial]:
    samples = recording.samples[montage.rows_in(recording.name, recording.channels, recording.rate)]
    patches = patches_of(recording, tones.frequencies)
    stream, trials, fed = ToneStream(tones, len(samples)), [], 0
    for event, *_ in recording.trials():
        start, stop = (
            max(fed, samples_until(at, recording.rate)) for at in (event.onset, event.onset + event.duration)
        )
        stream.feed(samples[:, fed:start])
        stream.begin()
        blocks, fed = [block for block, _ in stream.feed(samples[:, start:stop])], stop
        stream.end()
        if blocks and event.target is not None:
            trials.append(Trial(np.array(blocks), None if event.target == "idle" else patches[event.target]))
    return trials


def _longest_whole(trial: Trial) -> Trial:
    gaps = np.array([-1, *np.flatnonzero(np.isnan(trial.blocks).any(axis=(1, 2, 3))), len(trial.blocks)])
    longest = int(np.diff(gaps).argmax())
    return Trial(trial.blocks[gaps[longest] + 1 : gaps[longest + 1]], trial.target)
