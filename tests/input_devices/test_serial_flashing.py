import random
from dataclasses import replace
from itertools import pairwise

import pytest

from input_devices.contract import Look, Offer, Pressed
from input_devices.methods import serial
from input_devices.methods.serial_order import LONGEST_WAIT, URGENT_WAIT, SerialOrder
from tests.support.rsvp import STYLE, clear_evidence, serial_on_scores
from tests.support.scores import grid

TICK = 0.025


def keyboard(count=40):
    """The first cell is the likeliest; the last two are Undo and the alarm."""
    *keys, undo, alarm = (replace(c, prior=0.3 * 0.7**n + 0.002) for n, c in enumerate(grid(1, count).choices))
    return Offer((*keys, replace(undo, corrects=True), replace(alarm, urgent=True)))


def order_of(offer, count, seed=1, interval=0.2):
    order, priors = SerialOrder(offer.choices, random.Random(seed), interval), [c.prior for c in offer.choices]
    return [next(iter(order.next_group(priors)), None) for _ in range(count)]


def gaps(shown, item):
    return [b - a for a, b in pairwise([-1, *(turn for turn, one in enumerate(shown) if one == item), len(shown)])]


class Watcher:
    def __init__(self, offer, wanted=None, **options):
        self.wanted, self.now, self.shown = wanted, 0.0, {}
        self.method = serial_on_scores(clear_evidence, lambda: self.wanted, **options)
        self.method.offer(offer, 0.0)

    def watch(self, seconds):
        for _ in range(round(seconds / TICK)):
            self.now += TICK
            if (selected := self.method.tick(self.now)) is not None:
                return selected
            lit = self.method.highlight
            assert lit.centred and len(lit.cells) <= 1
            self.method.appeared(lit, self.now)
            if lit.serial:
                self.shown.setdefault(lit.serial, (self.now, lit.cells))
        return None


@pytest.mark.parametrize("interval", [0.125, 0.2, 0.6])
@pytest.mark.parametrize("count", [2, 5, 8, 9, 13, 60])
def test_no_cell_comes_too_soon_or_waits_too_long_and_the_alarm_comes_often(count, interval):
    shown = order_of(keyboard(count), 1500, seed=count, interval=interval)
    for item in range(count):
        assert min(gaps(shown, item)[1:-1]) * interval >= 1
        assert max(gaps(shown, item)) <= 2 * LONGEST_WAIT * max(count, 11)
    assert max(gaps(shown, count - 1)) <= URGENT_WAIT


def test_the_likeliest_cells_come_first_and_at_no_fixed_beat():
    shown = order_of(keyboard(), 200)
    assert set(shown[:13]) <= set(range(8))
    assert len(set(gaps(shown, 0)[1:-1])) > 2


def test_a_few_cells_are_shown_among_fillers():
    assert 0.6 < order_of(keyboard(2), 400).count(None) / 400 < 0.85


def test_the_rarest_cell_surfaces_as_the_others_are_rejected():
    offer = keyboard()
    assert Watcher(offer, rarest := offer.choices[37].cell).watch(25) == rarest


def test_nobody_attending_selects_nothing_and_there_are_breaks_to_blink():
    watcher = Watcher(keyboard())
    assert watcher.watch(120) is None
    breaks = [b for (a, _), (b, _) in pairwise(watcher.shown.values()) if b - a > 1]
    assert len(breaks) == int(120 / (serial.STREAM_SECONDS + serial.BLINK_SECONDS))


def test_undo_is_as_likely_as_the_last_selection_that_stands_was_wrong():
    offer, doubts = keyboard(), []
    watcher, undo = Watcher(offer), offer.choices[-2]

    def select(cell):
        watcher.wanted = cell
        assert watcher.watch(60) == cell
        doubts.append(1 - watcher.method.take_trial().confidence)
        watcher.method.offer(offer, watcher.now)
        return watcher.method._flasher.probabilities[-2] - serial.SECOND_THOUGHTS

    after = [select(100), select(110), select(undo.cell)]
    assert doubts[0] != pytest.approx(doubts[1])
    assert after == pytest.approx([doubts[0], doubts[1], doubts[0]])


def test_words_hold_the_symbols_back_until_they_are_gone():
    watcher = Watcher(keyboard(), 100)
    watcher.method.words = "Are you sure?"
    assert (watcher.watch(10), watcher.shown, watcher.method.highlight.words) == (None, {}, "Are you sure?")
    watcher.method.words = ""
    assert (watcher.watch(STYLE.pause - 2 * TICK), watcher.shown) == (None, {})
    assert watcher.watch(10) == 100


def test_a_selection_to_be_confirmed_is_shown_in_the_same_place():
    watcher = Watcher(keyboard(), 100, confirming=True)
    while watcher.method.highlight.look is not Look.CURSOR:
        assert watcher.watch(TICK) is None and watcher.now < 20
    assert watcher.method.highlight.cells == {100}
    assert watcher.method.receive(Pressed(0), watcher.now) == 100
