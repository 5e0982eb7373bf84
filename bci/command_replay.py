"""Plays a recording of commands to a decoder as a headset would: it is told when a trial starts, and no more."""

from collections.abc import Callable, Sequence
from pkgutil import resolve_name
from typing import Protocol, runtime_checkable

from bci.commands import CommandDecoder, CommandModel
from bci.erp.decoder import Decision
from bci.errors import EegError
from bci.recordings import Recording
from bci.replay import Answer
from bci.signals import samples_until

_CHUNK_SECONDS = 0.25
# By the paradigm of a recording. Cued blinks and clenches are recorded as `rest`.
COMMAND_PACKAGES = {"ssvep": "bci.ssvep", "motor_imagery": "bci.motor", "rest": "bci.switches"}


@runtime_checkable
class _Placing(Protocol):
    """A model that knows its commands in a recording by something surer than their labels."""

    def places_in(self, recording: Recording) -> list[int | None]: ...


def train_commands(recordings: Sequence[Recording], method: str = "default") -> CommandModel:
    for recording in recordings:
        _check_kind(recording, recordings[0].paradigm)
    train: Callable[[Sequence[Recording], str], CommandModel] = resolve_name(
        f"{COMMAND_PACKAGES[recordings[0].paradigm]}.training:train"
    )
    return train(recordings, method)


def replay_commands(model: CommandModel, recording: Recording, learn: bool = False) -> list[Answer]:
    """Each answer is an index into the labels of the recording, whose order need not be the calibration's."""
    _check_kind(recording, model.paradigm)
    decoder = model.decoder(recording.channels, recording.rate, recording.name)
    if not recording.events:
        raise EegError("{file} has no trials to replay", file=recording.name)
    places = model.places_in(recording) if isinstance(model, _Placing) else _places_of(model.labels, recording)
    answers, fed = [], 0
    for event, *_ in recording.trials():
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


def _feed(decoder: CommandDecoder, recording: Recording, start: int, stop: int) -> Decision | None:
    step = max(1, round(_CHUNK_SECONDS * recording.rate))
    decisions = [decoder.feed(recording.samples[:, at : min(at + step, stop)]) for at in range(start, stop, step)]
    return next(filter(None, decisions), None)


def _places_of(labels: Sequence[str], recording: Recording) -> list[int | None]:
    offered = [label.strip().casefold() for label in recording.labels]
    places = [offered.index(key) if (key := label.strip().casefold()) in offered else None for label in labels]
    if all(place is None for place in places):
        raise EegError("{file} offers none of the commands of the calibration", file=recording.name)
    return places


def _check_kind(recording: Recording, expected: str) -> None:
    if recording.paradigm != expected:
        raise EegError(
            "{file} is a recording of {paradigm}, but {expected} is needed",
            file=recording.name,
            paradigm=recording.paradigm,
            expected=expected,
        )
