"""Cued runs of flashes, and a short cued test. Their cells are numbered row by row from 0."""

import random
import string
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from pathlib import Path

from bci.recordings import Event
from input_devices.contract import Box, Choice, Highlight, Look, Method, Offer
from input_devices.methods.flasher import Flasher, FlashStyle
from input_devices.methods.flashing import Flashing
from input_devices.methods.recorder import Recorder, Subject
from input_devices.sources.headset import Headset

CUE_SECONDS = 2.5
# The cue goes out before the flashing starts, so that the response to it does not mix with the first flash's.
QUIET_SECONDS = 0.7
TEST_SECONDS = 30.0


@dataclass(frozen=True)
class RunPlan:
    """Without `attended` there are no cues, and the person is asked to ignore the flashes."""

    side: int
    trials: int
    sequences: int
    attended: bool = True

    @property
    def labels(self) -> tuple[str, ...]:
        return tuple(string.ascii_uppercase + string.digits)[: self.side**2]

    @property
    def choices(self) -> tuple[Choice, ...]:
        size = 1 / self.side
        places = (divmod(cell, self.side) for cell in range(self.side**2))
        return tuple(
            Choice(row * self.side + col, row, col, Box(col * size, row * size, size, size)) for row, col in places
        )

    def targets(self, chance: random.Random) -> list[int]:
        """Every row and every column is cued once before any is cued again."""
        targets: list[int] = []
        while len(targets) < self.trials:
            rows, columns = (chance.sample(range(self.side), self.side) for _ in range(2))
            targets += [row * self.side + column for row, column in zip(rows, columns, strict=True)]
        return targets[: self.trials]


class CuedRun(Recorder):
    def __init__(
        self, headset: Headset, path: Path, worker: Executor, plan: RunPlan, style: FlashStyle, chance: random.Random
    ) -> None:
        super().__init__(headset, path, worker, Subject(style.paradigm, plan.labels, plan.side))
        self._plan = plan
        # The adaptive pattern needs a model, which does not exist yet; the checkerboard looks most like it.
        self._style = replace(style, pattern="checkerboard") if style.pattern == "adaptive" else style
        self._flasher = Flasher(self._style, headset.source, chance)
        self._targets = plan.targets(chance)
        self._cue_until: float | None = None
        self._started = False

    @property
    def target(self) -> int | None:
        return self._targets[self.trial] if self._plan.attended and not self.finished else None

    @property
    def finished(self) -> bool:
        return self.trial == self._plan.trials

    def tick(self, now: float) -> int | None:
        super().tick(now)
        if not self._started or (not self.finished and self._flasher.finished(now)):
            self.trial += self._started
            self._started, self._cue_until = True, now + CUE_SECONDS
            choices = () if self.finished else self._plan.choices
            self._flasher.start(choices, self._cue_until + QUIET_SECONDS, self._plan.sequences)
        if self._cue_until is not None and now >= self._cue_until:
            self._cue_until = None
        if flash := self._flasher.tick(now):
            target = self.target
            self._events.append(
                Event(flash.onset, self._style.duration, self.trial, flash.items, "idle" if target is None else target)
            )
        return None

    @property
    def highlight(self) -> Highlight | None:
        if self._cue_until is not None and self.target is not None:
            return self._flasher.show(frozenset({self.target}), Look.CUE)
        return self._flasher.highlight

    def appeared(self, highlight: Highlight, now: float) -> None:
        self._flasher.appeared(highlight, now)


class CuedTest(Method):
    """The real selection, on cued letters. `flashing` should pause long enough for the cue."""

    def __init__(self, flashing: Flashing, plan: RunPlan, chance: random.Random) -> None:
        self._flashing = flashing
        self._offer = Offer(plan.choices)
        self._targets = plan.targets(chance)
        self._started_at: float | None = None
        self._cueing = True
        self.trial = self.right = self.wrong = 0

    @property
    def target(self) -> int | None:
        return None if self.finished else self._targets[self.trial]

    @property
    def finished(self) -> bool:
        return self.trial == len(self._targets)

    def tick(self, now: float) -> int | None:
        if self.finished:
            return None
        if self._started_at is None:
            self._started_at = now
            self._flashing.offer(self._offer, now)
        self._cueing = now < self._started_at + CUE_SECONDS
        selected = self._flashing.tick(now)
        if selected is not None or now > self._started_at + TEST_SECONDS:
            self.right += selected == self.target
            self.wrong += selected not in (None, self.target)
            self.trial, self._started_at = self.trial + 1, None
        return None

    @property
    def highlight(self) -> Highlight | None:
        cue = self.target if self._cueing else None
        return self._flashing.highlight if cue is None else self._flashing.cue(cue)

    def appeared(self, highlight: Highlight, now: float) -> None:
        self._flashing.appeared(highlight, now)
