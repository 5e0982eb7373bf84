"""Runs that select nothing and yield a recording."""

from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Literal

import numpy as np

from bci.journal import RecordingJournal
from bci.recordings import Event, Recording
from input_devices.contract import Method
from input_devices.sources.eeg import Pump
from input_devices.sources.headset import Headset

Target = int | Literal["idle"]


@dataclass(frozen=True)
class Subject:
    """What a recording is of. The default is a quiet baseline."""

    paradigm: str = "rest"
    labels: tuple[str, ...] = ("rest",)
    rows: int = 1
    frequencies: tuple[float, ...] = ()


class Recorder(Method):
    """Records the EEG to a journal, which survives a kill."""

    def __init__(self, headset: Headset, path: Path, worker: Executor, subject: Subject | None = None) -> None:
        source, subject = headset.source, subject or Subject()
        self._headset = headset
        self._path = path
        self._pump: Pump[None] = Pump(worker)
        self._journal: RecordingJournal | None = None
        self._origin = 0.0
        self._events: list[Event] = []
        self._template = Recording(
            name=path.name,
            samples=np.empty((len(source.channels), 0)),
            rate=source.rate,
            channels=source.channels,
            paradigm=subject.paradigm,
            labels=subject.labels,
            rows=subject.rows,
            columns=len(subject.labels) // subject.rows,
            line_frequency=headset.mains_hertz,
            events=(),
            simulated=source.simulated,
            frequencies=subject.frequencies,
        )
        self.trial = 0

    @property
    def finished(self) -> bool:
        """A baseline goes on until it is finished from outside."""
        return False

    def tick(self, now: float) -> int | None:
        self._pump.turn(now, partial(self._next_job, now))
        return None

    def finish(self) -> Recording:
        """On the worker."""
        return self._open_journal().finish()

    def discard(self) -> None:
        """On the worker."""
        self._open_journal().discard()

    def _open_journal(self) -> RecordingJournal:
        if self._journal is None:
            self._journal, self._origin = RecordingJournal(self._path, self._template), self._headset.position
        return self._journal

    def _next_job(self, now: float) -> Callable[[], None]:
        events, self._events = self._events, []

        def record() -> None:
            journal = self._open_journal()
            journal.add_samples(self._headset.read(now))
            for event in events:
                journal.add_event(replace(event, onset=event.onset - self._origin))

        return record


@dataclass(frozen=True)
class Periods:
    """Each target is announced for `cue` seconds, held for `effort`, and followed by `rest`."""

    subject: Subject
    targets: tuple[Target, ...]
    cue: float
    effort: float
    rest: float

    @property
    def seconds(self) -> float:
        return len(self.targets) * (self.cue + self.effort + self.rest)


class CuedPeriods(Recorder):
    """One event for each period of effort: looking at a patch, imagining a movement, clenching the jaw."""

    def __init__(self, headset: Headset, path: Path, worker: Executor, periods: Periods) -> None:
        super().__init__(headset, path, worker, periods.subject)
        self.periods = periods
        self.phase: Literal["cue", "effort", "rest"] = "cue"
        self._since: float | None = None

    @property
    def finished(self) -> bool:
        return self.trial == len(self.periods.targets)

    @property
    def target(self) -> Target | None:
        """None between trials."""
        return None if self.finished or self.phase == "rest" else self.periods.targets[self.trial]

    @property
    def effort(self) -> int | None:
        """What the person should be doing at this moment."""
        return self.target if self.phase == "effort" and isinstance(self.target, int) else None

    def tick(self, now: float) -> int | None:
        super().tick(now)
        if self._since is None:
            self._since = now
        if self.finished or now - self._since < getattr(self.periods, self.phase):
            return None
        self._since = now
        if self.phase == "cue":
            self.phase, onset = "effort", self._headset.source.flashed(frozenset(), now)
            self._events.append(Event(onset, self.periods.effort, self.trial, (), self.target))
        elif self.phase == "effort":
            self.phase = "rest"
        else:
            self.phase, self.trial = "cue", self.trial + 1
        return None
