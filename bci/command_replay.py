"""Plays a recording of commands to a decoder as a headset would: it is told when a trial starts, and no more."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from pkgutil import resolve_name
from typing import Protocol

from bci.commands import CommandDecoder, CommandModel
from bci.erp.decoder import Decision
from bci.errors import EegError
from bci.recordings import Recording
from bci.replay import Answer
from bci.signals import samples_until

_CHUNK_SECONDS = 0.25
# By the paradigm of a recording. Cued blinks and clenches are recorded as `rest`.
COMMAND_PACKAGES = {"ssvep": "bci.ssvep", "motor_imagery": "bci.motor", "rest": "bci.switches"}


class ReplayModel(CommandModel, Protocol):
    def places_in(self, recording: Recording) -> list[int | None]:
        """For each of the model's labels, the recording's. None if that lacks it, or if it is never decided on."""


def train_commands(recordings: Sequence[Recording], method: str = "default") -> ReplayModel:
    if method != "default":
        raise EegError("There is no method named {method}; choose from {known}", method=method, known="default")
    for recording in recordings:
        _check_kind(recording, recordings[0].paradigm)
    train: Callable[[Sequence[Recording]], ReplayModel] = resolve_name(
        f"{COMMAND_PACKAGES[recordings[0].paradigm]}.training:train"
    )
    return train([_in_turn(recording) for recording in recordings])


def replay_commands(model: ReplayModel, recording: Recording, learn: bool = False) -> list[Answer]:
    """Each answer is an index into the labels of the recording, whose order need not be the calibration's."""
    _check_kind(recording, model.paradigm)
    decoder = model.decoder(recording.channels, recording.rate, recording.name)
    if not recording.events:
        raise EegError("{file} has no trials to replay", file=recording.name)
    places, answers, fed = model.places_in(recording), [], 0
    for event in _in_turn(recording).events:
        start, stop = (
            max(fed, samples_until(min(seconds, recording.seconds), recording.rate))
            for seconds in (event.onset + 1 / recording.rate - 1e-5, event.onset + event.duration)
        )
        _feed(decoder, recording, fed, start)
        decoder.begin(learn=learn)
        decision, fed = _feed(decoder, recording, start, stop), stop
        decoder.cancel()
        selected, at = (places[decision.selected], decision.at) if decision else (None, stop / recording.rate)
        answers.append(Answer(event.trial, selected, max(0.0, at - event.onset)))
    return answers


def never_selected(model: ReplayModel, recording: Recording) -> list[str]:
    """The recording's labels that the calibration did not teach, or not well enough."""
    places = model.places_in(recording)
    return [label for place, label in enumerate(recording.labels) if place not in places]


def _in_turn(recording: Recording) -> Recording:
    """With its trials in order of time, each ending no later than the next begins."""
    events = sorted(recording.events, key=lambda event: event.onset)
    for trial, rows in Counter(event.trial for event in events).items():
        if rows > 1:
            raise EegError("{file}: trial {trial} has more than one row of events", file=recording.name, trial=trial)
    if events and not any(event.duration for event in events):
        raise EegError("{file}: its trials have no duration", file=recording.name)
    limits = [*(event.onset for event in events), math.inf][1:]
    ended = (replace(e, duration=min(e.duration, limit - e.onset)) for e, limit in zip(events, limits, strict=True))
    return replace(recording, events=tuple(ended))


def _feed(decoder: CommandDecoder, recording: Recording, start: int, stop: int) -> Decision | None:
    step = max(1, round(_CHUNK_SECONDS * recording.rate))
    decisions = [decoder.feed(recording.samples[:, at : min(at + step, stop)]) for at in range(start, stop, step)]
    return next(filter(None, decisions), None)


def _check_kind(recording: Recording, expected: str) -> None:
    if recording.paradigm != expected:
        raise EegError(
            "{file} is a recording of {paradigm}, but {expected} is needed",
            file=recording.name,
            paradigm=recording.paradigm,
            expected=expected,
        )
