"""False and wanted wakes on real EEG, through the real decoder. Run with `python -m tests.benchmarks.standby`.

Two of async7's seven keys stand for wake and alarm, and the other five for blanks. Only flashing counts as time.
"""

import copy
import itertools
import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from bci.erp.decoder import Decision, Model
from bci.erp.posterior import STANDBY_CAUTION
from bci.erp.training import train
from bci.recordings import Recording, read_recording
from bci.signals import Samples
from tests.support.shared_data import SHARED

SUBJECTS = "ACEI"
KEYS = 7
WAKE, ALARM = 0, 1
STANDBY_HOURS, AWAKE_HOURS = 20, 4
LEAD_SECONDS, TAIL_SECONDS = 1.0, 1.0  # each trial was published with this much EEG around its flashes
GIVE_UP_SECONDS, WANTED_SECONDS = 60, 30


@dataclass(frozen=True)
class Trial:
    samples: Samples
    onsets: list[float]
    keys: list[int]
    target: int | str | None

    @property
    def seconds(self) -> float:
        return (self.onsets[-1] - self.onsets[0]) * len(self.onsets) / (len(self.onsets) - 1)


def subject(name: str) -> tuple[Model, list[Trial]]:
    """A model of the first run, and the trials of the others."""
    first, *runs = map(read_recording, sorted((SHARED / "data/p300/async7").glob(f"{name}_*_eeg.edf")))
    return train([first]), [trial for run in runs for trial in trials_of(run)]


def trials_of(run: Recording) -> Iterator[Trial]:
    for events in run.trials():
        start = max(0, round((events[0].onset - LEAD_SECONDS) * run.rate))
        samples = run.samples[:, start : round((events[-1].onset + TAIL_SECONDS) * run.rate)]
        onsets = [event.onset - start / run.rate for event in events]
        yield Trial(samples, onsets, [event.items[0] for event in events], events[0].target)


class Page:
    """Trials joined end to end. The evidence starts afresh only after a selection."""

    def __init__(self, model: Model, cells: int, caution: float) -> None:
        self._decoder = model.decoder(model.montage.channels, model.montage.rate)
        self._rate, self._cells, self._caution = model.montage.rate, cells, caution
        self._fed = 0
        self._decoder.begin(cells, caution=caution, self_paced=True)

    def play(self, trial: Trial, cells: Sequence[int | None]) -> Decision | None:
        """The decision is timed from the trial's first flash."""
        start = self._fed / self._rate
        for onset, cell in zip(trial.onsets, cells, strict=True):
            self._decoder.flash(start + onset, [] if cell is None else [cell])
        decision = self._decoder.feed(trial.samples)
        self._fed += trial.samples.shape[1]
        if decision is None:
            return None
        self._decoder.begin(self._cells, caution=self._caution, self_paced=True)
        return Decision(decision.selected, decision.at - start - trial.onsets[0])

    def rest(self, trials: list[Trial], hours: float, order: random.Random) -> int:
        """How many selections this much rest gives, with the trials and each sequence's order redrawn."""
        idle = [trial for trial in trials if trial.target == "idle"]
        left, false = hours * 3600, 0
        for trial in itertools.chain.from_iterable(order.sample(idle, len(idle)) for _ in itertools.count()):
            if left <= 0:
                break
            keys = [key for _ in range(0, len(trial.keys), KEYS) for key in order.sample(range(KEYS), KEYS)]
            decision = self.play(trial, [key if key < self._cells else None for key in keys[: len(trial.keys)]])
            false += decision is not None
            left -= min(decision.at, trial.seconds) if decision else trial.seconds
        return false

    def wake(self, trials: list[Trial], order: random.Random) -> float:
        """Seconds until the wake cell is selected, with each trial's target standing for it. Infinite if it is not."""
        spent = 0.0
        for trial in trials:
            cells = {trial.target: WAKE, order.choice([key for key in range(KEYS) if key != trial.target]): ALARM}
            if decision := self.play(trial, [cells.get(key) for key in trial.keys]):
                return spent + decision.at if decision.selected == WAKE else np.inf
            if (spent := spent + trial.seconds) > GIVE_UP_SECONDS:
                break
        return np.inf


def standby(model: Model, trials: list[Trial], hours: float) -> tuple[int, list[float]]:
    """The false selections in these hours of rest, then the time of a wake that starts with each attended trial."""
    page, order = Page(model, 2, STANDBY_CAUTION), random.Random(0)
    false = page.rest(trials, hours, order)
    attended, waits = [trial for trial in trials if trial.target != "idle"], []
    for first in range(len(attended)):
        false += page.rest(trials, 1e-3, order)  # one more trial, so that each wake starts from other evidence
        waits.append(copy.deepcopy(page).wake(attended[first:] + attended[:first], order))
    return false, waits


def describe(false: int, waits: list[float], hours: float) -> str:
    return (
        f"{false} false in {hours:g} h; {sum(wait < WANTED_SECONDS for wait in waits)} of {len(waits)} wakes under "
        f"{WANTED_SECONDS} s (median {np.median(waits):.1f} s, longest {max(waits):.1f} s)"
    )


def main() -> None:
    all_false, all_waits, awake, distinct = 0, [], 0, 0.0
    for name in SUBJECTS:
        model, trials = subject(name)
        false, waits = standby(model, trials, STANDBY_HOURS / len(SUBJECTS))
        print(f"{name}: {describe(false, waits, STANDBY_HOURS / len(SUBJECTS))}", flush=True)
        all_false, all_waits = all_false + false, all_waits + waits
        awake += Page(model, KEYS, caution=1.0).rest(trials, AWAKE_HOURS / len(SUBJECTS), random.Random(0))
        distinct += sum(trial.seconds for trial in trials if trial.target == "idle")
    print(f"Standby: {describe(all_false, all_waits, STANDBY_HOURS)}")
    print(f"Awake, all {KEYS} keys: {awake} false in {AWAKE_HOURS} h")
    print(f"All of this rests on {distinct / 60:.0f} minutes of distinct EEG at rest")


if __name__ == "__main__":
    main()
