"""The time that each frame shows, and what the frames tell of the screen."""

from collections import deque
from itertools import accumulate
from statistics import linear_regression, median

USUAL_REFRESH = 60.0
_MEASURED_FRAMES, _MEASURED_SECONDS = 120, 2.5
_FEWEST_FRAMES = 20
# How far the swaps may be from the rate that the screen claims, and still be taken for its refresh.
_CLAIM_TOLERANCE = 0.05
# The share of a frame's lateness that is believed; the rest is the event loop's jitter.
_FOLLOWING = 0.1
_JUDGED_FRAMES, _MOST_DROPPED = 300, 0.05
# Both, or one long stall of the window would count as silence.
_SILENT_SECONDS, _SILENT_CHECKS = 1.0, 10


class FrameClock:
    """The flicker follows the clock and not a count of frames, so a dropped frame shifts none of those after it.

    `in_step` is None while the screen is being measured, and False if its swaps do not wait for the refresh.
    """

    def __init__(self, claimed: float) -> None:
        self.claimed = claimed
        self.refresh = claimed if claimed >= _FEWEST_FRAMES else USUAL_REFRESH
        self.in_step: bool | None = None
        self._gaps: list[float] = []
        self._steps: deque[int] = deque(maxlen=_JUDGED_FRAMES)
        self._heard_at = self._began_at = self._frame_at = 0.0
        self._swapping = False
        self._checks = 0

    @property
    def drops_frames(self) -> bool:
        dropped = sum(max(0, step - 1) for step in self._steps)
        return dropped > _MOST_DROPPED * _JUDGED_FRAMES

    def start(self, now: float) -> None:
        """Frames are asked for from now on, after a time in which none were."""
        self._heard_at = self._began_at = self._frame_at = now
        self._swapping, self._checks = False, 0

    def swapped(self, now: float) -> None:
        gap, self._heard_at, self._checks = now - self._heard_at, now, 0
        if not self._swapping:
            self._swapping, self._began_at, self._frame_at = True, now, now
            return
        step = round((now - self._frame_at) * self.refresh)
        self._frame_at += step / self.refresh
        self._frame_at += _FOLLOWING * (now - self._frame_at)
        if self.in_step is not None:
            self._steps.append(step)
            return
        self._gaps.append(gap)
        if len(self._gaps) >= _MEASURED_FRAMES or sum(self._gaps) >= _MEASURED_SECONDS:
            self._judge()

    def timed(self, now: float) -> None:
        """In place of a swap, where there are none to follow."""
        self._frame_at = now

    def check(self, now: float) -> None:
        """Swaps that never come, or that stop, must not freeze the patches."""
        self._checks += 1
        if self._checks > _SILENT_CHECKS and now - self._heard_at > _SILENT_SECONDS:
            self.in_step = False

    def lit(self, hertz: float) -> bool:
        # A quarter of a frame on, so that no frame falls on the edge between light and dark.
        return hertz * (self._frame_at - self._began_at + 0.25 / self.refresh) % 1 < 0.5

    def _judge(self) -> None:
        usual = median(self._gaps)
        self.in_step = len(self._gaps) >= _FEWEST_FRAMES and abs(usual * self.refresh - 1) < _CLAIM_TOLERANCE
        if self.in_step:
            frames = list(accumulate(round(gap / usual) for gap in self._gaps))
            times = list(accumulate(self._gaps))
            self.refresh = 1 / linear_regression(frames, times).slope
