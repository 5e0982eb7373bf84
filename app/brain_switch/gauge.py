"""A level to watch during a calibration, when there is no threshold yet."""

import math
from collections import deque
from statistics import median

from bci.signals import Samples
from bci.switches.kinds import Gesture
from bci.switches.meters import METERS, Framer, Meter
from bci.switches.placement import electrodes_for
from input_devices.sources.eeg import EegSource
from input_devices.sources.headset import Headset

_FULL = math.log(6)  # times the usual amplitude
_FRAMES_KEPT = 1000


class GaugedHeadset(Headset):
    """`level` is how far the gesture's measure stands above that of the last half minute, from 0 to 1."""

    def __init__(self, source: EegSource, mains_hertz: float, gesture: Gesture) -> None:
        super().__init__(source, mains_hertz, None)
        self.level = 0.0
        self._gesture: Gesture = gesture
        self._parts: tuple[list[int], Framer, Meter] | None = None
        self._history: deque[float] = deque(maxlen=_FRAMES_KEPT)

    def read(self, now: float) -> Samples:
        samples, channels, rate = super().read(now), self.source.channels, self.source.rate
        if not samples.size:
            return samples
        if self._parts is None:
            rows = [channels.index(name) for name in electrodes_for(self._gesture, channels)]
            self._parts = rows, Framer(len(rows), rate), METERS[self._gesture][-1](rate)
        rows, framer, meter = self._parts
        if rows and (frames := framer.feed(samples[rows])) is not None:
            self._history.extend(meter.feed(*frames)[frames[1]].tolist())
            above = self._history[-1] - median(self._history) if frames[1][-1] else 0.0
            self.level = min(1.0, max(0.0, above / _FULL))
        return samples
