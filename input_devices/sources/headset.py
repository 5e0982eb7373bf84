"""An EEG source with its quality watched and its last moments kept, whoever is reading it."""

from collections import deque
from dataclasses import dataclass, field

import numpy as np

from bci.quality.monitor import Fault, LastingFaults, Quality, QualityMonitor
from bci.recordings import Recording
from bci.signals import Floats, Samples
from input_devices.sources.eeg import EegSource

KEPT_SECONDS = 40.0
TRACE_SECONDS = 4.0
_TRACE_POINTS = 400
_LASTING_SECONDS = 10.0


@dataclass(frozen=True, eq=False)
class SignalState:
    """`troubled_at` is the stream time of the last window that was unfit to learn from.

    The signal is `strange` when it has long been unlike the baseline, though no one electrode is to blame.
    """

    faults: dict[str, Fault] = field(default_factory=dict)
    lasting: dict[str, Fault] = field(default_factory=dict)
    troubled_at: float = 0.0
    strange: bool = False
    traces: Floats | None = None

    @property
    def unusable(self) -> list[str]:
        """The electrodes to do without. Hum is worth mending, but the decoder filters it out."""
        return [name for name, fault in self.faults.items() if fault is not Fault.MAINS]


class Headset:
    """`read`, `recent` and `position` belong to the worker. Any thread may look at `state`, which is replaced whole."""

    def __init__(self, source: EegSource, mains_hertz: float, baseline: Recording | None) -> None:
        self.source = source
        self.mains_hertz = mains_hertz
        self.state = SignalState()
        self.wants_traces = False
        # Set it to judge the signal against another baseline from then on.
        self.baseline = baseline
        self._monitor: tuple[Recording | None, QualityMonitor, float] | None = None
        self._lasting = LastingFaults(_LASTING_SECONDS)
        self._explained_at = 0.0
        self._kept: deque[Samples] = deque()
        self._kept_count = self._read_count = 0

    @property
    def position(self) -> float:
        """The stream time of the next sample."""
        return self._read_count / self.source.rate if self._read_count else 0.0

    def read(self, now: float) -> Samples:
        samples = self.source.read(now)
        if samples.size:
            monitor, started = self._monitor_in_use()
            self._keep(samples)
            for quality in monitor.feed(samples):
                self.state = self._state_after(quality, started + quality.seconds)
        return samples

    def recent(self, seconds: float) -> tuple[Samples, float]:
        """Up to so many seconds of the latest samples, and the stream time at which they start."""
        samples = np.concatenate(self._kept, axis=1)[:, -round(seconds * self.source.rate) :]
        return samples, self.position - samples.shape[1] / self.source.rate

    def _state_after(self, quality: Quality, at: float) -> SignalState:
        if quality.ok or quality.faults:
            self._explained_at = at
        only_hum = set(quality.faults.values()) == {Fault.MAINS}
        return SignalState(
            faults=quality.faults,
            lasting=self._lasting.update(quality),
            troubled_at=self.state.troubled_at if quality.ok or only_hum else at,
            strange=at - self._explained_at > _LASTING_SECONDS,
            traces=self._traces() if self.wants_traces else None,
        )

    def _monitor_in_use(self) -> tuple[QualityMonitor, float]:
        baseline, source = self.baseline, self.source
        if self._monitor is None or self._monitor[0] is not baseline:
            fits = baseline is not None and (baseline.channels, baseline.rate) == (source.channels, source.rate)
            monitor = QualityMonitor(source.channels, source.rate, self.mains_hertz, baseline if fits else None)
            self._monitor, self._lasting = (baseline, monitor, self.position), LastingFaults(_LASTING_SECONDS)
        return self._monitor[1:]

    def _keep(self, samples: Samples) -> None:
        self._kept.append(samples)
        self._kept_count += samples.shape[1]
        self._read_count += samples.shape[1]
        while self._kept_count - self._kept[0].shape[1] >= KEPT_SECONDS * self.source.rate:
            self._kept_count -= self._kept.popleft().shape[1]

    def _traces(self) -> Floats:
        """Each channel about its own middle, thinned for drawing; what was lost is flat."""
        samples = self.recent(TRACE_SECONDS)[0]
        thinned = np.nan_to_num(samples[:, :: max(1, samples.shape[1] // _TRACE_POINTS)], posinf=0, neginf=0)
        return np.asarray(thinned - np.median(thinned, axis=1, keepdims=True), dtype=np.float64)
