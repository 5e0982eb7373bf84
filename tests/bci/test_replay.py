import math
from dataclasses import replace
from functools import cache

import pytest

from bci.erp.training import METHODS, train
from bci.errors import EegError
from bci.recordings import calibration_for, read_recording
from bci.replay import Replay
from tests.bci import simulation
from tests.support.shared_data import SHARED, needs_shared


@cache
def simulated(method):
    return simulation.model(method), simulation.session([4, "idle", 22, 9], seed=8, sequences=6, pause=0)


@cache
def real(method):
    run = SHARED / "data/p300/bigp3bci/J01_run-1_eeg.edf"
    return train([read_recording(path) for path in calibration_for(run)], method), read_recording(run)


@pytest.fixture(params=[simulated, pytest.param(real, marks=needs_shared)])
def source(request):
    return request.param


def answers(model, recording):
    return Replay(model, recording).advance(math.inf)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("step", [0.004, 0.02, 0.7, 13])
def test_the_step_changes_no_answer(source, method, step):
    model, recording = source(method)
    replay, found, now = Replay(model, recording), [], 0.0
    while not replay.finished:
        now += step
        for answer in replay.advance(now):
            assert recording.trials()[answer.trial][0].onset + answer.seconds <= now + 1e-6
            found.append(answer)
    assert found == answers(model, recording)


@pytest.mark.parametrize("method", METHODS)
def test_cutting_the_eeg_just_after_an_answer_keeps_it(source, method):
    model, recording = source(method)
    whole = answers(model, recording)
    assert any(answer.selected is not None for answer in whole)
    for count, (answer, events) in enumerate(zip(whole, recording.trials(), strict=True), start=1):
        used = round((events[0].onset + answer.seconds) * recording.rate)
        cut = answers(model, replace(recording, samples=recording.samples[:, :used]))
        assert cut[:count] == whole[:count]
        assert [later.selected for later in cut[count:]] == [None] * (len(whole) - count)


def test_targets_and_trial_numbers_change_nothing(source):
    model, recording = source("default")
    blind = tuple(replace(event, target=None, trial=90 - event.trial) for event in recording.events)
    found = answers(model, replace(recording, events=blind))
    assert [replace(answer, trial=90 - answer.trial) for answer in found] == answers(model, recording)


def test_trials_without_a_pause_lose_no_flash():
    model, recording = simulated("default")
    alone = [answers(model, replace(recording, events=tuple(events)))[0] for events in recording.trials()]
    assert answers(model, recording) == alone
    assert [answer.selected for answer in alone] == [4, None, 22, 9]


@pytest.mark.parametrize(
    ("change", "cause"), [({"paradigm": "rest"}, "rest, but p300"), ({"events": ()}, "no flashes")]
)
def test_a_run_that_cannot_be_replayed_is_refused(change, cause):
    with pytest.raises(EegError, match=cause):
        Replay(simulation.model(), replace(simulation.calibration(), **change))
