from dataclasses import replace

import numpy as np
import pytest

from bci.acquisition.simulated import RATE
from bci.command_replay import replay_commands
from bci.errors import EegError
from bci.motor.evidence import peak_over_rest
from bci.motor.examples import REST, collect_examples
from bci.motor.simulated import MOTOR_CAP
from bci.motor.training import train
from tests.support.motor import Person, cued_run, model

C3 = MOTOR_CAP.index("C3")


def listening(trained=None, **options):
    decoder = (trained or model()).decoder(MOTOR_CAP, RATE)
    decoder.begin(**options)
    return decoder


def hits(trained, run):
    answers = replay_commands(trained, run)
    return sum(
        answer.selected == (None if e.target == "idle" else e.target)
        for answer, e in zip(answers, run.events, strict=True)
    )


def test_unseen_trials_are_read_early_and_rests_give_nothing():
    run = cued_run(2, each=3)
    assert hits(model(), run) >= 14
    assert np.median([answer.seconds for answer in replay_commands(model(), run) if answer.selected is not None]) < 3


def test_a_long_rest_gives_nothing_and_a_command_is_still_taken_after_it():
    person, decoder = Person(4), listening()
    assert decoder.feed(person.eeg(None, 180)) is None
    assert decoder.feed(person.eeg(2, 5)).selected == 2


def test_the_same_command_many_times_over_is_not_taken_for_drift():
    person, decoder, taken = Person(5), listening(), []
    for _ in range(15):
        decoder.feed(person.eeg(None, 2))
        decoder.begin()
        taken.append(decoder.feed(person.eeg(0, 3.5)))
    assert [decision and decision.selected for decision in taken] == [0] * 15


def test_a_cap_that_sits_differently_is_adapted_to():
    gains, person, decoder = np.linspace(0.5, 1.5, len(MOTOR_CAP))[:, None], Person(6), listening()
    decoder.feed(gains * person.eeg(None, 40))
    decoder.begin()
    assert decoder.feed(gains * person.eeg(None, 20)) is None
    assert decoder.feed(gains * person.eeg(1, 5)).selected == 1


def test_whoever_looks_busy_at_rest_needs_more_evidence():
    run = cued_run()
    # Two of the left hand's trials are passed off as rests.
    stray = [replace(event, target="idle") for event in run.events if event.target == 0][:2]
    events = tuple(next((one for one in stray if one.trial == event.trial), event) for event in run.events)
    assert train([replace(run, events=events)]).over_rest[0] > model().over_rest[0]


def test_a_rest_is_judged_at_its_worst_moment_and_not_by_its_mean():
    # The first movement looks likely for three windows, which cover 1.5 of a span's 3.25 s.
    scores = np.array([[13.0, 0.0, 0.0]] * 3 + [[-13.0, 0.0, 0.0]] * 7)
    assert peak_over_rest(scores) == pytest.approx([6, 0])


def test_caution_asks_for_more_evidence():
    samples = Person(3).eeg(0, 6)
    usual = listening().feed(samples).at
    assert usual < listening(caution=1000).feed(samples).at
    assert usual < listening(model().with_caution(1000)).feed(samples).at


@pytest.mark.parametrize(("faulty", "expected"), [(["c3"], 0), (["C3", "Cz", "Pz"], None)])
def test_it_does_without_a_few_electrodes_and_abstains_without_many(faulty, expected):
    samples, decoder = Person(3).eeg(0, 5), listening()
    samples[C3] = np.nan
    decoder.exclude(faulty)
    assert getattr(decoder.feed(samples), "selected", None) == expected


def test_tense_muscles_are_shown_and_decide_nothing():
    person, decoder = Person(3), listening()
    samples = person.eeg(0, 4)
    assert decoder.feed(samples + np.random.default_rng(0).normal(0, 15, samples.shape)) is None
    assert decoder.feedback().muscle
    assert decoder.feed(person.eeg(0, 6)).selected == 0
    assert not decoder.feedback().muscle


def test_a_slow_wave_that_follows_the_cue_teaches_nothing():
    def with_gaze(run):
        samples = run.samples.copy()
        wave = 30 * np.hanning(1024) * np.sin(2 * np.pi * 4 * np.arange(1024) / RATE)
        for event in run.events:
            if event.target != "idle":
                samples[event.target, round(event.onset * RATE) :][:1024] += wave
        return replace(run, samples=samples)

    run = with_gaze(cued_run(2, each=3, depth=0))
    answers = replay_commands(train([with_gaze(cued_run(depth=0))]), run)
    assert sum(answer.selected == event.target for answer, event in zip(answers, run.events, strict=True)) <= 2


def test_the_eyes_are_regressed_out_where_there_is_an_eog_channel():
    leakage = np.linspace(0.3, 0.05, len(MOTOR_CAP))[:, None]

    def with_eyes(run, flutter):
        times = np.arange(run.samples.shape[1]) / RATE
        eyes = 200 * np.sin(2 * np.pi * 1.1 * times) + flutter * np.sin(2 * np.pi * 11 * times) * (times % 9 < 4)
        return replace(run, samples=np.vstack([eyes, run.samples + leakage * eyes]), channels=("VEOG", *MOTOR_CAP))

    trained = train([with_eyes(cued_run(), 0)])
    assert trained.cap.leakage == pytest.approx(leakage, abs=0.01)
    assert hits(trained, with_eyes(cued_run(2, each=3), 150)) >= 14


def test_it_learns_from_confident_trials_only_when_asked_and_keeps_the_calibration():
    trained, run = train([cued_run()]), cued_run(2, each=3, depth=0.95)
    before = trained.classifier.means
    replay_commands(trained, run)
    assert (trained.classifier.means == before).all()
    replay_commands(trained, run, learn=True)
    # The right hand now weakens mu at C3 more than it did in the calibration.
    assert trained.classifier.means[1, C3] < before[1, C3]
    assert hits(trained, cued_run(2, each=3)) >= 13


def test_the_pauses_stand_in_for_rests_where_none_are_cued():
    run = cued_run()
    unmarked = replace(run, events=tuple(event for event in run.events if event.target != "idle"))
    assert sum(trial.kind == REST for trial in collect_examples([unmarked]).trials) >= 3
    assert hits(train([unmarked]), cued_run(2, each=3)) >= 14


def test_runs_with_no_rest_unknown_names_and_a_flat_electrode_still_teach():
    def odd(run):
        samples = run.samples * (np.arange(len(MOTOR_CAP)) != 0)[:, None]
        events = tuple(replace(event, target=None) if event.target == "idle" else event for event in run.events)
        return replace(run, samples=samples, events=events, channels=tuple("abcdefgh"), labels=tuple("wxyz"))

    assert hits(train([odd(cued_run())]), odd(cued_run(2, each=3))) >= 8


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"events": ()}, "too few clean trials"),
        ({"rate": 64.0}, "at least 100 Hz"),
        ({"samples": np.zeros((8, 5000))}, "holds no EEG"),
        ({"samples": np.ones((8, 9)).cumsum(axis=1)}, "too few clean trials"),
    ],
)
def test_what_cannot_be_learned_from_is_refused_with_the_reason(changes, words):
    with pytest.raises(EegError, match=words):
        train([replace(cued_run(2, each=3), **changes)])
