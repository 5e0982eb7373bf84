"""The quality of live EEG, four times a second, and the faults that last long enough to call the caregiver."""

import math
from collections import Counter, deque
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bci.electrodes import standard_name
from bci.errors import EegError
from bci.quality.faults import Bands, Examiner, Fault, Window
from bci.quality.riemann import Baseline, covariance
from bci.recordings import Recording
from bci.signals import Floats, Samples, channel_keys

__all__ = ["Fault", "LastingFaults", "Quality", "QualityMonitor"]

STEP_SECONDS = 0.25
LOWEST_RATE, HIGHEST_RATE = 60, 20_000
INDEX_TOP_HZ = 20
LEAST_REFERENCE_WINDOWS, MOST_REFERENCE_WINDOWS = 10, 240
ALARM_INDEX, ALARM_WINDOWS = 1.5, 24  # blinks and swallowing raise the index too, but not for six seconds on end
FOLLOW_SECONDS, FOLLOW_ALARMED_SECONDS = 20, 120
REFERENCE_WEIGHT = 16  # in windows: at first the mean moves faster, as an average of the reference and today
RAISE_SHARE, CLEAR_SHARE = 0.7, 0.2


@dataclass(frozen=True)
class Quality:
    """The second of EEG that ends at `seconds`, counted from the first sample fed.

    `index` is the Riemannian distance from the reference divided by its threshold, so usual EEG stays under 1. It is
    None without a usable reference. When it stays high, `ok` is false even if no electrode can be named.
    """

    seconds: float
    ok: bool
    faults: dict[str, Fault]
    index: float | None


class QualityMonitor:
    """The reference may have another rate and other channels; the index uses those that were sound in it."""

    def __init__(
        self, channels: Sequence[str], rate: float, line_frequency: float, reference: Recording | None = None
    ) -> None:
        self._channels, self._rate = tuple(channels), rate
        self._bands = _bands(rate, line_frequency)
        self._recent: Floats = np.empty((len(channels), 0))
        self._fed = self._judged = self._unusual = 0
        self._indexed: list[int] = []
        self._baseline: Baseline | None = None
        self._examiner = Examiner(channels, self._learn(reference) if reference else None)

    def feed(self, samples: Samples) -> list[Quality]:
        """The results for the windows that these samples (channels x time, microvolts) complete."""
        self._recent = np.hstack([self._recent, samples])
        self._fed += samples.shape[1]
        length, results = self._bands.length, []
        while (end := length + round(self._judged * STEP_SECONDS * self._rate)) <= self._fed:
            stop = self._recent.shape[1] - (self._fed - end)
            results.append(self._judge(Window(self._recent[:, stop - length : stop].copy(), self._bands), end))
            self._judged += 1
        self._recent = self._recent[:, -length:].copy()
        return results

    def _judge(self, window: Window, end: int) -> Quality:
        faults = self._examiner.faults(window)
        if self._baseline is None:
            return Quality(end / self._rate, not faults, faults, None)
        matrix = _covariance(window, self._indexed)
        index = self._baseline.index(matrix)
        explained = any(self._channels[row] in faults for row in self._indexed)
        self._unusual = self._unusual + 1 if index > ALARM_INDEX and not explained else 0
        culprit = self._baseline.culprit(matrix) if self._unusual else None
        # No cap sits as it did yesterday, so a change that no electrode is to blame for becomes the new normal.
        settled = self._judged * STEP_SECONDS > FOLLOW_SECONDS
        alarmed = self._unusual >= ALARM_WINDOWS and (settled or culprit is not None)
        if alarmed and culprit is not None:
            faults[self._channels[self._indexed[culprit]]] = Fault.NOISY
        if culprit is None and not explained:
            seconds = FOLLOW_ALARMED_SECONDS if alarmed else FOLLOW_SECONDS
            self._baseline.follow(matrix, max(STEP_SECONDS / seconds, 1 / (self._judged + REFERENCE_WEIGHT)))
        return Quality(end / self._rate, not (faults or alarmed), faults, index)

    def _learn(self, reference: Recording) -> float | None:
        """Fit the baseline to the sound part of the reference, and return its usual hum."""
        bands, examiner = _bands(reference.rate, reference.line_frequency), Examiner(reference.channels)
        spare = reference.samples.shape[1] - bands.length
        count = min(MOST_REFERENCE_WINDOWS, math.floor(spare / reference.rate / STEP_SECONDS) + 1)
        if count < LEAST_REFERENCE_WINDOWS:
            return None
        theirs, hums, broken, coefficients = _keys(reference.channels), [], [], []
        for start in np.linspace(0, spare, count).astype(int):
            window = Window(reference.samples[:, start : start + bands.length].astype(float), bands)
            faults = examiner.faults(window)
            broken.append([faults.get(channel) not in (None, Fault.MAINS) for channel in reference.channels])
            hums.append(window.hum)
            coefficients.append(window.cosines[:, : 2 * INDEX_TOP_HZ - 1])
        sound = {key for key, share in zip(theirs, np.mean(broken, axis=0), strict=True) if share < 0.5}
        ours = _keys(self._channels)
        self._indexed = [row for row, key in enumerate(ours) if key in sound]
        rows = [theirs.index(ours[row]) for row in self._indexed]
        good = np.flatnonzero(~np.array(broken)[:, rows].any(axis=1))
        if not rows or len(good) < LEAST_REFERENCE_WINDOWS:
            return None
        self._baseline = Baseline(np.array([covariance(coefficients[number][rows]) for number in good]))
        return float(np.median(np.array(hums)[good][:, rows]))


class LastingFaults:
    """A fault is raised once it has filled most of the last `seconds`, and stands until it is nearly gone."""

    def __init__(self, seconds: float) -> None:
        self._history: deque[dict[str, Fault]] = deque(maxlen=max(1, round(seconds / STEP_SECONDS)))
        self._raised: dict[str, Fault] = {}

    def update(self, quality: Quality) -> dict[str, Fault]:
        self._history.append(quality.faults)
        span = self._history.maxlen or 1
        raised = {}
        for channel in dict.fromkeys([*self._raised, *quality.faults]):
            kinds = Counter(faults[channel] for faults in self._history if channel in faults)
            if channel not in self._raised:
                if len(self._history) == span and kinds.total() >= RAISE_SHARE * span:
                    raised[channel] = kinds.most_common(1)[0][0]
            elif kinds.total() > CLEAR_SHARE * span:
                # The advice changes only when its reason is gone, or a loose electrode would be announced endlessly.
                known = self._raised[channel]
                raised[channel] = known if kinds[known] else kinds.most_common(1)[0][0]
        self._raised = raised
        return dict(raised)


def _bands(rate: float, line_frequency: float) -> Bands:
    if not LOWEST_RATE <= rate <= HIGHEST_RATE:
        raise EegError("The signal quality cannot be judged at {rate} Hz", rate=f"{rate:g}")
    return Bands(rate, line_frequency)


def _keys(channels: Sequence[str]) -> list[str]:
    return channel_keys([standard_name(channel) or channel for channel in channels])


def _covariance(window: Window, rows: list[int]) -> Floats:
    return covariance(window.cosines[rows, : 2 * INDEX_TOP_HZ - 1])
