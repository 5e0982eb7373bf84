"""A cued P300 run that selects nothing and yields a recording."""

import random
import string
from concurrent.futures import Executor
from functools import partial

import numpy as np

from bci.recordings import Event, Recording
from input_devices.contract import Highlight, Look, Method
from input_devices.methods.flasher import Flasher, FlashTiming, row_column_groups
from input_devices.sources.eeg import EegSource, Pump, Samples

SIDE = 6
LABELS = tuple(string.ascii_uppercase + string.digits)
TRIALS = 8
SEQUENCES = 5
CUE_SECONDS = 2.5
# The cue goes out before the flashing starts, so that the response to it does not mix with the first flash's.
QUIET_SECONDS = 0.7


class CalibrationRun(Method):
    """Flashes a matrix of `LABELS`, whose cells are numbered row by row from 0."""

    def __init__(self, source: EegSource, timing: FlashTiming, worker: Executor, chance: random.Random) -> None:
        self._source = source
        self._timing = timing
        self._flasher = Flasher(timing, chance)
        self._pump: Pump[Samples] = Pump(worker)
        self._targets = _spread_targets(chance)
        self._chunks: list[Samples] = []
        self._events: list[Event] = []
        self._cue_until: float | None = None
        self._started = False
        self.trial = 0

    @property
    def target(self) -> int:
        return self._targets[min(self.trial, TRIALS - 1)]

    @property
    def finished(self) -> bool:
        return self.trial == TRIALS

    def tick(self, now: float) -> int | None:
        if self.finished:
            return None
        chunk = self._pump.turn(now, lambda: partial(self._source.read, now))
        if chunk is not None:
            self._chunks.append(chunk)
        if not self._started:
            self._started = True
            self._begin_trial(now)
        elif self._flasher.finished(now):
            self.trial += 1
            if not self.finished:
                self._begin_trial(now)
        if self._cue_until is not None and now >= self._cue_until:
            self._cue_until = None
        self._flasher.tick(now)
        return None

    @property
    def highlight(self) -> Highlight | None:
        return self._flasher.lit if self._cue_until is None else Highlight(Look.CUE, frozenset({self.target}))

    def appeared(self, highlight: Highlight, now: float) -> None:
        if self._flasher.appeared(highlight, now):
            onset = self._source.flashed(highlight.cells, now)
            items = tuple(sorted(highlight.cells))
            self._events.append(Event(onset, self._timing.duration, self.trial, items, self.target))

    def recording(self, name: str, line_frequency: int) -> Recording:
        return Recording(
            name=name,
            samples=np.concatenate(self._chunks, axis=1),
            rate=self._source.rate,
            channels=self._source.channels,
            paradigm="p300",
            labels=LABELS,
            rows=SIDE,
            columns=SIDE,
            line_frequency=line_frequency,
            events=tuple(self._events),
            simulated=self._source.simulated,
        )

    def _begin_trial(self, now: float) -> None:
        self._cue_until = now + CUE_SECONDS
        groups = row_column_groups({cell: divmod(cell, SIDE) for cell in range(len(LABELS))})
        self._flasher.start(groups, SEQUENCES, self._cue_until + QUIET_SECONDS)


def _spread_targets(chance: random.Random) -> list[int]:
    """Every row and every column is cued once before any is cued again."""
    targets: list[int] = []
    while len(targets) < TRIALS:
        rows, columns = chance.sample(range(SIDE), SIDE), chance.sample(range(SIDE), SIDE)
        targets += [row * SIDE + column for row, column in zip(rows, columns, strict=True)]
    return targets[:TRIALS]
