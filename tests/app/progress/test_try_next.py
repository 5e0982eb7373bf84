from dataclasses import replace
from datetime import date, datetime, timedelta

import pytest

from app.pages.model import ALARM, link
from app.profile.input_names import PARADIGMS
from app.profile.settings import Settings
from app.progress.advice import for_caregiver
from app.progress.progress import TRY_NEXT
from app.progress.trend import Change, Decline
from app.progress.use_log import REAL_INPUTS, add_days
from tests.support.people import EACH_INPUT, PEOPLE, quick_settings
from tests.support.rig import Rig
from tests.support.use_logs import Life, falling, simulate

CELL = "What to try next"
TODAY = date(2030, 1, 1)
FIRST_DECLINE = falling(84)


def log_decline(folder, name="mouse", speed=FIRST_DECLINE):
    """The four weeks end today, and the log goes on for half a year."""
    add_days(folder, simulate(1, 300, Life(0.05), speed, input_name=name, start=TODAY - timedelta(111)))


def opened(folder, days_later=0, **settings):
    rig = Rig(folder, **settings)
    rig.aid.world = replace(rig.aid.world, calendar=lambda: datetime(2030, 1, 1) + timedelta(days_later))
    rig.skip(11)
    return rig


def comes_home(rig):
    rig.click("Keyboard", "Back")
    return CELL in rig.notice, CELL in rig.labels


def test_the_person_is_told_once_as_they_come_home_and_no_cell_moves(tmp_path):
    log_decline(tmp_path)
    rig = opened(tmp_path)
    assert rig.aid.progress.decline is not None
    assert (rig.notice, rig.title, CELL in rig.labels) == ("", "Home", False)
    places = {(placed.cell.label, placed.box) for placed in rig.aid.screen.cells}
    assert comes_home(rig) == (True, True)
    assert places < {(placed.cell.label, placed.box) for placed in rig.aid.screen.cells}
    assert rig.speaker.said == []
    rig.skip(3601)
    assert comes_home(rig) == (False, True)
    rig = opened(tmp_path, 1)
    assert comes_home(rig) == (False, True)
    rig.click(CELL)
    assert "taken longer" in rig.aid.screen.page.text
    assert "Head tracker" in rig.aid.screen.page.text
    rig.click("Thank you")
    assert (rig.title, CELL in rig.labels) == ("Home", False)
    assert [comes_home(opened(tmp_path, days)) for days in (2, 29, 60, 180)] == [(False, False)] * 4


def test_the_cell_goes_by_itself_and_only_a_further_decline_is_told(tmp_path):
    log_decline(tmp_path, speed=lambda day: FIRST_DECLINE(day) * falling(160)(day))
    found = [comes_home(opened(tmp_path, days)) for days in (0, 8, 45, 80)]
    assert found == [(True, True), (False, False), (False, False), (True, True)]


def test_it_waits_for_the_person_and_for_a_quiet_moment(tmp_path):
    log_decline(tmp_path, "dwell")
    assert comes_home(opened(tmp_path, input="dwell")) == (False, False)
    log_decline(tmp_path)
    rig = opened(tmp_path, input="mouse")
    rig.aid.notices.warn("The door did not open.")
    assert comes_home(rig) == (False, False)
    rig.skip(61)
    assert comes_home(rig) == (True, True)


@pytest.mark.parametrize("way", [way for way in EACH_INPUT if way != "simulated"])
def test_the_advice_can_be_reached_and_left_with_each_input(tmp_path, way):
    settings, person = quick_settings(way), PEOPLE[way][1]
    log_decline(tmp_path, settings["input"])
    rig = opened(tmp_path, **settings)
    rig.wait(4)
    for label in ("Yes / no", "Back", CELL, "Back", CELL):
        person(rig, rig.index(label))
    assert rig.title == CELL
    assert ALARM in [cell.action for cell in rig.cells]
    person(rig, rig.index("Thank you"))
    assert rig.title == "Home"


def test_simulated_signals_get_no_advice_but_can_leave_its_page(calibrated_folder, no_chance_errors):
    log_decline(calibrated_folder)
    rig = opened(calibrated_folder, flashing_allowed=True)
    rig.aid.use_headset("simulated")
    rig.wait_until(lambda: rig.aid.switchboard.lent)
    rig.aid.perform(link(TRY_NEXT))
    assert rig.aid.screen.page.text == "Nothing to suggest."
    PEOPLE["simulated"][1](rig, rig.index("Thank you"))
    assert rig.title == "Home"


@pytest.mark.parametrize("name", REAL_INPUTS)
def test_every_input_has_a_setting_and_something_to_practise(name):
    settings = Settings(input="one-switch" if name in PARADIGMS else name)
    _, setting, practice, _ = for_caregiver(Decline(name, Change(10, 7), None), settings)
    assert "Slower" not in setting
    assert "practise" in practice.lower()
    _, setting, _, _ = for_caregiver(Decline(name, None, Change(5, 15)), settings)
    assert ("Slower" in setting) == (name not in ("mouse", "two-switches", "narrowing", *PARADIGMS))
