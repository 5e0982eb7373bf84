"""Keeps a model in step with the person, by learning from their own selections and undoing what made it worse."""

import math
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Literal

import numpy as np

from bci.erp.decoder import Model
from bci.erp.self_calibration_checks import Weighed
from bci.erp.self_calibration_memory import Memory
from bci.erp.training import train
from bci.recordings import Recording

CONFIDENT = 0.95
TRIALS_BETWEEN_TRAININGS = 3
GENERATIONS = 4
LEAD_IN_SECONDS, LONGEST_SECONDS, RESPONSE_SECONDS = 3.0, 30.0, 1.0
BY_CHANCE = 0.02  # how seldom an item must stand out by luck, to count as attended without a confident selection
UNSETTLED_WATCHED, UNSETTLED_ATTENDED = 4, 2
SELECTIONS_WATCHED, TOO_MANY_UNDONE = 8, 4
FEWEST_COMPARED, MOST_COMPARED = 5, 12
CLEARLY_WORSE = 3.0  # standard errors


@dataclass(frozen=True)
class _Generation:
    """A model, and the number of the latest trial that it was trained on."""

    model: Model
    latest: int


class SelfCalibration:
    """For one background thread. Every method returns whether `model` has changed.

    A trial is a short recording of one attempt. One that cannot be learned from is passed over, never an error.
    """

    def __init__(self, calibration: Sequence[Recording], folder: Path | None = None) -> None:
        self._calibration = list(calibration)
        self._memory = Memory(calibration, folder)
        first = self._trained() if self._memory.numbers() else self._supervised
        self._generations = deque([first], maxlen=GENERATIONS)
        self._undone: deque[bool] = deque(maxlen=SELECTIONS_WATCHED)
        self._stood_out: deque[bool] = deque(maxlen=UNSETTLED_WATCHED)
        self._shortfalls: deque[list[float]] = deque(maxlen=MOST_COMPARED)  # a trial's loss beyond each rival's
        self._fresh = 0

    @property
    def model(self) -> Model:
        return self._generations[-1].model

    def recordings(self) -> list[Recording]:
        """What the next model will be trained on."""
        return self._memory.recordings()

    def learn(self, trial: Recording, confidence: float) -> bool:
        """A selection that was not undone; the events' target is the selected item."""
        self._undone.append(False)
        target = trial.events[-1].target if trial.events else None
        if not isinstance(target, int) or (weighed := self._weigh(_labelled(trial, target))) is None:
            return False
        if not confidence >= CONFIDENT:
            item, chance = weighed.standing_out()
            if item != target or chance > BY_CHANCE:
                return False
        attended = weighed.since_attending(target)
        return attended is not None and (self._roll_back_if_worse(attended, target) or self._keep(attended.trial))

    def learn_rest(self, trial: Recording) -> bool:
        """Flashes that nobody attended to. If an item stands out, the person may have been trying after all."""
        weighed = self._weigh(_labelled(trial, "idle"))
        return weighed is not None and weighed.standing_out()[1] > BY_CHANCE and self._keep(weighed.trial)

    def learn_unsettled(self, trial: Recording) -> bool:
        """Flashes that ended in no selection, whether or not anyone attended. Targets are ignored.

        This is the way back from a drift that has stopped all selections: items that keep standing out are learned.
        """
        if (weighed := self._weigh(_labelled(trial, None))) is None:
            return False
        item, chance = weighed.standing_out()
        self._stood_out.append(chance <= BY_CHANCE)
        if not self._stood_out[-1] or sum(self._stood_out) < UNSETTLED_ATTENDED:
            return False
        return self._roll_back_if_worse(weighed, item) or self._keep(_labelled(weighed.trial, item))

    def note_undone(self) -> bool:
        self._undone.append(True)
        learned = [number for number in self._memory.numbers() if number <= self._generations[-1].latest]
        if sum(self._undone) < TOO_MANY_UNDONE or not learned:
            return False
        if len(self._generations) > 1:
            self._return_to(self._generations[0])
        else:  # the trouble is older than any model still at hand
            self._memory.forget_after(learned[len(learned) // 2] - 1)
            self._return_to(self._trained())
        return True

    @cached_property
    def _supervised(self) -> _Generation:
        return _Generation(train(self._calibration), 0)

    def _trained(self) -> _Generation:
        return _Generation(train(self._memory.recordings()), self._memory.latest)

    def _weigh(self, trial: Recording) -> Weighed | None:
        """The trial's flashes that the model can read, if there are any."""
        flashes = [event for event in trial.events if event.items and 0 <= event.onset < trial.seconds]
        trial = replace(trial, events=tuple(sorted(flashes, key=lambda event: event.onset)))
        if not self._memory.fits(trial):
            return None
        weighed = Weighed.by(self.model, _excerpt(trial))
        read = np.flatnonzero(weighed.evidence)
        events = tuple(weighed.trial.events[index] for index in read)
        return Weighed(replace(weighed.trial, events=events), weighed.evidence[read]) if events else None

    def _keep(self, trial: Recording) -> bool:
        self._memory.add(_excerpt(trial))
        self._fresh += 1
        if self._fresh < TRIALS_BETWEEN_TRAININGS:
            return False
        self._fresh = 0
        self._generations.append(self._trained())
        return True

    def _roll_back_if_worse(self, weighed: Weighed, target: int) -> bool:
        """No model has trained on this trial, and the one in use chose it: if others still read it better, they are."""
        rivals, loss = (self._generations[0], self._supervised), weighed.loss(target)
        self._shortfalls.append([loss - Weighed.by(rival.model, weighed.trial).loss(target) for rival in rivals])
        if len(self._shortfalls) < FEWEST_COMPARED:
            return False
        shortfalls = np.array(self._shortfalls)
        errors = shortfalls.std(axis=0, ddof=1) / math.sqrt(len(shortfalls))
        for rival, shortfall, error in zip(rivals, shortfalls.mean(axis=0), errors, strict=True):
            if shortfall > CLEARLY_WORSE * error + 1e-6 and rival.model is not self.model:
                self._return_to(rival)
                return True
        return False

    def _return_to(self, generation: _Generation) -> None:
        self._memory.forget_after(generation.latest)
        self._generations = deque([generation], maxlen=GENERATIONS)
        self._undone.clear()
        self._shortfalls.clear()
        self._fresh = 0


def _excerpt(trial: Recording) -> Recording:
    """A copy of just the EEG that its events need, and of at most their last 30 s. They must be in order of time."""
    last = trial.events[-1].onset
    events = [event for event in trial.events if event.onset >= last - LONGEST_SECONDS]
    start = max(0, math.floor((events[0].onset - LEAD_IN_SECONDS) * trial.rate))
    samples = trial.samples[:, start : math.ceil((last + RESPONSE_SECONDS) * trial.rate)].astype(np.float32)
    shifted = tuple(replace(event, onset=event.onset - start / trial.rate) for event in events)
    return replace(trial, samples=samples, events=shifted)


def _labelled(trial: Recording, target: int | Literal["idle"] | None) -> Recording:
    return replace(trial, events=tuple(replace(event, target=target, trial=0) for event in trial.events))
