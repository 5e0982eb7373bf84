import pytest

from app.web import child
from tests.support.people import PEOPLE, quick_settings
from tests.support.web import Site, Surfer, allow_root


@pytest.fixture
def site(private_network, monkeypatch):
    """Chromium looks for a route to the internet, and must find none."""
    allow_root(monkeypatch)
    # A busy computer must not pass for a page that hangs.
    monkeypatch.setattr(child, "HUNG_SECONDS", 80)
    with Site() as site:
        yield site


@pytest.fixture
def surf(request, site, tmp_path, no_chance_errors):
    """Call it with one of `PEOPLE`."""

    def start(way="click", **settings):
        folder = request.getfixturevalue("calibrated_folder") if way == "simulated" else tmp_path / "profile"
        settings |= {"flashing_allowed": True, "self_calibration": False}
        surfer = Surfer(folder, site, PEOPLE[way][1], **quick_settings(way) | settings)
        request.addfinalizer(surfer.browser.close)
        if way == "simulated":
            surfer.rig.aid.use_headset("simulated")
            surfer.rig.wait_until(lambda: surfer.rig.aid.switchboard.lent)
        return surfer

    return start
