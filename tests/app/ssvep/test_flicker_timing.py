import random

import numpy as np
import pytest

from app.ssvep.timing import FrameClock


def play(clock, refresh, frames, hertz=12.0, jitter=0.002):
    """What each frame shows, when the swaps are reported a little late."""
    chance, shown = random.Random(1), {}
    clock.start(frames[0] / refresh)
    for frame in frames:
        clock.swapped(frame / refresh + chance.uniform(0, jitter))
        shown[frame] = clock.lit(hertz)
    return shown


def measured(refresh=60.0, claimed=60.0):
    clock = FrameClock(claimed)
    play(clock, refresh, range(130), jitter=0.05 / refresh)
    return clock


@pytest.mark.parametrize(("refresh", "claimed"), [(59.94, 60), (61, 60), (75, 75), (143.9, 144)])
def test_the_real_refresh_is_measured(refresh, claimed):
    clock = measured(refresh, claimed)
    assert clock.in_step
    assert clock.refresh == pytest.approx(refresh, abs=0.02)


@pytest.mark.parametrize("swaps", [160.0, 35.0, 4.0])
def test_swaps_that_ignore_the_refresh_are_noticed(swaps):
    clock = measured(swaps)
    assert (clock.in_step, clock.refresh) == (False, 60)


def test_every_cycle_is_the_same_despite_jitter():
    clock = measured()
    assert list(play(clock, 60, range(200, 3200)).values()) == [True, True, True, False, False] * 600
    assert not clock.drops_frames


def test_dropped_frames_are_noticed_and_shift_nothing():
    clock = measured()
    shown = play(clock, 60, [frame for frame in range(200, 800) if frame % 13 != 7])
    assert all(lit == (frame % 5 < 3) for frame, lit in shown.items())
    assert clock.drops_frames
    play(clock, 60, range(900, 1300))
    assert not clock.drops_frames


def test_on_another_screen_the_frequency_is_still_right():
    shown = np.array(list(play(measured(75, 75), 75, range(200, 950)).values()), dtype=float)
    assert np.abs(np.fft.rfft(shown - shown.mean())).argmax() / 10 == 12


def test_swaps_that_stop_are_noticed_but_one_stall_is_not_taken_for_that():
    clock = measured()
    clock.check(10.0)
    assert clock.in_step
    for tick in range(20):
        clock.check(10 + tick / 30)
    assert clock.in_step is False
