import numpy as np
import pytest

from bci.acquisition.simulated import SimulatedHeadset
from bci.erp.training import Verdict, assess, train
from bci.replay import Replay
from tests.bci import simulation
from tests.support.tiers import thorough


def test_a_seed_gives_the_same_eeg_however_it_is_read():
    whole, pieces = SimulatedHeadset(1), SimulatedHeadset(1)
    for headset in (whole, pieces):
        headset.stimulate(0.5, attended=True)
    read = np.hstack([pieces.read(step * 0.02) for step in range(1001)])
    assert read.shape == (8, 20 * 256)
    np.testing.assert_allclose(read, whole.read(20))
    assert pieces.read(1).shape == (8, 0)


def test_a_flash_told_late_keeps_the_rest_of_its_response():
    prompt, late = SimulatedHeadset(1), SimulatedHeadset(1)
    prompt.stimulate(1.0, attended=True)
    prompt.read(1.05)
    late.read(1.05)
    late.stimulate(1.0, attended=True)
    np.testing.assert_allclose(late.read(3), prompt.read(3))


@pytest.mark.parametrize(("seed", "interval"), [(10, 0.15), thorough(11, 0.16), thorough(12, 0.175)])
def test_a_short_calibration_is_good_and_selects_quickly_but_not_at_rest(seed, interval):
    calibration = simulation.session(simulation.CALIBRATION_TARGETS, seed, interval=interval)
    run = simulation.session([*range(36), *["idle"] * 20], seed + 100, sequences=10, interval=interval)
    answers = Replay(train([calibration]), run).advance(run.seconds)
    assert assess([calibration]).verdict is Verdict.GOOD
    assert sum(answer.selected == answer.trial for answer in answers[:36]) >= 35
    assert 1.5 < np.mean([(answer.seconds - 0.7) / interval / 12 for answer in answers[:36]]) < 4
    assert sum(answer.selected is not None for answer in answers[36:]) <= 1
