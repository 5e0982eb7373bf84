"""Plays a recording to a decoder as a headset would: chunk by chunk, with the flashes but never the targets."""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, replace

from bci.erp.decoder import Decision, Model
from bci.erp.examples import check_paradigm
from bci.erp.self_calibration import SelfCalibration
from bci.erp.training import train
from bci.errors import EegError
from bci.recordings import Event, Recording
from bci.signals import samples_until

LONGEST_CHUNK_SECONDS = 1.0  # well inside the time for which a decoder accepts a late flash


@dataclass(frozen=True)
class Answer:
    """`seconds` runs from the trial's first onset to the last sample used. An abstention selects None."""

    trial: int
    selected: int | None
    seconds: float


class Adaptation:
    """Self-calibration without targets: it cannot tell which trials were idle, and no selection is ever undone."""

    def __init__(self, calibration: Sequence[Recording], method: str = "default") -> None:
        self._learner = SelfCalibration(calibration)
        self._method = method
        self.model = self._latest_model()

    def learn(self, trial: Recording, decision: Decision | None) -> bool:
        """Whether `model` has changed."""
        selected = decision.selected if decision else None
        trial = replace(trial, events=tuple(replace(event, target=selected) for event in trial.events))
        changed = self._learner.learn(trial, decision.confidence) if decision else self._learner.learn_unsettled(trial)
        if changed:
            self.model = self._latest_model()
        return changed

    def _latest_model(self) -> Model:
        """The default method always vets the trials; another is trained on those that it kept."""
        return self._learner.model if self._method == "default" else train(self._learner.recordings(), self._method)


class Replay:
    def __init__(self, model: Model, recording: Recording, adaptation: Adaptation | None = None) -> None:
        check_paradigm(recording, model.paradigm)
        self._decoder = model.decoder(recording.channels, recording.rate, recording.name)
        if not any(event.items for event in recording.events):
            raise EegError("{file} has no flashes to replay", file=recording.name)
        self._recording = recording
        self._adaptation = adaptation
        self._trials = deque(recording.trials())
        self._fed = 0
        self._begin_trial()

    @property
    def finished(self) -> bool:
        """Whether every trial has had its answer."""
        return not self._trials

    def advance(self, seconds: float) -> list[Answer]:
        """Feed the EEG up to this time in the recording, and return the trials that it settled."""
        recording = self._recording
        until = samples_until(min(seconds, recording.seconds), recording.rate)
        longest = round(LONGEST_CHUNK_SECONDS * recording.rate)
        answers = []
        while self._trials:
            stop = max(self._fed, min(until, self._trial_end, self._fed + longest))
            decision = self._decoder.feed(recording.samples[:, self._fed : stop])
            self._fed = stop
            if decision:
                answers.append(self._settle(decision, decision.at))
            elif stop >= self._trial_end:
                answers.append(self._settle(None, self._trial_end / recording.rate))
            elif stop >= until:
                break
        return answers

    def _settle(self, decision: Decision | None, at: float) -> Answer:
        events = self._trials.popleft()
        if self._adaptation and self._adaptation.learn(self._as_lived(events, at), decision):
            self._decoder.use(self._adaptation.model)
        if self._trials:
            self._begin_trial()
        return Answer(events[0].trial, decision.selected if decision else None, max(0.0, at - events[0].onset))

    def _as_lived(self, events: list[Event], answered_at: float) -> Recording:
        """In live use the flashing stops at the answer. The responses still under way are learned from too."""
        shown = tuple(event for event in events if event.onset < answered_at)
        end = self._decoder.evidence_complete_at(answered_at) + 1 / self._recording.rate
        if self._trials:  # the next answer must not rest on EEG that comes after it
            end = min(end, max(answered_at, self._trials[0][0].onset))
        samples = self._recording.samples[:, : samples_until(end, self._recording.rate)]
        return replace(self._recording, samples=samples, events=shown)

    def _begin_trial(self) -> None:
        """A trial begins once the last is settled. If its flashes have started by then, they are told late."""
        events = self._trials[0]
        self._decoder.begin(len(self._recording.labels), self_paced=True)
        for event in events:
            self._decoder.flash(event.onset, event.items)
        end = min(self._decoder.evidence_complete_at(events[-1].onset), self._recording.seconds)
        self._trial_end = samples_until(end, self._recording.rate)
