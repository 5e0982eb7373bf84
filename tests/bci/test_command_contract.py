"""What every decoder of commands promises. A new family is tested by joining FAMILIES."""

import random
import tracemalloc
from dataclasses import replace
from functools import cache, partial

import numpy as np
import pytest

from bci.acquisition.simulated import RATE
from bci.command_replay import replay_commands, train_commands
from bci.errors import EegError
from bci.recordings import Event
from bci.switches.kinds import GESTURES
from tests.support.motor import cued_run
from tests.support.ssvep import flicker_recording
from tests.support.switches import cued_recording


def gestured(gesture):
    """Two efforts, with a rest before each. They are further apart than any refractory period."""
    run = cued_recording(gesture, seed=3, efforts=3, rest=7.0)
    targets = {2: "idle", 7: 0, 19: "idle", 23: 0}
    return replace(run, events=tuple(Event(at, 4, n, (), target) for n, (at, target) in enumerate(targets.items())))


# What makes the calibration, and what makes a run.
FAMILIES = {
    "ssvep": (flicker_recording, partial(flicker_recording, each=1, seed=2)),
    "imagery": (cued_run, partial(cued_run, 2, each=1)),
    **{gesture: (partial(cued_recording, gesture), partial(gestured, gesture)) for gesture in GESTURES},
}
pytestmark = pytest.mark.parametrize("family", FAMILIES)


@cache
def model(family):
    return train_commands([FAMILIES[family][0]()])


def run(family):
    return FAMILIES[family][1]()


@cache
def answers(family):
    return replay_commands(model(family), run(family))


def replayed(family, **changes):
    return replay_commands(model(family), replace(run(family), **changes))


def selections(found):
    return [answer.selected for answer in found]


def meant(events):
    return [None if event.target == "idle" else event.target for event in events]


def first(family, idle):
    return next(event for event in run(family).events if (event.target == "idle") == idle)


def eeg(family, start, stop):
    return run(family).samples[:, round(start * RATE) : round(stop * RATE)].copy()


def effort(family):
    """The EEG of a trial in which a command is given."""
    event = first(family, idle=False)
    return eeg(family, event.onset, event.onset + event.duration)


def rest(family):
    event = first(family, idle=True)
    return eeg(family, event.onset + 1, event.onset + event.duration)


def after(family, *before):
    """A decoder that has had this EEG, or else some rest, and then begins a trial."""
    decoder = model(family).decoder(run(family).channels, RATE)
    assert not any(decoder.feed(samples) for samples in before or [rest(family)])
    decoder.begin()
    return decoder


def decisions(decoder, samples, chunk=64):
    chunks = (samples[:, at : at + chunk] for at in range(0, samples.shape[1], chunk))
    return [decision for decision in map(decoder.feed, chunks) if decision]


def test_commands_are_taken_within_their_trials_and_rests_last_to_their_ends(family):
    assert selections(answers(family)) == meant(run(family).events)
    for answer, event in zip(answers(family), run(family).events, strict=True):
        assert 0.2 < answer.seconds <= event.duration
        assert answer.selected is not None or answer.seconds == pytest.approx(event.duration, abs=1 / RATE)


@pytest.mark.parametrize("chunk", [3, 100, 100_000])
def test_chunk_size_changes_nothing_and_a_trial_has_one_decision(family, chunk):
    [usual], [other] = (decisions(after(family), effort(family), size) for size in (64, chunk))
    assert (other.selected, other.at) == (usual.selected, usual.at)


def test_an_answer_needs_the_eeg_up_to_its_time_and_none_later(family):
    event = first(family, idle=False)
    answer = answers(family)[event.trial]
    until = event.onset + answer.seconds
    assert replayed(family, samples=eeg(family, 0, until))[event.trial] == answer
    assert replayed(family, samples=eeg(family, 0, until - 1 / RATE))[event.trial].selected is None


@pytest.mark.parametrize("seconds", [0.5, 0.75, 1.5, 4])
def test_a_command_that_ends_at_the_onset_is_no_evidence(family, seconds):
    decoder = after(family, rest(family), effort(family)[:, : round(seconds * RATE)])
    assert not decisions(decoder, rest(family))


def test_targets_and_trial_numbers_change_nothing(family):
    events = tuple(replace(event, trial=99 - event.trial, target=None) for event in run(family).events)
    assert replayed(family, events=events) == [replace(answer, trial=99 - answer.trial) for answer in answers(family)]


def test_the_order_of_trials_and_the_loss_of_some_change_no_selection(family):
    events = random.Random(0).sample(run(family).events, len(run(family).events) - 1)
    for event in events:
        assert selections(replayed(family, events=(event,))) == meant([event])
    # Each comes after some seconds of rest, for a switch's refractory period.
    parts = [np.hstack([rest(family), rest(family), eeg(family, e.onset, e.onset + 4)]) for e in events]
    moved = tuple(replace(event, onset=10.0 * place + 6) for place, event in enumerate(events))
    assert selections(replayed(family, samples=np.hstack(parts), events=moved)) == meant(events)


@pytest.mark.parametrize("value", [0.0, np.nan, np.inf, 1e30])
def test_a_dead_signal_selects_nothing_and_does_no_lasting_harm(family, value):
    decoder = after(family)
    assert not decisions(decoder, np.full_like(effort(family), value))
    assert not decisions(decoder, np.tile(rest(family), 2))
    decoder.begin()
    assert [decision.selected for decision in decisions(decoder, effort(family))] == [first(family, False).target]


@pytest.mark.parametrize("value", [0.0, np.nan])
def test_no_dead_electrode_passes_for_a_command(family, value):
    for row in range(len(run(family).channels)):
        samples = rest(family)
        samples[row] = value
        assert not decisions(after(family), samples, 256), run(family).channels[row]


def test_lost_samples_pass_for_no_command(family):
    samples = rest(family)
    samples[:, ::20] = np.nan
    assert not decisions(after(family), samples)


def test_nothing_is_decided_once_cancelled_or_with_every_electrode_at_fault(family):
    cancelled, blind = after(family), after(family)
    cancelled.cancel()
    blind.exclude([name.upper() for name in run(family).channels])
    assert not decisions(cancelled, effort(family)) and not decisions(blind, effort(family))


def test_channels_are_matched_by_name(family):
    channels, samples = run(family).channels, run(family).samples
    names = ("spare", *(name.upper() for name in reversed(channels)))
    assert replayed(family, channels=names, samples=np.vstack([samples[0] * np.nan, samples[::-1]])) == answers(family)
    with pytest.raises(EegError, match="lacks channels"):
        model(family).decoder(["spare"], RATE)
    with pytest.raises(EegError, match="sampled at 512 Hz"):
        model(family).decoder(channels, 2 * RATE)


def test_memory_does_not_grow(family):
    decoder, samples, held = after(family), rest(family), []
    tracemalloc.start()
    for _ in range(12):
        assert decoder.feed(samples) is None
        held.append(tracemalloc.get_traced_memory()[0])
    tracemalloc.stop()
    assert held[-1] - held[3] < samples.nbytes
