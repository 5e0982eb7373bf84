from itertools import groupby

import pytest

from app.p300.speed import letters_per_minute
from app.pages.model import UNDO, Action, link
from app.rsvp import reading
from app.rsvp.stuck import StuckWatch
from input_devices.methods.flasher import FlashStyle
from input_devices.methods.serial import PAUSE
from tests.support.people import by_pointing
from tests.support.rig import STEP

LETTER = Action("type", "a")


def watch(rig, seconds):
    """What the middle shows, in turn: words, or True for a stretch of symbols; each with how long it lasts."""
    seen = []
    for _ in range(round(seconds / STEP)):
        rig.wait(STEP)
        [lit] = rig.aid.highlights
        seen.append(getattr(lit, "words", True))
    return [(shown, len(list(ticks)) * STEP) for shown, ticks in groupby(seen) if shown]


def test_a_question_and_its_answers_are_read_once_before_the_cells(on_scores):
    rig = on_scores()
    rig.click("Alarm", "Cancel the alarm")
    shown = [what for what, _ in watch(rig, 40)]
    assert shown == ["Stop calling for", "help?", "• No, keep ringing", "• Yes, stop", True]


def test_a_notice_is_read_once_unless_it_was_heard(on_scores):
    rig = on_scores()
    rig.aid.notices.warn("Check the cap.")
    rig.wait(5)
    rig.aid.notices.tell("Said: “Hi”", was_heard=True)
    assert [what for what, _ in watch(rig, 20)] == [True]
    rig.aid.notices.tell("The light is off.")
    assert [what for what, _ in watch(rig, 8) if what is not True] == ["The light is off."]


def test_a_long_text_is_read_to_its_end_in_turns_with_the_cells_and_without_standby(on_scores):
    rig, text = on_scores(standby_seconds=30), " ".join(f"word{number}" for number in range(130))
    rig.aid.message.change(text, str)
    rig.aid.perform(Action("show_large"))
    shown = watch(rig, 170)
    assert " ".join(what for what, _ in shown if what is not True) == text
    spells = [sum(s for _, s in spell) for cells, spell in groupby(shown, lambda one: one[0] is True) if not cells]
    assert max(spells) <= reading.UNBROKEN_SECONDS + 0.2
    assert sum(what is True and seconds > 20 for what, seconds in shown[:-1]) == 2
    assert rig.title == "Shown large"


@pytest.mark.parametrize("strength", [3.0, 0.9])
def test_the_alarm_rings_in_the_first_break_of_a_long_text_and_nothing_else_is_shown_there(on_scores, strength):
    rig = on_scores(draw=lambda seen: strength if seen else -strength, attended=lambda: rig.index("Alarm"))
    rig.aid.message.change("word " * 200, str)
    rig.aid.perform(Action("show_large"))
    alarm, shown = rig.index("Alarm"), set()
    rig.wait_until(lambda: shown.update(rig.aid.highlights[0].cells) or rig.aid.alarm.ringing, 19)
    assert shown == {alarm}


def test_a_flood_of_notices_does_not_keep_the_alarm_away(on_scores):
    rig = on_scores(attended=lambda: rig.index("Alarm"))
    for number in range(40):
        rig.aid.notices.warn(f"This is problem number {number}.")
        rig.wait(1)
    assert rig.aid.alarm.ringing


def test_pause_goes_to_standby_and_wake_returns_to_the_page(on_scores):
    wanted = [PAUSE]
    rig = on_scores(attended=lambda: wanted[0])
    for page in ("Home", "Keyboard"):
        rig.wait_until(lambda: rig.title == "Standby", 60)
        wanted[0] = rig.index("Wake")
        rig.wait_until(lambda: rig.title != "Standby", 60)
        assert rig.title == page
        rig.aid.perform(link("keyboard"))
        wanted[0] = PAUSE


def test_ignoring_the_symbols_types_nothing_and_ends_in_standby(on_scores):
    rig = on_scores(standby_seconds=30)
    rig.click("Keyboard")
    rig.wait(31)
    assert (rig.title, rig.text) == ("Standby", "")


def test_a_person_stuck_in_corrections_is_advised_and_not_interrupted(on_scores):
    rig = on_scores()
    rig.click("Keyboard")
    for _ in range(4):
        assert not rig.notice
        by_pointing(rig, rig.index("q"))
        by_pointing(rig, rig.index("Undo"))
    assert "Rest a while, or ask for a new calibration" in rig.notice
    assert rig.title == "Keyboard"


def test_rewriting_is_not_being_stuck_and_advice_is_not_repeated_at_once():
    rewriting, stuck = StuckWatch(), StuckWatch()
    assert not any(rewriting.note(action, 0) for action in ([LETTER] * 6 + [UNDO] * 6) * 5)
    told = [at for at, action in enumerate([LETTER, UNDO] * 40) if stuck.note(action, 10 * at)]
    assert told == [7, 67]


def test_the_promised_speeds_are_the_measured_ones_and_follow_the_timing():
    assert letters_per_minute(0.85, FlashStyle(0.2, 2.5, serial=True)) == pytest.approx(7.7)
    assert letters_per_minute(0.85, FlashStyle(0.125, 3.0)) == pytest.approx(11.7)
    assert 3.9 < letters_per_minute(0.85, FlashStyle(0.4, 2.5, serial=True)) < 5
    assert letters_per_minute(0.69, FlashStyle(0.2, 2.5, serial=True)) == 0
