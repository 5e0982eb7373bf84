from dataclasses import replace

import numpy as np
import pytest

from bci.erp.assessment import Verdict, assess, more_would_help
from bci.errors import EegError
from tests.bci import simulation

pytestmark = pytest.mark.filterwarnings("error")


def wizard_runs():
    def singly(side, seed):
        run = simulation.session([0, 3], seed, sequences=24 // side, groups=[(item,) for item in range(side * side)])
        return replace(run, labels=run.labels[: side * side], rows=side, columns=side)

    return [singly(2, 11), singly(4, 12), simulation.calibration(), simulation.session(["idle"] * 3, 13)]


def test_mixed_grids_with_broken_channels_give_a_full_report():
    runs = [replace(run, samples=run.samples.copy()) for run in wizard_runs()]
    for run in runs:
        run.samples[0], run.samples[2], run.samples[:, 1000:1100] = 0.0, np.nan, np.nan
    found = assess([replace(runs[0], events=()), *runs])
    assert found.verdict is Verdict.GOOD
    assert found.accuracy > 0.9
    assert found.false_per_hour < 30
    assert {"Fz", "P3"} <= set(found.spare_channels)
    assert len(found.spare_channels) <= 4
    curves = found.waveforms
    assert curves.channel not in ("Fz", "P3")
    assert len(curves.times) == len(curves.target) == len(curves.other)
    assert 3 < np.ptp(curves.target) < 20
    assert np.ptp(curves.other) < np.ptp(curves.target) / 2


def test_a_short_calibration_wants_more_and_says_nothing_of_rest():
    found = assess([simulation.calibration()])
    assert (found.more_would_help, found.false_per_hour) == (True, None)


def test_sinusoids_that_differ_between_runs_are_no_response():
    random, runs = np.random.default_rng(0), []
    for run in wizard_runs():
        times, steps = np.arange(run.samples.shape[1]) / run.rate, np.arange(1, 9)[:, None]
        waves = 10 * steps * np.sin(2 * np.pi * 6.25 * steps * times + random.uniform(0, 6))  # locked to the flashes
        runs.append(replace(run, samples=waves + random.normal(0, 2, waves.shape)))
    found = assess(runs)
    assert (found.verdict, found.accuracy, found.spare_channels) == (Verdict.UNUSABLE, 0, ())


@pytest.mark.parametrize(
    "recordings",
    [
        lambda: [],
        lambda: [simulation.session(["idle"], 1)],
        lambda: [simulation.session([1], 1, sequences=2)],
        lambda: [replace(simulation.calibration(), samples=simulation.calibration().samples[:, :700])],
    ],
)
def test_too_little_data_is_unusable_for_now(recordings):
    found = assess(recordings())
    assert (found.verdict, found.waveforms, found.more_would_help) == (Verdict.UNUSABLE, None, True)
    assert more_would_help(recordings())


def test_recordings_of_two_headsets_are_still_refused():
    with pytest.raises(EegError, match="250 Hz"):
        assess([simulation.calibration(), replace(simulation.calibration(), rate=250.0)])


@pytest.mark.parametrize(
    ("trials", "responds", "helps"), [(14, False, True), (36, False, False), (4, True, True), (60, True, False)]
)
def test_it_stops_when_the_curve_is_flat_or_there_is_no_response(trials, responds, helps):
    run = simulation.session([trial % 36 for trial in range(trials)], seed=2, responds=responds, pause=0.5)
    assert more_would_help([run]) == helps
