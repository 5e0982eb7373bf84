import math
import operator
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from bci.erp import self_calibration_memory
from bci.erp.self_calibration import SelfCalibration
from bci.erp.self_calibration_drift import LATENCIES_MS, Gains, Latency
from bci.erp.self_calibration_memory import Memory
from bci.replay import Adaptation, Replay
from tests.bci import simulation
from tests.bci.erp.drift import Drift, drifted
from tests.support.known_training import reuse_training

SURE = 0.98


@pytest.fixture(autouse=True)
def _reuse_training(monkeypatch):
    reuse_training(monkeypatch)


@cache
def trial(target, seed=0, sequences=3):
    return simulation.session([target], seed=100 + seed + (target if target != "idle" else 50), sequences=sequences)


def labelled(recording, target):
    return replace(recording, events=tuple(replace(event, target=target) for event in recording.events))


def new_learner(folder=None):
    return SelfCalibration([simulation.calibration()], folder)


def targets(recordings):
    """Of the learned trials, which follow the calibration."""
    return [recording.events[0].target for recording in recordings[1:]]


def selections(model, run, adaptation=None):
    return [answer.selected for answer in Replay(model, run, adaptation).advance(run.seconds)]


def test_it_retrains_every_few_trials_and_starts_from_them_tomorrow(tmp_path):
    today = new_learner(tmp_path)
    first = today.model
    assert [today.learn(trial(1), SURE), today.learn_rest(trial("idle")), today.learn(trial(2), SURE)] == [0, 0, 1]
    assert today.model is not first
    tomorrow = new_learner(tmp_path)
    assert targets(tomorrow.recordings()) == [1, "idle", 2]
    assert selections(tomorrow.model, trial(20, sequences=8)) == [20]


@pytest.mark.filterwarnings("error")
def test_trials_that_would_mislead_are_passed_over():
    learner, good = new_learner(), trial(1)
    for bad in (
        labelled(good, 20),
        labelled(good, None),
        replace(good, events=()),
        replace(good, simulated=False),
        replace(good, rate=250.0),
        replace(good, channels=tuple("abcdefgh")),
        replace(good, samples=good.samples[:, :0]),
        replace(good, samples=np.full_like(good.samples, np.nan)),
    ):
        assert not learner.learn(bad, SURE)
    learner.learn(labelled(trial("idle"), 3), 0.5)
    learner.learn_rest(trial(4, sequences=8))
    learner.learn_unsettled(trial("idle", sequences=8))
    assert targets(learner.recordings()) == []


def test_an_item_that_stands_out_is_learned_without_a_confident_selection():
    learner = new_learner()
    learner.learn(trial(4, sequences=8), math.nan)
    learner.learn_unsettled(labelled(trial(9, sequences=8), 30))
    assert targets(learner.recordings()) == [4, 9]


def test_flashes_before_the_person_began_to_attend_are_left_out():
    late = simulation.session(["idle", "idle", 8], seed=3, sequences=4, pause=0)
    learner = new_learner()
    learner.learn(labelled(late, 8), SURE)
    assert len(learner.recordings()[1].events) == pytest.approx(48, abs=18)


def test_lost_samples_cost_only_their_flashes():
    samples = trial(1).samples.copy()
    samples[:, 900:1000] = np.nan
    learner = new_learner()
    learner.learn(replace(trial(1), samples=samples), SURE)
    assert 24 < len(learner.recordings()[1].events) < 36


@pytest.mark.parametrize("selects", [True, False])
def test_a_model_trained_on_wrong_labels_is_rolled_back_for_good(tmp_path, selects):
    memory = Memory([simulation.calibration()], tmp_path)
    for item in range(24):
        memory.add(labelled(trial(item), (item + 7) % 36), latency=0)
    learner, run = new_learner(tmp_path), simulation.session([3], seed=4, sequences=8)
    healthy = Replay(simulation.model(), run).advance(run.seconds)
    assert sum(a.seconds for a in Replay(learner.model, run).advance(run.seconds)) > sum(a.seconds for a in healthy)
    for item in range(12):
        if selects:
            learner.learn(trial(item, seed=40), SURE)
        else:
            learner.learn_unsettled(trial(item, seed=40, sequences=6))
        if not targets(learner.recordings()):
            break
    assert Replay(learner.model, run).advance(run.seconds) == healthy
    assert not list(tmp_path.iterdir())


def test_many_undos_roll_back_but_one_does_not(tmp_path):
    learner = new_learner(tmp_path)
    first = learner.model
    for item in range(3):
        learner.learn(trial(item), SURE)
    restarted = new_learner(tmp_path)
    assert [restarted.note_undone() for _ in range(4)] == [False, False, False, True]
    assert targets(restarted.recordings()) == [0]
    assert [learner.note_undone() for _ in range(9)] == [False] * 3 + [True] + [False] * 5
    assert learner.model is first


def test_it_recovers_from_a_drift_that_stops_all_selections():
    meant = [3, 17, 26, 8, 31, 12, 22, 5, 14]
    [run] = drifted([simulation.session(meant, seed=5, sequences=8)], Drift(latency=0.12, shrinking=0.4))
    adaptation = Adaptation([simulation.calibration()])
    assert sum(map(operator.eq, selections(simulation.model(), run), meant)) <= 1
    assert selections(adaptation.model, run, adaptation)[-3:] == meant[-3:]


def test_the_oldest_make_room_but_the_anchor_and_rest_stay(tmp_path, monkeypatch):
    monkeypatch.setattr(self_calibration_memory, "FEWEST_LEARNED", 24)
    monkeypatch.setattr(self_calibration_memory, "MOST_RESTS", 2)
    memory = Memory([simulation.session([*range(8), "idle"], seed=1)], tmp_path)
    for target in ["idle"] * 3 + [*range(7)]:
        memory.add(trial(target), latency=0)
    recordings = memory.recordings(latency=0)
    assert targets(recordings) == ["idle", "idle", 3, 4, 5, 6]
    assert [events[0].target for events in recordings[0].trials()] == [0, 1, 2, 4, 5, 6, "idle"]
    assert len(list(tmp_path.iterdir())) == 3 * 6


def test_damaged_and_half_written_trials_are_skipped_and_cleared(tmp_path):
    memory = Memory([simulation.calibration()], tmp_path)
    for item in range(3):
        memory.add(trial(item), latency=40)
    cut_off, unfinished, _ = sorted(tmp_path.glob("*.edf"))
    cut_off.write_bytes(cut_off.read_bytes()[:3000])
    unfinished.rename(f"{unfinished}.part")
    (tmp_path / "notes.txt").write_text("not ours")
    memory = Memory([simulation.calibration()], tmp_path)
    assert (memory.numbers(), memory.latency()) == ([3], 40)
    memory.add(trial(4), latency=40)
    assert len(list(tmp_path.iterdir())) == 2 * 3 + 1


def test_a_new_calibration_starts_afresh(tmp_path):
    Memory([simulation.calibration()], tmp_path).add(trial(1), latency=0)
    assert Memory([trial(2, sequences=8)], tmp_path).numbers() == []


def test_a_folder_that_cannot_be_written_does_not_stop_learning(tmp_path):
    (tmp_path / "file").touch()
    memory = Memory([simulation.calibration()], tmp_path / "file")
    memory.add(trial(1), latency=0)
    assert memory.numbers() == [1]


@pytest.mark.parametrize("drift", [Drift(shrinking=0.4, fading=0.9), Drift(shrinking=0.8, fading=0.9)])
def test_old_trials_shrink_with_the_response_and_a_faded_electrode_is_left_out(drift):
    calibration = simulation.calibration()
    memory = Memory([calibration], None)
    for faded in drifted([trial(item, sequences=8) for item in range(8)], drift):
        memory.follow_gains(faded)
        memory.add(faded, latency=0)
    scales = memory.recordings(latency=0)[0].samples.std(axis=1) / calibration.samples.std(axis=1)
    left = 1 - drift.shrinking
    assert scales == pytest.approx([0 if name == "PO8" else left for name in calibration.channels], abs=0.12)


def test_a_shrunken_response_is_noticed_under_louder_noise_and_remembered_tomorrow(tmp_path):
    memory = Memory([simulation.calibration()], tmp_path)
    for item in range(8):
        attended, noise = trial(item, sequences=8), trial("idle", seed=item, sequences=8)
        memory.add(replace(attended, samples=0.6 * attended.samples + 0.8 * noise.samples), latency=0)
    tomorrow = Memory([simulation.calibration()], tmp_path)
    assert tomorrow.gains() == pytest.approx(1)
    assert tomorrow.scales() == pytest.approx(0.6, abs=0.15)


@pytest.mark.parametrize(
    ("measured", "expected"),
    [
        ([1.3, 0.9, 1.1, 0.8, 1.0, 1.2, 1.0, 0.0], [1] * 8),
        ([1.5] * 7 + [0.6], [1] * 7 + [0.4]),
        ([4.0] * 5 + [0.9] * 3, [1] * 8),
        ([0.5] * 7 + [0.1], [0.5] * 7 + [0]),
        ([1.0] * 3 + [0.2] * 5, [1] * 3 + [0.2] * 5),
        ([0.0] * 8, [1] * 8),
    ],
)
def test_an_electrode_has_faded_if_it_is_smaller_than_it_was_and_than_the_others(measured, expected):
    gain = Gains([trial(1)]).settled([np.array(measured)] * 3)
    assert gain.shared * gain.usable() == pytest.approx(expected)


def response_at(milliseconds, clearness=10):
    return clearness * (2 * np.exp(-(((np.array(LATENCIES_MS) - milliseconds) / 25) ** 2)) - 1)


def test_the_latency_keeps_up_with_a_trend_and_settles_after_it():
    latency = Latency(0)
    for true in range(0, 81, 4):
        latency.follow(response_at(true), selected=True)
    assert latency.milliseconds == pytest.approx(80, abs=5)
    for jitter in (8, -8) * 5:
        latency.follow(response_at(80 + jitter), selected=True)
    assert latency.milliseconds == pytest.approx(80, abs=4)


def test_the_latency_outlasts_rest_and_jumps_only_when_two_trials_agree():
    latency = Latency(13)
    for fits in np.random.default_rng(0).normal(-2, 2, (1000, len(LATENCIES_MS))):
        latency.follow(fits, selected=False)
    latency.follow(response_at(120, clearness=60), selected=False)
    assert latency.milliseconds == pytest.approx(13, abs=3)
    latency.follow(response_at(120), selected=False)
    assert latency.milliseconds == pytest.approx(120, abs=3)
