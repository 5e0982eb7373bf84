"""EEG from a real headset, connected and reconnected by a thread of its own."""

import logging
import math
import threading
import time
from dataclasses import dataclass, replace
from enum import Enum, auto

import numpy as np

from bci.acquisition.child import Child, driver_failed
from bci.acquisition.headsets import SYNTHETIC_BOARD, HeadsetChoice
from bci.acquisition.timeline import Flow, Timeline
from bci.acquisition.wire import Packet
from bci.electrodes import without_eog
from bci.errors import EegError
from bci.signals import Samples, channel_keys

FEWEST_CHANNELS, MOST_CHANNELS = 4, 32
LOWEST_RATE, HIGHEST_RATE = 125, 1000

_TICK_SECONDS = 0.1
_CONNECT_SECONDS = 60.0  # a Bluetooth search alone may take 15
_FIRST_SAMPLES_SECONDS = 10.0
_RESTART_SECONDS = 3.0  # for a stream that has stopped working to mend by itself
_PAUSES = (0.2, 1.0, 2.0, 5.0)  # between failed attempts; the last one repeats
_RATE_TOLERANCE = 0.001  # some programs announce the rate that they measured

_log = logging.getLogger(__name__)


class Link(Enum):
    CONNECTING = auto()  # it has never worked yet
    STREAMING = auto()
    LOST = auto()


@dataclass(frozen=True)
class _Layout:
    rows: list[int]  # the device's EEG channels that are in use
    channels: tuple[str, ...]
    rate: float


class LiveStream:
    """Every method returns at once, on any thread. It keeps trying until it is closed."""

    def __init__(self, choice: HeadsetChoice) -> None:
        self.simulated = choice.kind == "brainflow" and choice.name == SYNTHETIC_BOARD
        self._choice = choice
        self._lock = threading.Lock()  # of the timeline; never held while waiting
        self._timeline: Timeline | None = None
        self._layout = _Layout([], (), 0.0)
        self._link = Link.CONNECTING
        self._problem: EegError | None = None
        self._failures = 0
        self._closed = threading.Event()
        threading.Thread(target=self._run, name="headset", daemon=True).start()

    @property
    def link(self) -> Link:
        return Link.LOST if self._closed.is_set() else self._link

    @property
    def problem(self) -> EegError | None:
        """Why it is not streaming. None while it is, and until the first attempt has failed."""
        return self._problem

    @property
    def channels(self) -> tuple[str, ...]:
        """Empty until the first samples, and then fixed."""
        return self._layout.channels

    @property
    def rate(self) -> float:
        """The nominal rate: 0 until the first samples, and then fixed."""
        return self._layout.rate

    def read(self) -> Samples:
        """All that has not been read (channels x time, microvolts), with NaN for whatever cannot be trusted.

        Sample n is at stream time n / rate. If over 30 s went unread, this gives 30 s of NaN, and stream time leaves
        out the rest.
        """
        with self._lock:
            return self._timeline.read() if self._timeline else np.empty((0, 0))

    def stream_time(self, monotonic: float) -> float:
        """Where a recent `time.monotonic()` instant falls in the stream; 0 until the first samples."""
        with self._lock:
            return self._timeline.stream_time(monotonic) if self._timeline else 0.0

    def close(self) -> None:
        """The device is released within about a second."""
        self._closed.set()

    def _run(self) -> None:
        choice = self._choice
        while not self._closed.is_set():
            child = None
            try:
                child = Child({"job": "stream", "kind": choice.kind, "name": choice.name, "port": choice.port})
                self._follow(child)
            except EegError as problem:
                self._report(problem.with_traceback(None))
            except Exception:  # noqa: BLE001 - whatever went wrong, this thread is the only way back
                _log.exception("The headset's stream failed")
                self._report(driver_failed(choice.kind))
            if child:
                child.end()
            resume = time.monotonic() + _PAUSES[min(self._failures, len(_PAUSES) - 1)]
            self._failures += 1
            while time.monotonic() < resume and not self._closed.wait(_TICK_SECONDS):
                self._tick()

    def _follow(self, child: Child) -> None:
        """Raises when this connection is no more use."""
        layout, delivered = self._layout, False
        deadline = time.monotonic() + _CONNECT_SECONDS
        while not self._closed.is_set():
            message = child.next(_TICK_SECONDS)
            if isinstance(message, dict):
                layout = self._check(message["electrodes"], message["rate"])
                deadline = time.monotonic() + _FIRST_SAMPLES_SECONDS
            elif message:
                self._add(message, layout, first=not delivered)
                delivered = True
            # A packet may have waited in the pipe, and that is not the device's silence.
            flow = self._tick(message.arrived if isinstance(message, Packet) else None)
            if delivered and flow is not Flow.STARTING:
                self._report(None if flow is Flow.GOOD else self._explain(flow))
                if flow in (Flow.GOOD, Flow.UNSTEADY):  # a new connection would only hide an unsteady one
                    deadline = time.monotonic() + _RESTART_SECONDS
            if time.monotonic() > deadline:
                raise self._explain(flow)

    def _add(self, packet: Packet, layout: _Layout, first: bool) -> None:
        with self._lock:
            if self._timeline is None:
                self._timeline, self._layout = Timeline(len(layout.channels), layout.rate), layout
            elif first:
                self._timeline.reconnect()
            self._timeline.add(replace(packet, samples=packet.samples[layout.rows]))

    def _tick(self, now: float | None = None) -> Flow:
        with self._lock:
            if self._timeline is None:
                return Flow.STARTING
            self._timeline.tick(time.monotonic() if now is None else now)
            return self._timeline.flow

    def _report(self, problem: EegError | None) -> None:
        if problem is None:
            self._link, self._problem, self._failures = Link.STREAMING, None, 0
            return
        if str(problem) != str(self._problem):
            _log.warning("%s", problem)
            self._problem = problem
        if self._link is Link.STREAMING:
            self._link = Link.LOST

    def _explain(self, flow: Flow) -> EegError:
        name = self._choice.name
        if flow is Flow.REPEATING:
            return EegError("{name} sends a flat or repeated signal. Switch it off and on again", name=name)
        if flow is Flow.UNSTEADY:
            return EegError(
                "{name} does not deliver {rate} samples a second. Charge it, bring it closer and check its settings",
                name=name,
                rate=f"{self.rate:g}",
            )
        return EegError("{name} sends nothing. Check that it is on, charged and close to the computer", name=name)

    def _check(self, offered: list[str], rate: float) -> _Layout:
        name, electrodes = self._choice.name, self._choice.electrodes or without_eog(offered)
        rows = [row for row, electrode in enumerate(electrodes) if electrode.strip()]
        channels = tuple(electrodes[row].strip() for row in rows)
        if self.channels and not (
            channel_keys(channels) == channel_keys(self.channels)
            and math.isclose(rate, self.rate, rel_tol=_RATE_TOLERANCE)
        ):
            raise EegError(
                "{name} has come back with other channels or another rate. Restore its settings, or set it up again",
                name=name,
            )
        if len(electrodes) != len(offered) or len(set(channel_keys(channels))) < len(channels):
            raise EegError(
                "The electrodes named do not fit the {count} channels of {name}. Give each channel a name of its own",
                name=name,
                count=len(offered),
            )
        if not (FEWEST_CHANNELS <= len(rows) <= MOST_CHANNELS and LOWEST_RATE <= rate <= HIGHEST_RATE):
            raise EegError(
                "{name} gives {count} channels at {rate} Hz. Set it to between 4 and 32 channels, at 125 to 1000 Hz",
                name=name,
                count=len(rows),
                rate=f"{rate:g}",
            )
        return _Layout(rows, channels, float(rate))
