import random

import numpy as np
import pytest

from input_devices.sources.shared_eeg import SharedEeg


class Counting:
    """Each sample is its own number, at 100 a second."""

    rate, channels = 100.0, ("Cz",)

    def __init__(self):
        self.count = self.closed = 0

    def read(self, now):
        first, self.count = self.count, round(now * self.rate)
        return np.arange(first, self.count, dtype=float)[None]

    def flashed(self, cells, now):
        return now

    def close(self):
        self.closed += 1


def test_every_reader_gets_each_sample_once_and_keeps_its_own_time():
    shared, source, draw = SharedEeg(), Counting(), random.Random(1)
    readers = {}
    for now in np.arange(1, 300) / 10:
        if not readers or draw.random() < 0.03:
            readers[shared.reader("cap", lambda: source)] = source.count, []
        first, got = readers[reader := draw.choice(list(readers))]
        got += reader.read(now)[0].tolist()
        assert got == list(range(first, source.count))
        assert reader.flashed(frozenset(), now) == pytest.approx(len(got) / source.rate)
    assert len(readers) > 3


def test_the_headset_is_closed_with_its_last_reader_and_opened_again_for_the_next():
    shared, opened = SharedEeg(), []

    def connect():
        opened.append(Counting())
        return opened[-1]

    first, second, other = (shared.reader(name, connect) for name in ("cap", "cap", "band"))
    first.close()
    first.close()
    assert [source.closed for source in opened] == [0, 0]
    second.close()
    assert shared.reader("cap", connect) is not other
    assert [source.closed for source in opened] == [1, 0, 0]


def test_a_reader_that_stalls_gets_a_bounded_gap_and_stays_in_time():
    shared, source = SharedEeg(), Counting()
    busy, stalled = (shared.reader("cap", lambda: source) for _ in range(2))
    for now in range(1, 100):
        busy.read(now)
    gap = stalled.read(100)
    assert np.isnan(gap).all() and gap.shape[1] <= 3100
    assert stalled.flashed(frozenset(), 100) == pytest.approx(gap.shape[1] / source.rate)
    assert stalled.read(101)[0, 0] == 10_000
