import pytest

from tests.support.rig import Rig
from tests.support.rsvp import clear_evidence, start_on_scores


@pytest.fixture
def on_scores(tmp_path):
    def start(attended=None, simulated=True, draw=clear_evidence, **settings):
        rig = Rig(tmp_path / "profile", flashing_allowed=True, self_calibration=False, **settings)
        start_on_scores(rig, draw, attended=attended, simulated=simulated)
        return rig

    return start
