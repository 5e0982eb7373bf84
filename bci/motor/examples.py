"""The trials of a calibration, as vectors to learn from."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from bci.electrodes import is_eog
from bci.errors import EegError
from bci.motor.evidence import LEAST_WINDOWS, MOST_WINDOWS, REACTION_SECONDS, span_seconds
from bci.motor.movements import label_keys, motor_channels
from bci.motor.muscle import MuscleWatch
from bci.motor.tangent import TangentSpace
from bci.motor.windows import STEPS, Cap, Window, WindowStream
from bci.recordings import Event, Recording
from bci.signals import Floats, channel_keys

LEAST_TRIALS = 3
REST = -1


@dataclass(frozen=True, eq=False)
class Trial:
    """`kind` is a place in the labels, or `REST`. `vectors` is windows x features."""

    run: int
    kind: int
    vectors: Floats


@dataclass(frozen=True, eq=False)
class Examples:
    """`taught` are the labels with enough trials. `tense` is the share of all windows that muscles spoilt."""

    cap: Cap
    space: TangentSpace
    usual_fast: Floats
    labels: tuple[str, ...]
    taught: tuple[int, ...]
    trials: list[Trial]
    tense: float


def collect_examples(recordings: Sequence[Recording]) -> Examples:
    """The first recording sets the channels and the rate; the others must have them too."""
    cap, labels = _cap(recordings), _labels(recordings)
    runs = [list(WindowStream(cap, run.channels, run.rate, run.name).feed(run.samples)) for run in recordings]
    whole = [window for run in runs for window in run[::STEPS] if np.isfinite(window.covariances).all()]
    if not whole:
        raise _too_few(recordings)
    space = TangentSpace(np.array([window.covariances for window in whole]))
    usual_fast = np.median([window.fast for window in whole], axis=0)
    working, trials, tense = np.ones(len(cap.electrodes), dtype=bool), [], 0
    for number, (recording, windows) in enumerate(zip(recordings, runs, strict=True)):
        watch = MuscleWatch(usual_fast)
        calm = [window for window in windows if not watch.tense(window, working)]
        tense += len(windows) - len(calm)
        for kind, span in _spans(recording, calm, labels):
            vectors = [vector for window in span if (vector := space.vector(window.covariances, working)) is not None]
            if len(vectors) >= LEAST_WINDOWS:
                trials.append(Trial(number, kind, np.array(vectors)))
    kinds = [trial.kind for trial in trials]
    taught = tuple(kind for kind in range(len(labels)) if kinds.count(kind) >= LEAST_TRIALS)
    if len(taught) < 2:
        raise _too_few(recordings)
    trials = _levelled([trial for trial in trials if trial.kind in (*taught, REST)])
    return Examples(cap, space, usual_fast, labels, taught, trials, tense / sum(map(len, runs)))


def _cap(recordings: Sequence[Recording]) -> Cap:
    """An electrode that is flat or lost for most of a recording is left out."""
    dead = set()
    for recording in recordings:
        with np.errstate(invalid="ignore"):
            moving = np.count_nonzero(np.abs(np.diff(recording.samples, axis=1)) > 0, axis=1)
        keys = channel_keys(recording.channels)
        dead |= {key for key, count in zip(keys, moving, strict=True) if count < recording.samples.shape[1] / 4}
    channels = recordings[0].channels
    alive = [name for name, key in zip(channels, channel_keys(channels), strict=True) if key not in dead]
    if not (electrodes := motor_channels(alive)):
        raise EegError("{file} holds no EEG", file=recordings[0].name)
    return Cap.fit(recordings, electrodes, list(filter(is_eog, alive)))


def _labels(recordings: Sequence[Recording]) -> tuple[str, ...]:
    labels: dict[str, str] = {}
    for recording in recordings:
        for key, label in zip(label_keys(recording.labels), recording.labels, strict=True):
            labels.setdefault(key, label)
    return tuple(labels.values())


def _spans(recording: Recording, windows: list[Window], labels: Sequence[str]) -> Iterator[tuple[int, list[Window]]]:
    """The start of each effort, and all of each rest, in pieces as long as the decoder's memory."""
    places = [label_keys(labels).index(key) for key in label_keys(recording.labels)]
    starts, ends = [window.start for window in windows], [window.end for window in windows]
    for event in _with_rests(recording):
        first = int(np.searchsorted(starts, event.onset + REACTION_SECONDS - 1e-6))
        inside = windows[first : int(np.searchsorted(ends, event.onset + event.duration + 1e-6))]
        if isinstance(event.target, int):
            yield places[event.target], inside[:MOST_WINDOWS]
        elif event.target == "idle":
            for start in range(0, len(inside), MOST_WINDOWS + STEPS):
                yield REST, inside[start : start + MOST_WINDOWS]


def _with_rests(recording: Recording) -> list[Event]:
    """Its trials. Where none is a rest, the pauses between them have to stand in."""
    trials = [event for event, *_ in recording.trials()]
    if any(event.target == "idle" for event in trials):
        return trials
    pauses = [(one.onset + one.duration, following.onset) for one, following in pairwise(trials)]
    rests = [Event(start, stop - start, -1, (), "idle") for start, stop in pauses]
    return sorted(trials + rests, key=lambda event: event.onset)


def _levelled(trials: list[Trial]) -> list[Trial]:
    """Takes each run's own level away: the EEG drifts between runs by as much as imagery changes it."""
    kinds, runs = np.array([trial.kind for trial in trials]), np.array([trial.run for trial in trials])
    means = np.array([trial.vectors.mean(axis=0) for trial in trials])
    for kind in set(kinds):
        means[kinds == kind] -= means[kinds == kind].mean(axis=0)
    levels = {run: means[runs == run].mean(axis=0) for run in set(runs)}
    return [replace(trial, vectors=trial.vectors - levels[trial.run]) for trial in trials]


def _too_few(recordings: Sequence[Recording]) -> EegError:
    return EegError(
        "{file} has too few clean trials of {seconds} s or more: at least {count} each of two movements are needed",
        file=recordings[0].name,
        seconds=f"{REACTION_SECONDS + span_seconds(LEAST_WINDOWS + 1):g}",  # the windows need not start with the trial
        count=LEAST_TRIALS,
    )
