"""A person's model of imagined movements, at work on a stream."""

from collections import deque
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from bci.commands import Feedback
from bci.erp.decoder import Decision
from bci.errors import EegError
from bci.motor.classifier import Classifier
from bci.motor.drift import Drift
from bci.motor.evidence import MOST_WINDOWS, REACTION_SECONDS, Evidence
from bci.motor.examples import REST
from bci.motor.movements import PARADIGM, label_keys
from bci.motor.muscle import MuscleWatch
from bci.motor.tangent import TangentSpace
from bci.motor.windows import Cap, Window, WindowStream
from bci.recordings import Recording
from bci.signals import Floats, Samples

CONFIDENT = 0.95
# Later in a trial than this, the person is probably at rest.
BUSY_SECONDS = 6.0


@dataclass(frozen=True, eq=False)
class Model:
    """Only the `commands` are ever decided on. A window further than `strangest` from rest is an artefact.

    What a decoder learns stays in the classifier, for the next decoder.
    """

    paradigm: ClassVar[str] = PARADIGM
    labels: tuple[str, ...]
    commands: tuple[int, ...]
    cap: Cap
    space: TangentSpace
    usual_fast: Floats
    classifier: Classifier
    over_rest: Floats
    strangest: float

    def decoder(self, channels: Sequence[str], rate: float, source: str = "EEG") -> "ImageryDecoder":
        return ImageryDecoder(self, WindowStream(self.cap, channels, rate, source))

    def places_in(self, recording: Recording) -> list[int | None]:
        """Which of the recording's labels each command is, going by its name."""
        offered = label_keys(recording.labels)
        places = [
            offered.index(key) if kind in self.commands and key in offered else None
            for kind, key in enumerate(label_keys(self.labels))
        ]
        if all(place is None for place in places):
            raise EegError("{file} offers none of the commands of the calibration", file=recording.name)
        return places

    def with_caution(self, caution: float) -> "Model":
        """One that always needs so many times the odds against rest."""
        return replace(self, over_rest=self.over_rest + np.log(caution))


class ImageryDecoder:
    """A `CommandDecoder`."""

    def __init__(self, model: Model, stream: WindowStream) -> None:
        self._model = model
        self._stream = stream
        self._muscle = MuscleWatch(model.usual_fast)
        self._drift = Drift(model.classifier, model.commands)
        self._tense = self._learn = False
        self._evidence: Evidence | None = None
        self._vectors: deque[Floats] = deque(maxlen=MOST_WINDOWS)
        self._onset = -np.inf

    def begin(self, caution: float = 1.0, learn: bool = False) -> None:
        self._evidence = Evidence(self._model.commands, self._model.over_rest, caution)
        self._onset, self._learn = self._stream.position, learn
        self._vectors.clear()

    def cancel(self) -> None:
        self._evidence = None

    def exclude(self, channels: Collection[str]) -> None:
        self._stream.exclude(channels)

    def feedback(self) -> Feedback:
        levels = np.zeros(len(self._model.labels)) if self._evidence is None else self._evidence.levels
        return Feedback(tuple(levels.tolist()), self._tense)

    def feed(self, samples: Samples) -> Decision | None:
        decision = None
        for window in self._stream.feed(samples):
            vector = self._read(window)
            if self._evidence is not None and window.start >= self._onset + REACTION_SECONDS - 1e-6:
                decision = self._weigh(self._evidence, vector, window.end)
        return decision

    def _read(self, window: Window) -> Floats | None:
        model, working = self._model, self._stream.working
        self._tense = self._muscle.tense(window, working)
        vector = None if self._tense else model.space.vector(window.covariances, working)
        if vector is None:
            return None
        levelled = self._drift.removed_from(vector)
        # Strange windows are followed too: on another day, all of them may be strange at first.
        self._drift.follow(levelled, may_be_effort=window.end - self._onset < BUSY_SECONDS)
        return levelled if np.linalg.norm(levelled - model.classifier.means[REST]) <= model.strangest else None

    def _weigh(self, evidence: Evidence, vector: Floats | None, at: float) -> Decision | None:
        classifier = self._model.classifier
        if vector is None:
            self._vectors.clear()
        else:
            self._vectors.append(vector)
        selected = evidence.add(None if vector is None else self._drift.certainty * classifier.scores(vector))
        if selected is None:
            return None
        self._evidence = None
        if self._learn and evidence.confidence >= CONFIDENT and self._stream.working.all():
            classifier.learn(selected, np.mean(self._vectors, axis=0))
        return Decision(selected, at, evidence.confidence)
