from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from bci.acquisition.simulated import FOREHEAD, RATE, SMALL_CAP, spread
from bci.command_replay import replay_commands, train_commands
from bci.errors import EegError
from bci.recordings import Event
from bci.switches.calibration import calibrate
from bci.switches.detector import Detector
from bci.switches.kinds import GESTURES
from bci.switches.placement import electrodes_for, is_promising
from tests.benchmarks.headset_switches import eyes_halves, recordings, score
from tests.support.rig import Rig
from tests.support.shared_data import needs_shared
from tests.support.switches import cued_recording


@cache
def taught(gesture):
    return calibrate(gesture, [cued_recording(gesture)])


def pressed_at(gesture, samples):
    detector = Detector(taught(gesture).switch, SMALL_CAP, RATE)
    return [reading.at for reading in detector.feed(samples) if reading.pressed]


def resting():
    return cued_recording("jaw", seed=4, efforts=0, rest=40.0).samples.copy()


@pytest.mark.parametrize("gesture", GESTURES)
def test_an_effort_presses_once(gesture):
    samples = cued_recording(gesture, seed=3, efforts=1, rest=5.0).samples
    assert taught(gesture).usable and taught(gesture).caught == 5
    (at,) = pressed_at(gesture, samples)
    assert 5 < at < 8


@pytest.mark.parametrize("gesture", GESTURES)
def test_rest_and_the_other_gestures_press_nothing(gesture):
    assert not pressed_at(gesture, resting())
    for other in set(GESTURES) - {gesture}:
        assert not pressed_at(gesture, cued_recording(other).samples), other


@pytest.mark.parametrize("gesture", GESTURES)
def test_a_calibration_in_which_nothing_was_done_is_refused_and_never_presses(gesture):
    model = train_commands([cued_recording(gesture, efforts=8, rest=60.0, obeys=False)])
    assert not model.calibrations[0].usable
    assert {answer.selected for answer in replay_commands(model, cued_recording(gesture))} == {None}


@pytest.mark.parametrize("width", [0.05, 0.1, 0.2])
@pytest.mark.parametrize("microvolts", [-400, 150, 400, 1000])
def test_single_blinks_do_not_press_however_firm_or_slow(width, microvolts):
    samples = np.random.default_rng(1).normal(0, 8, (len(SMALL_CAP), round(20 * RATE)))
    blinks = microvolts * np.exp(-0.5 * ((np.arange(samples.shape[1]) / RATE % 2 - 1) / width) ** 2)
    assert not pressed_at("blink", samples + np.outer(spread(SMALL_CAP, FOREHEAD, 0.7), blinks))


@pytest.mark.parametrize("gesture", GESTURES)
def test_gaps_steps_and_a_storm_of_noise_press_nothing(gesture):
    samples, second = resting(), round(RATE)
    samples[:, 5 * second : 8 * second] = np.nan
    samples[:, 8 * second :] += 3000
    samples[:, 12 * second : 20 * second : 40] = np.inf
    samples[:, 25 * second : 30 * second] += np.random.default_rng(1).normal(0, 5000, (len(samples), 5 * second))
    assert not pressed_at(gesture, samples)


def test_the_refractory_period_swallows_an_effort_that_comes_too_soon():
    samples = cued_recording("foot").samples
    assert len(pressed_at("foot", samples[:, : round(30 * RATE)])) == 1


def test_a_late_stop_is_not_a_press_of_the_next_trial():
    recording = cued_recording("jaw")
    model = train_commands([recording])
    events = Event(15, 3.2, 0, (), 0), Event(18.2, 4, 1, (), "idle")
    assert [answer.selected for answer in replay_commands(model, replace(recording, events=events))] == [0, None]


@pytest.mark.parametrize("onset", [15.5, 15.75])
def test_a_blink_made_before_the_trial_is_no_part_of_a_pair(onset):
    recording = cued_recording("blink")  # its first pair peaks at 15.35 and 15.7 s
    (answer,) = replay_commands(train_commands([recording]), replace(recording, events=(Event(onset, 4, 0, (), 0),)))
    assert answer.selected is None


def test_one_faulty_electrode_stops_all():
    recording = cued_recording("jaw")
    decoder = train_commands([recording]).decoder(SMALL_CAP, RATE)
    decoder.exclude(["po7"])
    decoder.begin()
    assert decoder.feed(recording.samples) is None


def test_a_dead_electrode_is_left_out_of_the_calibration():
    recording = cued_recording("closed")
    alive = np.array([name != "Oz" for name in SMALL_CAP])[:, None]
    found = calibrate("closed", [replace(recording, samples=recording.samples * alive)])
    assert found.usable and "Oz" not in found.switch.montage.channels


def test_electrodes_are_chosen_by_their_places():
    assert electrodes_for("blink", ["O1", "EEG Fp1-Ref", "C3", "Fp2"]) == ("EEG Fp1-Ref", "Fp2")
    assert electrodes_for("foot", ["C3", "CPz", "Cz", "FCz"]) == ("FCz", "CPz")
    assert [gesture for gesture in GESTURES if is_promising(gesture, ["O1", "O2", "Oz", "Pz"])] == ["jaw", "closed"]


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"labels": ("wink",)}, "no cued period of a switch"),
        ({"events": (Event(15, 4, 0, (), 0),)}, "at least two cued efforts"),
        ({"labels": ("Both feet",), "channels": tuple("abcdefgh")}, "no working electrode"),
        ({"rate": 20.0}, "sampled at 20 Hz"),
    ],
)
def test_a_calibration_that_cannot_be_used_names_the_cause(changes, cause):
    with pytest.raises(EegError, match=cause):
        train_commands([replace(cued_recording("jaw"), **changes)])


@needs_shared
@pytest.mark.parametrize("gesture", ["blink", "jaw"])
def test_real_blinks_and_clenches_press_when_cued_and_never_in_rest(tmp_path, gesture):
    found = calibrate(gesture, recordings("*/S420_calibration"))
    delays, false, _, crossed = score(found.switch, recordings("*/S420_run"), Rig(tmp_path).aid.world)
    assert found.usable and delays.count(None) <= 0.2 * len(delays) and (false, crossed) == (0, 0)


@needs_shared
def test_real_closed_eyes_press_within_five_seconds_and_open_ones_never():
    taught_on, runs = eyes_halves()
    model = train_commands(taught_on)
    (opened,), (closed,) = (replay_commands(model, run) for run in runs)
    assert (opened.selected, closed.selected) == (None, 0) and closed.seconds < 5
