"""The switches of a `rest` recording as commands, for `stillvoice replay`."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from bci.commands import Feedback
from bci.erp.decoder import Decision
from bci.errors import EegError
from bci.recordings import Recording
from bci.signals import Samples
from bci.switches.calibration import Calibration, calibrate
from bci.switches.detector import Detector, Reading
from bci.switches.kinds import GESTURES, LATE_SECONDS, TIMINGS, gesture_named

_LEVEL_PER_TENFOLD_CAUTION = 0.2


@dataclass(frozen=True)
class SwitchModel:
    """There is a calibration for each label. One that is not usable never presses."""

    labels: tuple[str, ...]
    calibrations: tuple[Calibration, ...]
    paradigm: str = "rest"

    def decoder(self, channels: Sequence[str], rate: float, source: str = "EEG") -> "SwitchDecoder":
        detectors = [Detector(calibration.switch, channels, rate, source) for calibration in self.calibrations]
        return SwitchDecoder(detectors, [calibration.usable for calibration in self.calibrations], rate)

    def places_in(self, recording: Recording) -> list[int | None]:
        """Which of the recording's labels each usable switch is, going by the gesture that it names."""
        offered = [gesture_named(label) for label in recording.labels]
        return [
            offered.index(one.switch.gesture) if one.usable and one.switch.gesture in offered else None
            for one in self.calibrations
        ]


def train(recordings: Sequence[Recording]) -> SwitchModel:
    cued = [one.labels[event.target] for one in recordings for event in one.events if isinstance(event.target, int)]
    labels = {gesture: label for label in reversed(cued) if (gesture := gesture_named(label)) is not None}
    if not labels:
        raise EegError(
            "{file} has no cued period of a switch. Its labels must name one of: {known}",
            file=recordings[0].name,
            known=", ".join(GESTURES),
        )
    gestures = [gesture for gesture in GESTURES if gesture in labels]
    return SwitchModel(
        tuple(labels[gesture] for gesture in gestures), tuple(calibrate(gesture, recordings) for gesture in gestures)
    )


class SwitchDecoder:
    """The first press of a trial decides it."""

    def __init__(self, detectors: Sequence[Detector], usable: Sequence[bool], rate: float) -> None:
        self._detectors, self._usable, self._rate = detectors, usable, rate
        self._fed = 0
        self._began_at: float | None = None
        self._least_level = 0.0
        self._levels = [0.0] * len(detectors)

    def feed(self, samples: Samples) -> Decision | None:
        self._fed += samples.shape[1]
        decisions = []
        for place, detector in enumerate(self._detectors):
            for reading in detector.feed(samples) if self._usable[place] else ():
                self._levels[place] = min(1.0, max(0.0, reading.level))
                if self._decides(detector, reading):
                    decisions.append(Decision(place, reading.at))
        if decisions:
            self.cancel()
        return min(decisions, key=lambda decision: decision.at, default=None)

    def begin(self, caution: float = 1.0, learn: bool = False) -> None:
        self._began_at = self._fed / self._rate
        self._least_level = 1 + _LEVEL_PER_TENFOLD_CAUTION * math.log10(caution)
        for detector in self._detectors:
            detector.forget_blinks()

    def cancel(self) -> None:
        self._began_at = None

    def feedback(self) -> Feedback:
        return Feedback(tuple(self._levels))

    def exclude(self, channels: Collection[str]) -> None:
        for detector in self._detectors:
            detector.exclude(channels)

    def _decides(self, detector: Detector, reading: Reading) -> bool:
        if self._began_at is None or reading.down_at is None or reading.level < self._least_level:
            return False
        timing = TIMINGS[detector.switch.gesture]
        if reading.pressed and reading.down_at >= self._began_at:
            return True
        # A gesture that was under way at the start counts only once it is more than a late stop.
        return reading.at - max(reading.down_at, self._began_at + LATE_SECONDS + timing.lag) >= timing.hold
