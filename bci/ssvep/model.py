"""A person's responses to the patches, and the decoder that runs on them."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from bci.commands import Feedback
from bci.erp.decoder import Decision
from bci.erp.epochs import Montage
from bci.errors import EegError
from bci.recordings import Recording
from bci.signals import Samples, channel_keys
from bci.ssvep.evidence import Evidence
from bci.ssvep.responses import Responses
from bci.ssvep.tones import Tones, ToneStream

# As far as 8.57 lies from 60/7, or 15 from 59.94/4.
SAME_HERTZ = 0.02


@dataclass(frozen=True, eq=False)
class SsvepModel:
    labels: tuple[str, ...]
    montage: Montage
    tones: Tones
    responses: Responses
    paradigm: str = "ssvep"

    def decoder(self, channels: Sequence[str], rate: float, source: str = "EEG") -> "SsvepDecoder":
        tones = Tones(self.tones.frequencies, rate, self.tones.mains)
        return SsvepDecoder(self, tones, self.montage.rows_in(source, channels, rate))

    def places_in(self, recording: Recording) -> list[int | None]:
        """Which of the recording's labels each patch is, going by its frequency."""
        patches = patches_of(recording, self.tones.frequencies)
        return [patches.index(patch) if patch in patches else None for patch in range(len(self.labels))]


def patches_of(recording: Recording, frequencies: Sequence[float]) -> list[int]:
    """Which of these frequencies each of the recording's labels has."""
    distances = np.abs(np.subtract.outer(recording.frequencies, frequencies))
    if (distances.min(axis=1) > SAME_HERTZ).any():
        raise EegError(
            "{file} flickers at {found} Hz, but the calibration at {expected} Hz",
            file=recording.name,
            found=", ".join(f"{hertz:g}" for hertz in recording.frequencies),
            expected=", ".join(f"{hertz:g}" for hertz in frequencies),
        )
    return [int(patch) for patch in distances.argmin(axis=1)]


class SsvepDecoder:
    """A `CommandDecoder`. It does not learn in use."""

    def __init__(self, model: SsvepModel, tones: Tones, rows: list[int]) -> None:
        self._model = model
        self._rows = rows
        self._stream = ToneStream(tones, len(rows))
        self._excluded = np.zeros(len(rows), dtype=bool)
        self._evidence: Evidence | None = None

    def feed(self, samples: Samples) -> Decision | None:
        for block, at in self._stream.feed(samples[self._rows]):
            evidence = self._evidence
            if evidence is not None and (patch := evidence.add(np.where(self._excluded, np.nan, block))) is not None:
                self.cancel()
                return Decision(patch, at, evidence.confidence)
        return None

    def begin(self, caution: float = 1.0, learn: bool = False) -> None:
        self._stream.begin()
        self._evidence = Evidence(self._model.tones, self._model.responses, caution)

    def cancel(self) -> None:
        self._stream.end()
        self._evidence = None

    def feedback(self) -> Feedback:
        return Feedback() if self._evidence is None else Feedback(tuple(self._evidence.levels.tolist()))

    def exclude(self, channels: Collection[str]) -> None:
        faulty = channel_keys(list(channels))
        self._excluded = np.array([key in faulty for key in channel_keys(self._model.montage.channels)])
