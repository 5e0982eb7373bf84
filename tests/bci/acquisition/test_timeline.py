import tracemalloc

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bci.acquisition.backlog import LONGEST_SECONDS
from bci.acquisition.timeline import SILENCE_SECONDS, Flow, Timeline
from bci.acquisition.wire import Packet
from tests.bci.acquisition.links import POLL_SECONDS, Link, play

RATE = 250
# Each example plays many seconds of a stream, sample by sample.
fewer = settings(max_examples=20)


def links(**traits):
    usual = {
        "rate": st.sampled_from([125.0, 250.0, 256.0, 1000.0]),
        "drift": st.floats(-0.01, 0.01),
        "burst": st.floats(0, 0.06),
        "jitter": st.floats(0, 0.01),
        "stamped": st.booleans(),
        "counted": st.booleans(),
        "seconds": st.just(16.0),
        "seed": st.integers(0, 1000),
    }
    return st.builds(Link, **usual | traits)


def once(shortest, longest):
    return st.tuples(st.tuples(st.floats(6, 7), st.floats(shortest, longest)))


class Device:
    """Sends five samples every 20 ms, on time."""

    def __init__(self):
        self.timeline, self.now, self._random = Timeline(4, RATE), 100.0, np.random.default_rng(0)

    def eeg(self, seconds):
        return self._random.normal(0, 20, (4, round(seconds * RATE)))

    def send(self, samples, stamp_error=0.0, counters=None):
        for start in range(0, samples.shape[1], 5):
            self.now += 5 / RATE
            stamps = self.now + stamp_error + np.arange(-4, 1) / RATE
            numbers = np.zeros(5) if counters is None else counters[start : start + 5]
            self.timeline.add(Packet(samples[:, start : start + 5], stamps, numbers, self.now))
            self.timeline.tick(self.now)

    def lag(self, read):
        return self.timeline.stream_time(self.now) - read / RATE


@fewer
@given(links())
def test_drift_bursts_and_jitter_leave_flashes_within_10_ms(link):
    outcome = play(link)
    assert outcome.errors.max() < 0.01
    assert outcome.usable == 1
    assert outcome.flows[-1] is Flow.GOOD


@fewer
@given(links(stalls=once(0.05, 1.3)))
def test_a_stall_is_not_taken_for_a_loss(link):
    outcome = play(link)
    assert outcome.errors.max() < 0.01
    assert outcome.usable == 1


@fewer
@given(links(losses=once(0.001, 3)))
def test_after_a_loss_flashes_are_timed_well_or_have_no_epoch(link):
    outcome = play(link)
    assert outcome.errors.max() < 0.02
    assert np.median(outcome.errors) < 0.004
    assert outcome.usable > 0.5
    assert outcome.flows[-1] is Flow.GOOD


@fewer
@given(links(stalls=once(1.3, 5)))
def test_samples_that_come_after_their_time_was_given_up_shift_nothing(link):
    outcome = play(link)
    assert outcome.errors.max() < 0.02
    assert outcome.flows[-1] is Flow.GOOD


@fewer
@given(links(losses=once(0.008, 0.2), counted=st.just(True), drift=st.just(0.0)))
def test_a_counter_places_every_sample_exactly(link):
    numbers = play(link).numbers
    kept = np.flatnonzero(np.isfinite(numbers))
    assert np.array_equal(numbers[kept], kept)
    assert len(kept) < len(numbers)


mishaps = st.lists(st.tuples(st.floats(0, 10), st.floats(0, 2)), max_size=4).map(tuple)


@fewer
@given(links(stalls=mishaps, losses=mishaps, burst=st.floats(0, 0.5), jitter=st.floats(0, 0.05), seconds=st.just(30.0)))
def test_whatever_happened_samples_keep_their_order_and_the_stream_comes_back(link):
    outcome = play(link)
    assert (np.diff(outcome.numbers[np.isfinite(outcome.numbers)]) > 0).all()
    assert -0.05 < outcome.lag < 2.5
    assert outcome.flows[-1] is Flow.GOOD


@pytest.mark.parametrize("drift", [-0.5, -0.1, 0.1, 1.0])
def test_a_device_far_from_its_nominal_rate_gives_nothing(drift):
    outcome = play(Link(drift=drift, burst=0.02, jitter=0.002))
    assert outcome.flows[-1] is Flow.UNSTEADY
    assert outcome.usable == 0


def test_losses_that_leave_no_whole_epoch_are_reported_until_they_end():
    outcome = play(Link(losses=tuple((start, 0.004) for start in np.arange(5, 20, 0.5)), counted=True))
    assert outcome.flows[round(15 / POLL_SECONDS)] is Flow.UNSTEADY
    assert outcome.flows[round(22 / POLL_SECONDS)] is Flow.GOOD


def test_stamps_that_fall_ever_further_behind_are_made_good():
    device, read = Device(), 0
    for step in range(400):
        device.send(device.eeg(0.2), stamp_error=-0.002 * 0.2 * step)
        read += np.isfinite(device.timeline.read()[0]).sum()
    assert read == 80 * RATE
    assert device.lag(read) == pytest.approx(0, abs=0.04)  # of 0.16 s


@pytest.mark.parametrize("fault", ["zeros", "frozen", "packet", "seconds", "nan"])
def test_a_flat_or_repeated_signal_is_noticed_and_withheld(fault):
    device = Device()
    device.send(past := device.eeg(10))
    assert np.array_equal(device.timeline.read(), past)
    pattern = {
        "zeros": np.zeros((4, 1)),
        "frozen": past[:, -1:],
        "packet": past[:, -12:],
        "seconds": past,
        "nan": np.full((4, 1), np.nan),
    }[fault]
    device.send(pattern.take(np.arange(2 * RATE), axis=1, mode="wrap"))
    assert device.timeline.flow is Flow.REPEATING
    assert np.isnan(device.timeline.read()[:, round(0.05 * RATE) :]).all()
    device.send(fresh := device.eeg(1))
    assert device.timeline.flow is Flow.GOOD
    assert np.array_equal(device.timeline.read(), fresh)


def test_coarse_steps_and_one_dead_channel_are_not_repeats():
    device = Device()
    samples = np.round(device.eeg(25) / 2)
    samples[0] = 0
    device.send(samples)
    assert np.array_equal(device.timeline.read(), samples)


def test_a_packet_that_comes_twice_is_used_once():
    device = Device()
    device.send(first := device.eeg(2), counters=np.arange(500) * 2 % 256)
    last = Packet(first[:, -1:], np.array([device.now]), np.array([998 % 256]), device.now)
    device.timeline.add(last)
    device.send(second := device.eeg(1), counters=np.arange(500, 750) * 2 % 256)
    assert np.array_equal(device.timeline.read(), np.hstack([first, second]))


@pytest.mark.parametrize("counters", [np.arange(2500) // 12, np.arange(2500) % 100, np.arange(2500) // 2 % 200])
def test_an_uneven_counter_is_ignored(counters):
    device = Device()
    device.send(samples := device.eeg(10), counters=counters)
    assert np.array_equal(device.timeline.read(), samples)


def test_stale_samples_are_a_silence():
    device = Device()
    device.send(device.eeg(2))
    device.timeline.read()
    device.send(device.eeg(4), stamp_error=-10)
    assert device.timeline.flow is Flow.SILENT
    assert np.isnan(lost := device.timeline.read()).all()
    assert device.lag(2 * RATE + lost.shape[1]) == pytest.approx(SILENCE_SECONDS, abs=0.01)


@pytest.mark.parametrize("stamp_error", [1.7e9, -90.0, np.nan])
def test_stamps_from_another_clock_give_way_to_times_of_arrival(stamp_error):
    device = Device()
    device.send(samples := device.eeg(5), stamp_error)
    assert np.array_equal(device.timeline.read(), samples)
    assert device.lag(5 * RATE) == pytest.approx(0, abs=0.005)


@pytest.mark.parametrize("cause", ["nobody reads", "suspend"])
def test_memory_is_bounded_and_flashes_are_timed_rightly_afterwards(cause):
    device = Device()
    device.send(device.eeg(2))
    read = device.timeline.read().shape[1]
    if cause == "suspend":
        tracemalloc.start()
        device.now += 30 * 86400
        device.timeline.tick(device.now)
        device.timeline.reconnect()
        device.send(device.eeg(1))
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert peak < 1e6
    else:
        device.send(device.eeg(100))
    timed_meanwhile = device.timeline.stream_time(device.now)
    lost = device.timeline.read()
    assert lost.shape[1] == LONGEST_SECONDS * RATE
    assert np.isnan(lost).all()
    read += lost.shape[1]

    device.send(fresh := device.eeg(5))
    after = device.timeline.read()
    assert np.isnan(after[:, round(timed_meanwhile * RATE) - read + 10]).all()
    assert np.array_equal(after[:, -RATE:], fresh[:, -RATE:])
    assert device.lag(read + after.shape[1]) == pytest.approx(0, abs=0.008)
