from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from scipy.signal import resample_poly

from bci.erp.training import train
from bci.replay import Replay
from tests.bci import simulation

TARGETS = [3, 10, 17, 20, 25, 34]


@cache
def run():
    return simulation.session(TARGETS, seed=3, sequences=12)


def selections(recording, model=None):
    return [answer.selected for answer in Replay(model or simulation.model(), recording).advance(recording.seconds)]


def time_to_select(**options):
    decoder = simulation.model().decoder(run().channels, run().rate)
    decoder.begin(36, **options)
    for event in run().trials()[0]:
        decoder.flash(event.onset, event.items)
    return decoder.feed(run().samples).at


def with_channel(recording, name, change):
    samples = recording.samples.copy()
    row = recording.channels.index(name)
    samples[row] = change(samples[row])
    return replace(recording, samples=samples)


FAULTS = {
    "flat": lambda row: 0 * row + 300,
    "lost": lambda row: row * np.nan,
    "wild": lambda row: np.random.default_rng(0).normal(0, 50_000, len(row)),
    "swinging": lambda row: row + 1000 * np.sin(np.arange(len(row)) * 2 * np.pi / 768),
    "mains": lambda row: row + 2000 * np.sin(np.arange(len(row)) * 2 * np.pi * 60 / 256),
}


def test_a_likely_item_is_selected_sooner_and_caution_delays():
    likely = [200.0 if item == TARGETS[0] else 1.0 for item in range(36)]
    assert time_to_select(priors=likely) < time_to_select() < time_to_select(caution=10_000)


def test_a_prior_alone_never_selects():
    decoder = simulation.model().decoder(run().channels, run().rate)
    decoder.begin(2, priors=[1.0, 0.0], caution=0.001)
    decoder.flash(0.0, [0])
    assert decoder.feed(np.zeros((8, 512))) is None


def test_groups_may_be_any_sets_of_items():
    assert selections(simulation.session(TARGETS, seed=4, sequences=8, groups=None)) == TARGETS


@pytest.mark.parametrize("fault", FAULTS)
def test_carries_on_when_an_electrode_fails_after_calibration(fault):
    assert selections(with_channel(run(), "Pz", FAULTS[fault])) == TARGETS


@pytest.mark.parametrize("fault", FAULTS)
def test_learns_despite_an_electrode_that_fails_in_calibration(fault):
    assert selections(run(), train([with_channel(simulation.calibration(), "Pz", FAULTS[fault])])) == TARGETS


@pytest.mark.parametrize("microvolts", [30, 5000])
def test_interference_at_rest_selects_nothing(microvolts):
    rest = simulation.session(["idle"] * 10, seed=5, sequences=10)
    noise = np.random.default_rng(0).normal(0, microvolts, rest.samples.shape)
    assert set(selections(replace(rest, samples=rest.samples + noise))) == {None}


@pytest.mark.parametrize("rate", [100, 125, 1000])
def test_works_at_other_rates_with_fewer_channels(rate):
    def changed(recording):
        samples = resample_poly(recording.samples[::2] - recording.samples[::2, :1], rate, 256, axis=1)
        return replace(recording, samples=samples, rate=rate, channels=recording.channels[::2])

    assert selections(changed(run()), train([changed(simulation.calibration())])) == TARGETS
