from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from bci.erp.posterior import CERTAINTY
from bci.erp.training import held_out_log_ratios, train
from bci.replay import Replay
from tests.bci import simulation
from tests.benchmarks import standby
from tests.support.shared_data import needs_shared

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


@pytest.mark.parametrize(("channels", "rate"), [(4, 100), (4, 125), (8, 1000), (32, 250)])
def test_works_with_other_headsets(channels, rate):
    calibration, other = (simulation.resampled(each, channels, rate) for each in (simulation.calibration(), run()))
    assert selections(other, train([calibration])) == TARGETS


def told(events, decoder=None, **options):
    decoder = decoder or simulation.model().decoder(run().channels, run().rate)
    decoder.begin(36, **options)
    for event in events:
        decoder.flash(event.onset, event.items)
    return decoder


def test_a_self_paced_trial_selects_soon_after_a_long_rest():
    recording = simulation.session(["idle"] * 10 + [21], seed=8, sequences=10, pause=0)
    decision = told(recording.events, self_paced=True).feed(recording.samples)
    assert decision.selected == 21
    assert 0 < decision.at - recording.trials()[-1][0].onset < 12
    assert CERTAINTY < decision.confidence <= 1


def test_a_flash_counts_before_its_epoch_is_whole_and_then_only_once():
    flash = next(event for event in run().events if TARGETS[0] in event.items)
    decoder, fed, log_ratios = told([flash], caution=1e9), 0, []
    for seconds in (0.35, 0.45, 0.75):
        until = round((flash.onset + seconds) * run().rate)
        decoder.feed(run().samples[:, fed:until])
        fed, shares = until, decoder.probabilities()
        log_ratios.append(np.log(shares[TARGETS[0]] / np.delete(shares, flash.items)[0]))
    targets, _ = held_out_log_ratios([simulation.calibration()], [run()])
    assert log_ratios[0] == 0
    assert log_ratios[1] not in (0, log_ratios[2])
    assert log_ratios[2] == pytest.approx(targets[0])


def test_an_excluded_channel_has_no_say_until_it_is_let_back():
    def shares(recording, *exclusions):
        decoder = told(recording.events[:12], caution=1e9)
        for channels in exclusions:
            decoder.exclude(channels)
        decoder.feed(recording.samples)
        return decoder.probabilities()

    reversed_pz = with_channel(run(), "Pz", np.negative)
    assert shares(reversed_pz, ["PZ", "EOG"]) == pytest.approx(shares(run(), ["Pz"]))
    assert shares(run(), ["Pz"], []) == pytest.approx(shares(run()))
    assert shares(run(), ["Pz"]) != pytest.approx(shares(run()))
    assert shares(run(), run().channels) == pytest.approx(np.full(36, 1 / 36))


def test_held_out_evidence_is_calibrated_whatever_the_order_of_channels():
    shuffled = replace(run(), channels=run().channels[::-1], samples=run().samples[::-1])
    targets, others = held_out_log_ratios([simulation.calibration()], [shuffled])
    assert (len(targets), len(others)) == (6 * 12 * 2, 6 * 12 * 10)
    assert targets.mean() > 1
    assert others.mean() < -1
    assert 0.5 < np.exp(others).mean() < 2  # 1 for a true likelihood ratio


@needs_shared
def test_standby_on_real_recordings():
    false, waits = standby.standby(*standby.subject("I"), hours=0.25)
    assert false == 0
    assert max(waits) < 30
