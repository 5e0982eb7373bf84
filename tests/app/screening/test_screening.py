"""Which input for this person?"""

import pytest

from app.brain.probe import Finding
from app.pages.book import MENU
from app.screening import pages, session
from app.screening.pages import Outcome, Untried
from app.ssvep import probe as ssvep
from app.ssvep.runs import LookPlan
from input_devices.sources.simulated_eeg import SimulatedEeg
from tests.support.rig import Rig

HEADSET = {"kind": "lsl", "name": "cap"}


class Unresponsive(SimulatedEeg):
    """Passes for a real headset, on someone who shows no response at all."""

    simulated = False


def begin(rig, name):
    rig.aid.use_headset(name)
    rig.wait(0.1)
    rig.click("Start")
    rig.wait(0.1)


def run_to_its_end(rig):
    rig.click("Start")
    while "Skip" not in rig.labels and "Done" not in rig.labels:
        rig.skip(0.1) if rig.aid.brain.prompt is not None else rig.wait(0.1)


def lines(rig):
    return rig.aid.screen.page.text.splitlines()


def test_each_input_is_tried_or_skipped_and_the_input_in_use_stays(tmp_path):
    rig = Rig(tmp_path, input="one-switch")
    begin(rig, "simulated-screening")
    rig.click("Do not flash", "Flicker is safe for me")
    run_to_its_end(rig)
    rig.click("Skip", "Do not flash", "Skip")
    assert lines(rig)[0].startswith("SSVEP") and "letters a minute" in lines(rig)[0]
    assert [line.endswith("skipped") for line in lines(rig)[1:5]] == [True] * 4
    assert "simulated person" in lines(rig)[-1]
    rig.click("Done")
    assert (rig.aid._book.place.page, rig.aid.input_name, rig.aid.settings.flashing_allowed) == (
        MENU,
        "one-switch",
        False,
    )


def test_it_says_so_when_none_is_above_chance(tmp_path, monkeypatch):
    monkeypatch.setattr(session, "PROBES", (ssvep.Probe, session.imagery.Probe))
    rig = Rig(
        tmp_path,
        connect=lambda _: Unresponsive(lambda: None, rig.clock.now, 3, ("PO7", "PO8", "O1", "Oz", "O2")),
        headset=HEADSET,
        flicker_allowed=True,
    )
    begin(rig, "screening")
    rig.click("Continue")
    run_to_its_end(rig)
    assert [line.split(": ")[1] for line in lines(rig)[:2]] == ["not above chance", Untried.NO_ELECTRODES.value]
    assert lines(rig)[2].startswith("None was above chance")
    assert not rig.aid.settings.use_headset


def test_an_interruption_keeps_the_tries_that_were_finished(tmp_path, monkeypatch):
    monkeypatch.setattr(session, "PROBES", (session.p300.Probe, ssvep.Probe, session.rsvp.Probe))
    monkeypatch.setattr(ssvep, "_PLAN", LookPlan(2, cue=0.25, look=2.0))
    allowed = {"flicker_allowed": True, "flashing_allowed": True}
    rig = Rig(tmp_path, connect=lambda _: Unresponsive(lambda: None, rig.clock.now, 3), headset=HEADSET, **allowed)
    begin(rig, "screening")
    rig.click("Continue", "Skip")
    run_to_its_end(rig)
    rig.click("Start", "Back")
    rig.aid.use_headset("screening")
    for label in ("Resume", "Continue", "Skip", "Skip"):
        rig.wait_until(lambda label=label: label in rig.labels)
        rig.click(label)
    assert lines(rig)[:3] == ["SSVEP: not above chance", "P300 grid: skipped", "RSVP: skipped"]


@pytest.mark.parametrize(
    "stop", [lambda aid: aid.stop_flashing(), lambda aid: aid.change_settings(flicker_allowed=False)]
)
def test_the_flicker_of_a_try_can_be_stopped(tmp_path, monkeypatch, stop):
    monkeypatch.setattr(session, "PROBES", (ssvep.Probe,))
    rig = Rig(tmp_path, flicker_allowed=True)
    begin(rig, "simulated-screening")
    rig.click("Start")
    rig.wait_until(lambda: rig.aid.brain.prompt is not None)
    stop(rig.aid)
    rig.wait(0.05)
    assert (rig.aid.brain.prompt, rig.aid._book.place.page) == (None, MENU)


def test_the_fastest_comes_first():
    found = Outcome("a", Untried.SPOILT), Outcome("b", Finding(0)), Outcome("c", Finding(2)), Outcome("d", Finding(9))
    assert [line[0] for line in pages.ranking(found, simulated=False).text.splitlines()[:4]] == list("dcba")
