"""A simulated headset on a simulated person, for trying the aid without hardware."""

from collections import deque
from collections.abc import Callable, Sequence

from bci.acquisition.simulated import SMALL_CAP, Activity, SimulatedHeadset
from bci.signals import Samples


class SimulatedEeg:
    """The person attends whichever cell `attended` names. The decoder sees only the EEG that results."""

    simulated = streaming = True
    problem = None

    def __init__(
        self,
        attended: Callable[[], int | None],
        now: float,
        seed: int | None = None,
        channels: Sequence[str] = SMALL_CAP,
        activities: Sequence[Activity] = (),
    ) -> None:
        self._headset = SimulatedHeadset(seed, channels, activities)
        self._attended = attended
        self._started = now
        self._flashes: deque[tuple[float, bool]] = deque()
        self.channels = tuple(self._headset.channels)
        self.rate = float(self._headset.rate)

    def flashed(self, cells: frozenset[int], now: float) -> float:
        onset = now - self._started
        self._flashes.append((onset, self._attended() in cells))
        return onset

    def read(self, now: float) -> Samples:
        while self._flashes:
            self._headset.stimulate(*self._flashes.popleft())
        return self._headset.read(now - self._started)

    def close(self) -> None:
        self._flashes.clear()
