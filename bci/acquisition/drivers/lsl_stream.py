"""A Lab Streaming Layer stream."""

import contextlib
import time
from typing import Any

import numpy as np
import pylsl
from pylsl.util import LostError
from pylsl.util import TimeoutError as LslTimeoutError

from bci.acquisition.drivers.device import to_monotonic
from bci.acquisition.drivers.lsl_channels import Channel, eeg_channels
from bci.acquisition.headsets import Found
from bci.acquisition.wire import Packet
from bci.errors import EegError

_LOOK_SECONDS = 1.0
_LOOKS = 3
_ANSWER_SECONDS = 5.0
_BUFFER_SECONDS = 10
_MOST_SAMPLES = 4096


def survey(seconds: float) -> list[Found]:
    found = []
    for info in _signals(seconds):
        with contextlib.suppress(LostError, LslTimeoutError):  # it went away meanwhile
            if channels := _channels(pylsl.StreamInlet(info, recover=False)):
                found.append(_found(info, channels))
    return sorted(found, key=lambda stream: stream.name)


class Stream:
    def __init__(self, name: str) -> None:
        self._name = name
        info = self._resolve()
        # Left to recover by itself, the library would hide the outage and might come back with other channels.
        self._inlet = pylsl.StreamInlet(info, max_buflen=_BUFFER_SECONDS, recover=False)
        try:
            channels = _channels(self._inlet)
            self._inlet.time_correction(_ANSWER_SECONDS)  # only the first one takes time
            self._inlet.open_stream(_ANSWER_SECONDS)
        except (LostError, LslTimeoutError) as error:
            raise self._absent() from error
        self.found = _found(info, channels)
        self._rows = [channel.row for channel in channels]
        self._microvolts = np.array([channel.microvolts for channel in channels])[:, None]

    def pull(self) -> Packet:
        try:
            samples, stamps = self._inlet.pull_chunk(max_samples=_MOST_SAMPLES, as_numpy=True)
            stamps = stamps + self._inlet.time_correction(_ANSWER_SECONDS) + to_monotonic(pylsl.local_clock)
        except (LostError, LslTimeoutError) as error:
            raise self._absent() from error
        return Packet(samples.T[self._rows] * self._microvolts, stamps, np.zeros(len(stamps)), time.monotonic())

    def close(self) -> None:
        self._inlet.close_stream()

    def _resolve(self) -> Any:
        for _ in range(_LOOKS):
            named = [info for info in _signals(_LOOK_SECONDS) if info.name() == self._name]
            if len(named) > 1:  # the other may be someone else's EEG
                raise EegError("Several streams are named {name}. Stop or rename the others", name=self._name)
            if named:
                return named[0]
        raise self._absent()

    def _absent(self) -> EegError:
        return EegError(
            "The stream {name} cannot be found. Switch the headset on and start its program", name=self._name
        )


def _signals(seconds: float) -> list[Any]:
    """Streams of regular numbers. Some programs give their motion streams the EEG's name; those are left out."""
    streams = [
        info
        for info in pylsl.resolve_streams(seconds)
        if info.nominal_srate() > 0 and info.channel_format() != pylsl.cf_string
    ]
    eeg = {info.name() for info in streams if info.type().casefold() == "eeg"}
    return [info for info in streams if info.type().casefold() == "eeg" or info.name() not in eeg]


def _channels(inlet: Any) -> list[Channel]:
    info = inlet.info(_ANSWER_SECONDS)
    return eeg_channels(info.as_xml(), info.channel_count())


def _found(info: Any, channels: list[Channel]) -> Found:
    return Found("lsl", info.name(), tuple(channel.name for channel in channels), info.nominal_srate(), "none", False)
