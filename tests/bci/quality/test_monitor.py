from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bci.acquisition.simulated import SMALL_CAP, SimulatedHeadset
from bci.errors import EegError
from bci.quality.monitor import Fault, LastingFaults, Quality, QualityMonitor
from bci.recordings import Recording, read_recording
from tests.benchmarks.quality import count, judge
from tests.support.shared_data import SHARED, needs_shared

CHANNELS, RATE = SMALL_CAP, 256
PO7 = CHANNELS.index("PO7")
FAULTY = slice(5 * RATE, 15 * RATE)
TIMES = np.arange(10 * RATE) / RATE
WAVE = 1000 * np.sin(2 * np.pi * TIMES / 3)
NOISE = np.random.default_rng(0).normal(size=len(TIMES))
PLANTS = [
    (Fault.FLAT, lambda row: np.full_like(row, 40.0)),
    (Fault.FLAT, lambda row: 0.2 * NOISE),
    (Fault.SATURATED, lambda row: np.full_like(row, -187_500.0)),
    (Fault.SATURATED, lambda row: (500 * (row - row.mean())).clip(-1000, 1000)),
    (Fault.DRIFTING, lambda row: row + WAVE),
    (Fault.MAINS, lambda row: row + 50 * np.sin(2 * np.pi * 50.1 * TIMES)),
    (Fault.MAINS, lambda row: row + 5000 * np.sin(2 * np.pi * 60 * TIMES)),
    (Fault.NOISY, lambda row: row + 120 * NOISE),
    (Fault.LOST, lambda row: row * np.nan),
    (Fault.LOST, lambda row: np.full_like(row, np.inf)),
]


def recording(samples, rate=RATE, channels=CHANNELS):
    return Recording("test", samples, rate, tuple(channels), "rest", (), 1, 0, 50, ())


@cache
def _eeg(seed, seconds):
    return SimulatedHeadset(seed).read(seconds)


def eeg(seed=2, seconds=20):
    return _eeg(seed, seconds).copy()


def results(samples, reference=None, channels=CHANNELS):
    return QualityMonitor(channels, RATE, 50, reference).feed(samples)


def during(qualities):
    return [quality for quality in qualities if 6 <= quality.seconds <= 15]


def test_good_eeg_gives_four_good_results_a_second():
    qualities = results(eeg(), recording(eeg(1, 60)))
    assert [quality.seconds for quality in qualities] == [1 + step / 4 for step in range(77)]
    assert all(quality.ok and not quality.faults for quality in qualities)
    assert 0.3 < np.median([quality.index for quality in qualities]) < 1


@pytest.mark.parametrize("with_reference", [True, False])
@pytest.mark.parametrize(("fault", "plant"), PLANTS)
def test_a_fault_is_named_for_exactly_as_long_as_it_lasts(fault, plant, with_reference):
    samples = eeg()
    samples[PO7, FAULTY] = plant(samples[PO7, FAULTY])
    qualities = results(samples, recording(eeg(1, 60)) if with_reference else None)
    assert all(quality.faults == {"PO7": fault} and not quality.ok for quality in during(qualities))
    assert all(quality.ok for quality in qualities if not 5 < quality.seconds < 16)
    assert all((quality.index is not None) == with_reference for quality in qualities)


def test_a_wave_on_every_electrode_as_from_a_loose_earclip_lasts():
    samples = eeg()
    samples[:, FAULTY] += WAVE
    assert all(quality.faults == dict.fromkeys(CHANNELS, Fault.DRIFTING) for quality in during(results(samples))[4:])


def test_a_few_lost_samples_are_no_fault():
    samples = eeg()
    samples[:, ::100] = np.nan
    assert all(quality.ok for quality in results(samples, recording(eeg(1, 60))))


@pytest.mark.parametrize("every", [0.5, 2.0])
def test_large_blinks_are_not_faults(every):
    channels = ("Fp1", "Fp2", "Fz", "Cz", "P3", "P4", "O1", "O2")
    samples = eeg()
    blinks = 450 * np.exp(-0.5 * ((TIMES % every - 0.25) / 0.07) ** 2)
    samples[:, FAULTY] += np.outer([1, 0.9, 0.4, 0.2, 0.1, 0.1, 0.05, 0.05], blinks)
    assert not any(quality.faults for quality in results(samples, channels=channels))


def test_the_index_names_an_electrode_that_is_only_noisy_for_this_person():
    quiet, reference = eeg() / 4, recording(eeg(1, 60) / 4)
    quiet[PO7, FAULTY] += 20 * NOISE
    assert all(quality.ok for quality in results(quiet))
    late = [quality for quality in during(results(quiet, reference)) if quality.seconds > 11]
    assert all(quality.faults == {"PO7": Fault.NOISY} and quality.index > 1 for quality in late)


def test_a_reference_with_artefacts_and_a_dead_channel_does_not_blind_it():
    spoiled = eeg(1, 60) / 4
    spoiled[0] = 0
    spoiled[PO7, FAULTY] += WAVE
    spoiled[:, 30 * RATE : 40 * RATE] *= 5
    samples = eeg() / 4
    samples[PO7, FAULTY] += 20 * NOISE
    samples[0, 17 * RATE :] = 0
    qualities = {quality.seconds: quality for quality in results(samples, recording(spoiled))}
    assert [qualities[seconds].faults for seconds in (4, 14, 19)] == [{}, {"PO7": Fault.NOISY}, {"Fz": Fault.FLAT}]


def test_another_day_becomes_the_new_normal():
    gains = np.array([[2.5], [0.5], [2], [1], [3], [2], [0.6], [2.5]])
    qualities = results(eeg(3, 60) * gains, recording(eeg(1, 60)))
    assert qualities[0].index > 1.3
    assert np.mean([quality.ok for quality in qualities]) > 0.98
    assert np.median([quality.index for quality in qualities[-40:]]) < 1


def test_a_sudden_change_of_all_electrodes_alarms_without_blaming_one():
    samples = eeg(3, 60)
    samples[:, 40 * RATE :] /= 5
    assert {(quality.ok, len(quality.faults)) for quality in results(samples, recording(eeg(1, 60)))[180:200]} == {
        (False, 0)
    }


@pytest.mark.parametrize("samples", [np.zeros((8, 5000)), np.full((8, 5000), np.nan), np.ones((8, 10))])
def test_a_useless_reference_leaves_the_electrode_verdicts(samples):
    assert {(quality.ok, quality.index) for quality in results(eeg(), recording(samples))} == {(True, None)}


def test_the_reference_is_matched_by_electrode():
    reference = recording(eeg(1, 60))
    renamed = replace(
        reference, samples=reference.samples[::-1], channels=[f"EEG {name}-Ref" for name in CHANNELS[::-1]]
    )
    expected = [quality.index for quality in results(eeg(), reference)]
    assert [quality.index for quality in results(eeg(), renamed)] == pytest.approx(expected)


@pytest.mark.parametrize(("count", "rate"), [(1, 60), (2, 125), (4, 250), (32, 1000), (64, 199.9)])
def test_any_headset(count, rate):
    names = [f"E{number}" for number in range(count)]
    samples, reference = np.random.default_rng(1).normal(0, 10, (2, count, round(10 * rate)))
    samples[-1, round(5 * rate) :] = 0
    qualities = QualityMonitor(names, rate, 60, recording(reference, rate, names)).feed(samples)
    assert len(qualities) in (36, 37)
    assert all(quality.ok for quality in qualities[:16])
    assert qualities[-1].faults == {names[-1]: Fault.FLAT}


def test_an_impossible_rate_is_refused():
    with pytest.raises(EegError, match="at 2 Hz"):
        QualityMonitor(CHANNELS, 2, 50)


@settings(max_examples=10, deadline=None, derandomize=True)
@given(st.lists(st.integers(0, 8 * RATE), max_size=30))
def test_neither_the_chunks_nor_later_samples_change_a_result(cuts):
    samples, reference = eeg(), recording(eeg(1, 6))
    samples[PO7, FAULTY] += WAVE
    samples[2, 500:600] = np.nan
    monitor = QualityMonitor(CHANNELS, RATE, 50, reference)
    chunks = np.split(samples[:, : 8 * RATE], sorted(cuts), axis=1)
    assert [quality for chunk in chunks for quality in monitor.feed(chunk)] == results(samples, reference)[:29]


def lasting(pattern, seconds=5):
    kinds = {".": {}, "f": {"Pz": Fault.FLAT}, "n": {"Pz": Fault.NOISY}}
    faults = LastingFaults(seconds)
    found = [faults.update(Quality(0, not kinds[mark], kinds[mark], None)) for mark in pattern]
    return "".join(now["Pz"].value[0] if now else "." for now in found)


def test_a_lasting_fault_is_raised_in_time_and_cleared_later():
    assert lasting("f" * 30 + "." * 20) == "." * 19 + "f" * 26 + "." * 5


def test_brief_faults_call_nobody():
    assert "f" not in lasting(("f" * 8 + "." * 12) * 5)


def test_a_fault_that_comes_and_goes_or_changes_kind_is_raised_once():
    assert lasting("fffn." * 4 + "nf.." * 20).lstrip(".") == "f" * 80
    assert lasting("f" * 20 + "n" * 20)[-2:] == "fn"


@needs_shared
@pytest.mark.parametrize("fault", ["slow 1 mV wave", "flat", "mains 20 uV"])
def test_faults_planted_in_real_eeg(fault):
    folder = SHARED / "data/p300/bci2000"
    counts = count(*(read_recording(folder / f"s1_run-{run}_eeg.edf") for run in (2, 1)), fault)
    assert counts["alone"] >= 0.975 * counts["faulty"] > 0
    assert counts["flagged"] <= 0.0125 * counts["clean"]


@needs_shared
def test_a_really_broken_electrode_is_named_though_the_reference_has_it_too():
    folder = SHARED / "data/p300/guger2009"
    qualities = judge(*(read_recording(folder / f"s5_{kind}-1_eeg.edf") for kind in ("run", "calibration")))
    assert {channel for quality in qualities for channel in quality.faults} == {"P4"}
    assert np.mean([quality.ok for quality in qualities]) < 0.05
