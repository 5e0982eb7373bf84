from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from bci.acquisition.simulated import RATE, SMALL_CAP, SimulatedHeadset
from bci.command_replay import replay_commands
from bci.erp.posterior import STANDBY_CAUTION
from bci.errors import EegError
from bci.recordings import read_recording
from bci.ssvep.simulated import Gaze
from bci.ssvep.training import train
from tests.support.shared_data import SHARED, needs_shared
from tests.support.ssvep import HERTZ, flicker_recording

OZ = SMALL_CAP.index("Oz")


@cache
def model():
    return train([flicker_recording()])


def run():
    return flicker_recording(each=2, seed=2)


def targets(recording):
    return [None if event.target == "idle" else event.target for event in recording.events]


def selections(recording, trained=None):
    return [answer.selected for answer in replay_commands(trained or model(), recording)]


def eeg(*looks):
    """Each look is a patch or None, and its seconds."""
    gaze = Gaze(SMALL_CAP)
    headset, chunks, now = SimulatedHeadset(3, activities=[gaze]), [], 0
    for patch, seconds in looks:
        gaze.see(HERTZ, None if patch is None else HERTZ[patch])
        chunks.append(headset.read(now := now + seconds))
    return np.hstack(chunks)


def decide(samples, caution=1.0, faulty=()):
    decoder = model().decoder(SMALL_CAP, RATE)
    decoder.exclude(faulty)
    decoder.begin(caution)
    found = [decoder.feed(samples[:, at : at + 64]) for at in range(0, samples.shape[1], 64)]
    return [decision for decision in found if decision]


def test_looks_are_taken_early_and_rests_are_not():
    answers = replay_commands(model(), run())
    assert [answer.selected for answer in answers] == targets(run())
    assert np.mean([answer.seconds for answer in answers if answer.selected is not None]) < 2.5


@pytest.mark.parametrize("caution", [1.0, STANDBY_CAUTION])
def test_after_minutes_of_rest_a_look_is_still_taken_promptly(caution):
    [decision] = decide(eeg((None, 180), (2, 6)), caution=caution)
    assert decision.selected == 2
    assert 180 < decision.at < 184


def test_feedback_rises_for_the_patch_that_is_looked_at_and_ends_with_the_trial():
    decoder = model().decoder(SMALL_CAP, RATE)
    decoder.begin(caution=1e100)
    assert decoder.feed(eeg((1, 3))) is None
    assert np.argmax(decoder.feedback().levels) == 1
    decoder.cancel()
    assert decoder.feedback().levels == ()


@pytest.mark.parametrize("fault", ["lost", "flat", "loose"])
def test_it_does_without_a_faulty_channel_in_the_run_or_the_calibration(fault):
    def spoiled(recording):
        samples = recording.samples.copy()
        noise = np.random.default_rng(1).normal(0, 300, samples.shape[1])
        samples[SMALL_CAP.index("Pz")] = {"lost": np.nan, "flat": 7.0, "loose": noise}[fault]
        return replace(recording, samples=samples)

    assert selections(spoiled(run())) == targets(run())
    assert selections(run(), train([spoiled(flicker_recording())])) == targets(run())


def test_a_channel_named_faulty_gives_no_evidence():
    samples = eeg((None, 6))
    samples[OZ] += 8 * np.sin(2 * np.pi * HERTZ[0] * np.arange(samples.shape[1]) / RATE)
    assert decide(samples)
    assert not decide(samples, faulty=["OZ"])


def test_it_goes_on_after_a_gap_in_every_channel():
    samples = eeg((3, 7))
    samples[:, 200:500] = np.nan
    [decision] = decide(samples)
    assert decision.selected == 3
    assert decision.at < 5


def test_a_clenched_jaw_gives_no_command():
    samples = eeg((None, 30))
    assert not decide(samples + np.random.default_rng(1).normal(0, 60, samples.shape))


def test_close_frequencies_and_a_calibration_without_rests():
    close = (13.0, 13.5, 14.0, 14.5)
    trained, other = train([flicker_recording(close, idle=False)]), flicker_recording(close, each=2, seed=2)
    assert selections(other, trained) == targets(other)


def test_another_rate_and_channels_with_no_names():
    def halved(recording):
        return replace(recording, samples=recording.samples[:, ::2], rate=RATE / 2, channels=tuple("abcdefgh"))

    assert selections(halved(run()), train([halved(flicker_recording())])) == targets(run())


def test_a_run_is_matched_by_its_frequencies_and_not_its_labels():
    other = replace(flicker_recording(HERTZ[::-1], each=1, seed=2), labels=tuple("abcd"))
    assert selections(other) == targets(other)
    with pytest.raises(EegError, match=r"flickers at 12, 15, 9, 20 Hz, but the calibration at 12, 15, 8\.571, 20"):
        selections(replace(run(), frequencies=(12, 15, 9, 20)))


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"frequencies": (12, 12, 15, 20)}, "all different"),
        ({"frequencies": (12, 200, 15, 20)}, "200 Hz cannot be decoded"),
        ({"events": ()}, "too few trials"),
        ({"samples": np.zeros((8, 9000))}, "holds no EEG"),
        ({"rate": 50.0}, "sampled at 50 Hz"),
    ],
)
def test_a_calibration_that_cannot_be_used_is_refused(changes, cause):
    with pytest.raises(EegError, match=cause):
        train([replace(run(), **changes)])


@needs_shared
def test_real_eeg_with_rests_among_the_looks():
    calibration, real = (
        read_recording(SHARED / f"data/ssvep/kalunga-exoskeleton/S12_{name}-1_eeg.edf")
        for name in ("calibration", "run")
    )
    pairs = list(zip(selections(real, train([calibration])), targets(real), strict=True))
    assert sum(selected == target for selected, target in pairs) >= 29
    assert sum(selected not in (None, target) for selected, target in pairs) <= 1
