import random
import sqlite3
from contextlib import closing
from dataclasses import replace
from datetime import date, datetime

import pytest

from app.aid.observers import Abstention, Selection, tell
from app.errors import UserError
from app.pages.model import UNDO, Action, Page
from app.progress.recorder import Recorder
from app.progress.use import Day, Meter, Use
from app.progress.use_log import NAME, add_days, read_days
from tests.support.people import PEOPLE, quick_settings
from tests.support.rig import Rig
from tests.support.use_logs import simulate

KEY, SAY = Action("type", "a"), Action("say", "Yes")


def measured(steps):
    meter, now, total = Meter(), 0.0, Use()
    for wait, action in steps:
        now += wait
        total += meter.count(action, now)
    return total


def logged(rig):
    rig.aid.progress.close()
    return [(day.input, day.use.selections) for day in read_days(rig.profile.folder)]


@pytest.mark.parametrize("pace", [0.5, 6, 35])
def test_pauses_do_not_look_like_slowness_at_any_pace(pace):
    chance = random.Random(1)
    steps = [(pace * (chance.uniform(5, 200) if chance.random() < 0.2 else 1), KEY) for _ in range(500)]
    assert measured(steps).per_minute == pytest.approx(60 / pace)


def test_waiting_for_an_answer_is_use_but_not_speed():
    use = measured([(40, SAY)] * 91 + [(3600, SAY)])
    assert (use.hours, use.per_minute) == (1, None)


def test_a_run_of_corrections_is_one_mistake():
    rub_out = Action("edit", "delete_letter")
    actions = [KEY, KEY, rub_out, rub_out, UNDO, KEY, Action("edit", "capital"), UNDO]
    assert measured((1, action) for action in actions).mistakes == 2


def test_the_persons_selections_are_logged_without_their_text_or_the_caregivers_clicks(tmp_path):
    rig = Rig(tmp_path, **quick_settings("one-switch"))
    rig.click("Keyboard", "q")
    for letter in "zyx":
        PEOPLE["one-switch"][1](rig, rig.index(letter))
    assert not (tmp_path / NAME).exists()
    rig.skip(61)
    assert [(day.input, day.use.selections) for day in read_days(tmp_path)] == [("one-switch", 3)]
    assert rig.text == "Qzyx"
    assert b"zyx" not in (tmp_path / NAME).read_bytes()


def test_what_is_not_everyday_use_is_left_out(rig):
    own = Selection(KEY, Page(""), "head", clicked=False, pretending=False, at=0)
    for change in ({"pretending": True}, {"input_name": "simulated"}, {"page": Page("", resting=True)}):
        tell(rig.aid.observers, replace(own, **change))
    tell(rig.aid.observers, Abstention(Page(""), "head", pretending=True, at=0))
    rig.aid.rehearse(True)
    tell(rig.aid.observers, own)
    rig.aid.rehearse(False)
    rig.aid.change_settings(private=True)
    rig.click("Keyboard", "a")
    assert logged(rig) == []
    rig.aid.change_settings(private=False)
    rig.click("b")
    assert logged(rig) == [("mouse", 1)]


def test_a_change_of_clock_moves_counts_to_another_day_and_changes_no_measure(rig):
    times = iter([datetime(2030, 1, 1, 12)] * 10 + [datetime(1970, 1, 1)] * 10 + [datetime(2030, 1, 1, 11)] * 10)
    recorder = Recorder(replace(rig.aid.world, calendar=lambda: next(times)), lambda: True, pytest.fail)
    for step in range(30):
        recorder.note(Selection(KEY, Page(""), "head", clicked=False, pretending=False, at=2 * step))
    recorder.save()
    days = read_days(rig.profile.folder)
    assert [(day.date.year, day.use.seconds, day.use.per_minute) for day in days] == [(1970, 20, 30), (2030, 38, 30)]


def test_ten_years_stay_small(tmp_path):
    days = simulate(0, 3653)
    add_days(tmp_path, days)
    assert read_days(tmp_path) == days
    assert (tmp_path / NAME).stat().st_size < 300_000


def test_a_damaged_log_is_kept_aside_and_the_new_counts_are_not_lost(tmp_path):
    (tmp_path / NAME).write_bytes(b"not a database" * 100)
    rig = Rig(tmp_path)
    rig.click("Keyboard")
    rig.skip(61)
    assert "use log was damaged" in rig.notice
    rig.click("a")
    assert logged(rig) == [("mouse", 2)]
    assert len(list(tmp_path.glob("use.damaged-*"))) == 1


def test_a_newer_log_is_left_untouched(tmp_path):
    with closing(sqlite3.connect(tmp_path / NAME)) as database:
        database.execute("PRAGMA user_version = 2")
    before = (tmp_path / NAME).read_bytes()
    with pytest.raises(UserError, match="newer Stillvoice"):
        add_days(tmp_path, [Day(date(2030, 1, 1), "head", Use(1))])
    assert (tmp_path / NAME).read_bytes() == before


def test_reading_a_damaged_log_names_it_and_changes_nothing(tmp_path):
    add_days(tmp_path, simulate(0, 120))
    path, chance, refusals = tmp_path / NAME, random.Random(0), []
    whole = path.read_bytes()
    for _ in range(150):
        damaged = bytearray(whole[: chance.choice([len(whole), chance.randrange(1, len(whole))])])
        for _ in range(chance.randint(1, 12)):
            damaged[chance.randrange(len(damaged))] = chance.randrange(256)
        path.write_bytes(damaged)
        try:
            read_days(tmp_path)
        except UserError as error:
            refusals.append(str(error))
        assert path.read_bytes() == damaged
    assert len(refusals) > 75
    assert all(NAME in refusal for refusal in refusals)


def test_a_log_past_the_limit_is_refused(tmp_path):
    with (tmp_path / NAME).open("wb") as file:
        file.truncate(21_000_000)
    with pytest.raises(UserError, match="20 MB"):
        read_days(tmp_path)
