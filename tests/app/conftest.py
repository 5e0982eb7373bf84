import shutil

import pytest

from app.i18n import set_language
from bci.erp import posterior
from tests.support.known_training import reuse_training
from tests.support.rig import Rig


@pytest.fixture(autouse=True)
def _back_to_english():
    yield
    set_language("en")


@pytest.fixture(autouse=True)
def _reuse_training(monkeypatch):
    reuse_training(monkeypatch)


@pytest.fixture
def no_chance_errors(monkeypatch):
    """The decoder errs about once in a hundred selections, which would fail tests that are not about the decoder."""
    monkeypatch.setattr(posterior, "CERTAINTY", 0.998)


@pytest.fixture
def rig(tmp_path):
    return Rig(tmp_path / "profile")


@pytest.fixture(scope="session")
def calibration(tmp_path_factory):
    """The recording that one guided calibration on the simulated headset saves."""
    rig = Rig(tmp_path_factory.mktemp("calibrated"), flashing_allowed=True)
    rig.calibrate()
    return next(rig.profile.calibrations(True).glob("*[0-9]/*_eeg.edf"))


@pytest.fixture
def calibrated_folder(calibration, tmp_path):
    shutil.copytree(calibration.parents[1], tmp_path / "profile" / "calibrations" / "simulated")
    return tmp_path / "profile"
