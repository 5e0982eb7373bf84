"""The worst case throughout: an artefact follows the flashes of one item, as a flinch or a twitch might."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from bci.erp.training import train
from bci.recordings import read_recording
from bci.replay import Replay
from tests.bci import simulation
from tests.support.shared_data import SHARED, needs_shared

TIMES = np.arange(256) / 256
SHAPES = {
    "like a P300": np.exp(-0.5 * ((TIMES - 0.34) / 0.06) ** 2),
    "just after the early look": np.exp(-0.5 * ((TIMES - 0.55) / 0.06) ** 2),
    "electrode pop": (TIMES > 0.3) * np.exp(-8 * (TIMES - 0.3)),
}
PLACES = {"Pz": np.eye(8)[3], "three channels": np.eye(8)[2:5].sum(axis=0), "everywhere": np.linspace(1, 0.5, 8)}


@cache
def rest():
    return simulation.session(["idle"], seed=5, sequences=20, groups=[(item,) for item in range(12)])


@pytest.mark.parametrize("microvolts", [-1000, 1000, 15_000])
@pytest.mark.parametrize("place", PLACES)
@pytest.mark.parametrize("shape", SHAPES)
def test_planted_millivolts_select_nothing(shape, place, microvolts):
    samples = rest().samples.copy()
    for event in rest().events:
        if event.items == (0,):
            start = round(event.onset * 256)
            samples[:, start : start + 256] += microvolts * np.outer(PLACES[place], SHAPES[shape])
    decoder = simulation.model().decoder(rest().channels, 256)
    decoder.begin(12, self_paced=True)
    for event in rest().events:
        decoder.flash(event.onset, event.items)
    assert decoder.feed(samples) is None


@needs_shared
@pytest.mark.parametrize(("taught", "played"), [(1, 2), (2, 1)])
def test_real_millivolt_swings_select_nothing(taught, played):
    calibration, run = (read_recording(SHARED / f"data/p300/async7/C_run-{n}_eeg.edf") for n in (taught, played))
    model, rate = train([calibration]), round(run.rate)
    seconds = run.samples[:, : int(run.seconds) * rate].reshape(len(run.channels), -1, rate)
    swings = np.flatnonzero(np.ptp(seconds, axis=2).max(axis=0) > 1000)
    assert len(swings) >= 5
    for delay in np.arange(-0.4, 1.0, 0.1):
        decoder = model.decoder(run.channels, run.rate)
        decoder.begin(2, self_paced=True)
        for second in swings:
            decoder.flash(second + delay, [0])
        assert decoder.feed(run.samples) is None
    idle = replace(run, events=tuple(event for event in run.events if event.target == "idle"))
    assert {answer.selected for answer in Replay(model, idle).advance(idle.seconds)} == {None}
