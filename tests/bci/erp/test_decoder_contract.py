"""What every method promises. A new method is tested by joining METHODS."""

import tracemalloc
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from bci.erp.training import METHODS, train
from bci.errors import EegError
from tests.bci import simulation

TARGET = 16
pytestmark = pytest.mark.parametrize("method", METHODS)


@cache
def trial():
    return simulation.session([TARGET], seed=2, sequences=10)


def started(method, recording, **options):
    decoder = simulation.model(method).decoder(recording.channels, recording.rate)
    decoder.begin(36, **options)
    return decoder


def decisions(decoder, recording, chunk=32, told_after=0.0):
    untold, found = list(recording.events), []
    for start in range(0, recording.samples.shape[1], chunk):
        while untold and untold[0].onset + told_after < (start + chunk) / recording.rate:
            event = untold.pop(0)
            decoder.flash(event.onset, event.items)
        found.append(decoder.feed(recording.samples[:, start : start + chunk]))
    return [decision for decision in found if decision]


def decode(method, recording, **options):
    return decisions(started(method, recording), recording, **options)


def test_selects_the_attended_item_once(method):
    assert [decision.selected for decision in decode(method, trial())] == [TARGET]


@pytest.mark.parametrize("chunk", [1, 5, 100, 100_000])
def test_chunk_size_changes_nothing(method, chunk):
    assert decode(method, trial(), chunk=chunk) == decode(method, trial())


@pytest.mark.parametrize("told_after", [-1.0, 0.2])
def test_flashes_may_be_told_early_or_a_little_late(method, told_after):
    assert decode(method, trial(), told_after=told_after) == decode(method, trial())


def test_flashes_told_very_late_still_count(method):
    assert [decision.selected for decision in decode(method, trial(), told_after=2.5)] == [TARGET]


def test_probabilities_exist_only_during_a_trial(method):
    decoder = simulation.model(method).decoder(trial().channels, trial().rate)
    assert decoder.probabilities() is None
    decoder.begin(36, priors=range(36))
    assert decoder.probabilities() == pytest.approx(np.arange(36) / 630)
    assert decisions(decoder, trial())
    assert decoder.probabilities() is None


def test_another_model_takes_over_at_the_next_trial_on_the_same_clock(method):
    calibration = simulation.calibration()
    dead = replace(calibration, channels=calibration.channels[:4], samples=0 * calibration.samples[:4])
    waiting, swapped = (train([dead], method).decoder(trial().channels, trial().rate) for _ in range(2))
    waiting.begin(36)
    waiting.use(simulation.model(method))
    assert decisions(waiting, trial()) == []
    swapped.feed(trial().samples[:, :500])
    swapped.use(simulation.model(method))
    swapped.begin(36)
    for event in trial().events:
        swapped.flash(event.onset, event.items)
    assert [swapped.feed(trial().samples[:, 500:])] == decode(method, trial())


def test_a_model_of_another_method_is_refused(method):
    other = next(name for name in METHODS if name != method)
    with pytest.raises(ValueError, match="same method"):
        started(method, trial()).use(simulation.model(other))


def test_uses_the_samples_up_to_its_answer_and_no_more(method):
    [decision] = decode(method, trial())
    used = round(decision.at * trial().rate)
    assert decode(method, replace(trial(), samples=trial().samples[:, :used])) == [decision]
    assert decode(method, replace(trial(), samples=trial().samples[:, : used - 1])) == []


def test_channels_are_matched_by_name(method):
    channels = ("EOG", *(name.upper() for name in reversed(trial().channels)))
    samples = np.vstack([trial().samples[:1] * np.nan, trial().samples[::-1]])
    assert decode(method, replace(trial(), channels=channels, samples=samples)) == decode(method, trial())


def test_a_missing_channel_is_named(method):
    with pytest.raises(EegError, match=r"lacks channels .*: Oz"):
        simulation.model(method).decoder(trial().channels[:-1], trial().rate)


def test_another_rate_is_named(method):
    with pytest.raises(EegError, match=r"250 Hz.*256 Hz"):
        simulation.model(method).decoder(trial().channels, 250)


def test_is_quiet_before_a_trial(method):
    assert decisions(simulation.model(method).decoder(trial().channels, trial().rate), trial()) == []


@pytest.mark.parametrize("interrupt", [lambda decoder: decoder.cancel(), lambda decoder: decoder.begin(36)])
def test_cancelling_or_beginning_again_drops_pending_flashes(method, interrupt):
    decoder = started(method, trial())
    for event in trial().events:
        decoder.flash(event.onset, event.items)
    interrupt(decoder)
    assert decoder.feed(trial().samples) is None


def test_an_item_without_prior_is_never_selected(method):
    decoder = started(method, trial(), priors=[float(item != TARGET) for item in range(36)])
    assert TARGET not in [decision.selected for decision in decisions(decoder, trial())]


@pytest.mark.parametrize("priors", [[1.0], [0.0] * 36, [-1.0] + [1.0] * 35, [np.nan] * 36])
def test_impossible_priors_are_refused(method, priors):
    with pytest.raises(ValueError, match="prior"):
        started(method, trial(), priors=priors)


@pytest.mark.parametrize("value", [np.nan, np.inf, 1e300, 0.0, 5000.0])
def test_a_dead_stream_selects_nothing(method, value):
    assert decode(method, replace(trial(), samples=np.full_like(trial().samples, value))) == []


@pytest.mark.parametrize("value", [np.nan, -np.inf, 1e300])
def test_recovers_from_samples_that_are_not_numbers(method, value):
    samples = trial().samples.copy()
    samples[:, 500:700] = value
    assert [decision.selected for decision in decode(method, replace(trial(), samples=samples))] == [TARGET]


def test_memory_does_not_grow(method):
    decoder, second = started(method, trial()), np.zeros((8, 256))
    tracemalloc.start()
    for now in range(600):
        decoder.flash(now, [now % 36])
        decoder.feed(second)
    held, _ = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert held < 300_000  # ten minutes of samples would be 10 MB
