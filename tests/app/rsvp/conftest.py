import pytest

from tests.support.rig import Rig
from tests.support.rsvp import start_on_scores


@pytest.fixture
def on_scores(tmp_path):
    def start(attended=None, simulated=True, **settings):
        rig = Rig(tmp_path / "profile", flashing_allowed=True, self_calibration=False, **settings)
        start_on_scores(rig, attended=attended, simulated=simulated)
        return rig

    return start
