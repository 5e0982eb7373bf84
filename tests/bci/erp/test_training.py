from dataclasses import replace

import numpy as np
import pytest

from bci.erp.training import METHODS, Verdict, assess, train
from bci.errors import EegError
from bci.replay import Replay
from tests.bci import simulation


def changed(**changes):
    return replace(simulation.calibration(), **changes)


def with_events(change):
    return changed(events=tuple(map(change, simulation.calibration().events)))


def test_the_estimate_of_flashes_is_borne_out():
    assessment = assess([simulation.calibration()])
    run = simulation.session(range(36), seed=6, sequences=10)
    flashes = [(answer.seconds - 0.7) / 0.16 + 1 for answer in Replay(simulation.model(), run).advance(run.seconds)]
    assert assessment.verdict is Verdict.GOOD
    assert assessment.flashes_per_selection == pytest.approx(np.mean(flashes), rel=0.3)


def test_a_weak_response_is_fair():
    samples = simulation.calibration().samples
    assessment = assess([changed(samples=samples + np.random.default_rng(0).normal(0, 12, samples.shape))])
    assert assessment.verdict is Verdict.FAIR


@pytest.mark.parametrize("seed", range(8))
def test_eeg_without_a_response_is_unusable(seed):
    assessment = assess([simulation.session(simulation.CALIBRATION_TARGETS, seed, responds=False)])
    assert (assessment.verdict, assessment.flashes_per_selection) == (Verdict.UNUSABLE, None)
    assert assessment.auc == pytest.approx(0.5, abs=0.13)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("value", [0.0, 300.0, np.nan])
def test_a_dead_headset_is_unusable_and_its_models_never_select(value):
    dead = changed(samples=np.full_like(simulation.calibration().samples, value))
    assert assess([dead]).verdict is Verdict.UNUSABLE
    for method in METHODS:
        answers = Replay(train([dead], method), simulation.calibration()).advance(dead.seconds)
        assert {answer.selected for answer in answers} == {None}


def test_one_long_trial_is_enough_to_learn_from():
    assert assess([simulation.session([8], seed=7, sequences=40)]).verdict is Verdict.GOOD


def test_a_calibration_may_end_before_its_flashes():
    assert assess([changed(samples=simulation.calibration().samples[:, :20_000])]).verdict is Verdict.GOOD


@pytest.mark.parametrize(
    ("recordings", "cause"),
    [
        (lambda: [], "no calibration"),
        (lambda: [changed(paradigm="ssvep")], "ssvep, but p300"),
        (lambda: [changed(), changed(name="second", rate=250.0)], "second is sampled at 250 Hz"),
        (lambda: [changed()] * 200, "at most 50000 flashes"),
        (lambda: [changed(rate=16.0)], "16 Hz; 60 to"),
        (lambda: [changed(), changed(name="second", channels=tuple("abcdefgh"))], "second lacks channels"),
        (lambda: [with_events(lambda event: replace(event, target=None))], "names no targets"),
        (lambda: [with_events(lambda event: replace(event, target="idle"))], "too short"),
        (lambda: [with_events(lambda event: replace(event, trial=0))], "more than one target"),
        (lambda: [with_events(lambda event: replace(event, trial=event.items[0]))], "mixed up"),
    ],
)
def test_a_calibration_that_cannot_be_used_is_refused_with_its_cause(recordings, cause):
    with pytest.raises(EegError, match=cause):
        train(recordings())
