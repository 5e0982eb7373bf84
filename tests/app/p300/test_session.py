"""A headset in use all day."""

import shutil
from typing import get_args

import pytest

from app.brain.advice import advise
from app.brain.stage import ReplayFiles
from app.pages.model import Action
from bci.erp.self_calibration import SelfCalibration
from bci.quality.monitor import Fault
from input_devices.contract import OFF_BOARD, Look, Pointed, Pressed
from input_devices.methods.patterns import PatternName
from tests.support.people import by_one_switch, by_pointing
from tests.support.walk_events import PAD


def choose(rig, *labels):
    for label in labels:
        wanted = rig.cells[rig.index(label)].action
        assert by_pointing(rig, rig.index(label)) == wanted


@pytest.fixture
def lessons(monkeypatch):
    """What self-calibration is given."""
    given = []
    for name in ("learn", "learn_rest", "note_undone"):
        monkeypatch.setattr(SelfCalibration, name, lambda self, *arguments, name=name: given.append((name, *arguments)))
    return given


@pytest.mark.parametrize("pattern", get_args(PatternName))
def test_yesterdays_calibration_starts_today_and_selects_with_every_pattern(calibrated, pattern):
    rig = calibrated.start(flash_pattern=pattern)
    rig.wait(0.2)
    choose(rig, "Keyboard", "h", "Speak")
    assert (rig.aid.input_name, rig.speaker.said) == ("p300", ["H"])


def test_a_quiet_spell_leads_to_standby_from_which_one_selection_returns_to_the_page(calibrated):
    rig = calibrated.rig
    rig.aid.change_settings(standby_seconds=30)
    rig.click("Phrases")
    rig.wait(31)
    assert rig.labels == ["Wake", "Alarm"]
    rig.wait(600)
    choose(rig, "Wake")
    assert (rig.title, rig.bell.volume) == ("Phrases", None)


def test_standby_goes_on_asking_for_help_while_the_alarm_rings(calibrated):
    rig = calibrated.rig
    rig.aid.change_settings(standby_seconds=30)
    rig.click("Alarm")
    rig.wait(35)
    assert (rig.title, rig.aid.screen.page.text, rig.bell.volume) == ("Standby", "I need help", 100)


@pytest.mark.parametrize("trial", ["simulated", "replay", "bad replay"])
def test_a_forgotten_or_failed_trial_gives_way_to_the_real_headset(calibrated, calibration, trial):
    rig = calibrated.rig
    if trial == "simulated":
        rig.aid.use_headset("simulated")
    else:
        rig.aid.replay(ReplayFiles(calibration if trial == "replay" else calibrated.folder, (calibration,)))
    rig.wait_until(lambda: rig.aid.input_name == "p300" and rig.aid.switchboard.lent, 400)
    rig.aid.use_headset("simulated")
    rig.aid.stop_flashing()
    assert (rig.aid.input_name, calibrated.start().aid.input_name) == ("one-switch", "p300")


def test_a_damaged_calibration_gives_way_to_the_one_before(calibrated):
    (good,) = calibrated.folder.glob("calibrations/headset/*")
    damaged = shutil.copytree(good, good.with_name("0002_2030-01-01"))
    next(damaged.glob("*.edf")).write_bytes(b"")
    rig = calibrated.start()
    assert (rig.aid.switchboard.lent, "is empty" in rig.notice) == (True, True)


def test_a_lost_headset_is_told_even_just_after_another_fault_but_only_once_in_the_night(calibrated):
    rig, calibrated.loose = calibrated.rig, "Pz"
    rig.click("Night")
    rig.wait(20)
    calibrated.plugged = False
    rig.wait(700)
    assert rig.speaker.said[1:] == ["The headset is not connected."]


def test_a_headset_lost_in_mid_trial_selects_nothing_hands_over_and_comes_back(calibrated):
    rig = calibrated.rig
    rig.aid.receive(Pointed(*rig.aid.screen.cells[rig.index("Rest")].box.centre))
    rig.wait(3)
    calibrated.plugged = False
    rig.wait(30)
    assert rig.title == "Home"
    assert (rig.notice, rig.speaker.said) == (
        "The headset is not connected. the dongle is missing",
        ["The headset is not connected."],
    )
    by_one_switch(rig, rig.index("Phrases"))
    calibrated.plugged = True
    rig.wait(5)
    choose(rig, "Comfort")
    assert rig.title == "Comfort"


def test_a_loose_electrode_is_named_aloud_and_selection_carries_on_without_it(calibrated):
    rig = calibrated.rig
    calibrated.loose = "PO7"
    rig.wait(20)
    assert rig.speaker.said == [rig.notice] == ["The electrode at the back left, PO7, has come loose: add gel."]
    choose(rig, "Phrases")
    assert (rig.title, len(rig.speaker.said)) == ("Phrases", 1)
    calibrated.loose = ""
    rig.wait_until(lambda: rig.notice == "The signal is good again.")


def test_advice_names_the_place_or_else_the_reference():
    assert "at the front, Fz," in advise({"Fz": Fault.MAINS}, 8)
    assert "on the right, C4," in advise({"C4": Fault.FLAT}, 8)
    assert "reference" in advise(dict.fromkeys(["Fz", "Cz", "Pz"], Fault.MAINS), 4)


def test_a_switch_beside_the_headset_takes_back_a_letter_or_a_page_once(calibrated):
    rig = calibrated.rig
    rig.aid.change_settings(p300_switch="undo")
    rig.click("Keyboard", "h", "a")
    for _ in range(2):
        rig.aid.receive(Pressed(0))
    rig.click("Back", "Phrases")
    rig.aid.receive(Pressed(0))
    assert (rig.text, rig.title, rig.aid.input_name) == ("H", "Home", "p300")


def test_a_confirming_switch_is_needed_for_all_but_the_alarm(calibrated):
    rig = calibrated.rig
    rig.aid.change_settings(p300_switch="confirm")
    rig.wait(0.1)
    rig.aid.receive(Pointed(*rig.aid.screen.cells[rig.index("Phrases")].box.centre))
    rig.wait_until(lambda: any(light.look is Look.CURSOR for light in rig.aid.highlights))
    assert rig.title == "Home"
    rig.aid.receive(Pressed(0))
    assert rig.title == "Phrases"
    choose(rig, "Alarm")
    assert rig.bell.volume == 100


def test_a_confirming_switch_that_is_unplugged_is_not_waited_for(calibrated):
    rig = calibrated.rig
    rig.aid.change_settings(p300_switch="confirm", first_switch=PAD)
    rig.devices.unplugged.add(PAD.contact)
    rig.wait(0.1)
    choose(rig, "Phrases")
    assert rig.title == "Phrases"


def test_a_stray_press_does_not_stop_a_real_headset_but_escape_does_for_good(calibrated):
    rig = calibrated.rig
    rig.aid.receive(Pressed(0))
    assert rig.aid.input_name == "p300"
    rig.aid.stop_flashing()
    assert calibrated.source.closed
    assert calibrated.start().aid.input_name == "one-switch"


def test_after_an_error_a_real_headset_is_tried_again(calibrated):
    rig = calibrated.rig
    calibrated.loose = "no such electrode"
    rig.wait(1)
    assert rig.aid.input_name == "one-switch"
    calibrated.loose = ""
    rig.wait_until(lambda: rig.aid.switchboard.lent)


def test_only_selections_that_stood_and_had_good_signal_are_learned(calibrated, lessons):
    rig = calibrated.rig
    rig.wait(5)
    choose(rig, "Keyboard", "h", "Undo")
    assert [(lesson[0], *(e.target for e in lesson[1].events[:1])) if lesson[1:] else lesson for lesson in lessons] == [
        ("learn", 0),
        ("note_undone",),
    ]
    calibrated.loose = "Pz"
    choose(rig, "b")
    lessons.clear()
    rig.click("Speak")
    assert lessons == []


def test_rest_is_learned_in_standby_and_nothing_in_private(calibrated, lessons):
    rig = calibrated.rig
    rig.click("Rest")
    rig.wait(200)
    assert {lesson[0] for lesson in lessons} == {"learn_rest"}
    lessons.clear()
    rig.aid.change_settings(private=True)
    choose(rig, "Wake", "Yes, wake", "Phrases")
    assert lessons == []


def test_what_is_learned_is_used_and_kept_for_tomorrow(calibrated):
    rig = calibrated.rig
    first = rig.aid.brain._running._learning.model
    choose(rig, "Keyboard", *"abcde")
    rig.aid.receive(OFF_BOARD)
    rig.wait(1)
    assert rig.aid.brain._running._learning.model is not first
    assert list(calibrated.folder.glob("calibrations/headset/*/learned/*_eeg.edf"))
    rig = calibrated.start()
    rig.aid.perform(Action("home"))
    rig.wait(0.2)
    choose(rig, "Phrases")
    assert rig.title == "Phrases"
