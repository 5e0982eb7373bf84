"""What is heard, on the person's pages. The real microphone and model are in test_ear.py."""

import pytest

from app.hearing.hearing import REPLIES
from app.narrowing.plans import command_for
from app.pages.keyboard import KEYBOARD
from app.pages.model import OPEN_MENU, Tone, link
from input_devices.contract import Look, Method, Pointed
from tests.support.people import press
from tests.support.rig import STEP, Rig

QUESTION = "Do you want tea or coffee?"


def listening(folder, page=KEYBOARD, **settings):
    rig = Rig(folder, **settings)
    rig.aid.beyond.hearing.change(model="whisper-tiny", on=True)
    rig.wait(STEP)
    rig.aid.perform(link(page))
    return rig


def hear(rig, text):
    rig.aid.beyond.hearing.hear(text)
    rig.wait(STEP)


def suggested(rig):
    return [cell.label for cell in rig.cells if cell.tone is Tone.SUGGESTION and cell.label]


def test_it_is_off_and_out_of_sight_until_the_caregiver_installs_it(rig):
    assert "Replies" not in rig.labels
    rig.click("Who and where")
    assert "Listening" not in rig.labels
    rig.aid.beyond.hearing.change(model="whisper-tiny")
    rig.wait(STEP)
    assert rig.cells[rig.index("Listening")].detail == "Microphone off"
    rig.click("Listening", "Back")
    assert "Replies" in rig.labels


def test_replies_lead_the_suggestions_until_the_person_has_answered(tmp_path):
    rig = listening(tmp_path)
    hear(rig, "Do you want orange juice or coffee?")
    hear(rig, "Take your time.")
    assert set(suggested(rig)[:2]) == {"Orange", "Coffee"}
    rig.click("Orange")
    assert suggested(rig)[0] == "juice"
    rig.click("juice", "Speak", "Clear")
    hear(rig, "Good.")
    assert not {"Orange", "Coffee"} & set(suggested(rig)[:2])
    hear(rig, "Is it cold enough?")
    assert set(suggested(rig)[:2]) == {"Yes", "No"}


def test_heard_words_are_raised_for_a_while_and_never_stored(tmp_path):
    rig = listening(tmp_path)
    rig.click("The")
    hear(rig, "I met Quillon.")
    rig.click("q")
    assert suggested(rig) == ["Quillon"]
    rig.skip(301)
    assert "Quillon" not in suggested(rig) and not rig.aid.beyond.hearing.quote
    assert not rig.aid.vocabulary.predictor.learned_words()
    assert not [path for path in tmp_path.rglob("*") if path.is_file() and b"uillon" in path.read_bytes()]


def test_the_replies_page_speaks_in_one_selection_and_private_forgets(tmp_path):
    rig = listening(tmp_path, REPLIES, language="it")
    hear(rig, "Vuoi il tè o il caffè?")
    assert (rig.aid.screen.page.text, suggested(rig)) == ("Vuoi il tè o il caffè?", ["Tè", "Caffè"])
    rig.click("Caffè")
    assert rig.speaker.said == ["Caffè"]
    rig.aid.change_settings(private=True)
    rig.wait(STEP)
    assert (suggested(rig), rig.aid.beyond.hearing.quote) == ([], "")


def test_a_suggestion_does_not_change_under_a_dwell(tmp_path):
    rig = listening(tmp_path, input="dwell")
    wanted = suggested(rig)[0]
    rig.wait(5)
    rig.aid.receive(Pointed(*rig.aid.screen.cells[0].box.centre))
    rig.wait(0.3)
    hear(rig, QUESTION)
    assert QUESTION in rig.aid.beyond.hearing.quote
    rig.wait_until(lambda: rig.text)
    assert rig.text == f"{wanted} "
    assert set(suggested(rig)[:2]) == {"tea", "coffee"}


def test_suggestions_change_while_the_scan_is_elsewhere_but_not_while_it_is_among_them(tmp_path):
    rig = listening(tmp_path, input="one-switch")
    before = suggested(rig)
    rig.wait(0.5)
    press(rig)
    hear(rig, QUESTION)
    rig.wait_until(lambda: suggested(rig) != before or rig.aid.highlights[0].look is Look.GROUP)
    assert suggested(rig) == before
    rig.wait_until(lambda: suggested(rig) != before)
    assert 0 not in rig.aid.highlights[0].cells
    assert set(suggested(rig)[:2]) == {"Tea", "Coffee"}


class Flashes(Method):
    beginnings = 0

    def offer(self, offer, now):
        self.beginnings += 1


@pytest.mark.parametrize("page", [KEYBOARD, REPLIES])
def test_a_question_begins_a_flashing_selection_again_but_only_once_a_minute(tmp_path, page):
    rig = listening(tmp_path, page)
    rig.aid.switchboard.set_guest(flashes := Flashes(), rig.clock.now)
    hear(rig, "It is raining.")
    assert flashes.beginnings == 1
    hear(rig, QUESTION)
    assert set(suggested(rig)[:2]) == {"Tea", "Coffee"} and (begun := flashes.beginnings) > 1
    hear(rig, "Are you cold?")
    rig.skip(50)
    assert (set(suggested(rig)[:2]), flashes.beginnings) == ({"Tea", "Coffee"}, begun)
    rig.skip(11)
    assert set(suggested(rig)[:2]) == {"Yes", "No"} and flashes.beginnings > begun


def test_in_the_middle_of_a_message_the_replies_wait_for_a_selection(tmp_path):
    rig = listening(tmp_path)
    rig.click("The")
    rig.aid.switchboard.set_guest(flashes := Flashes(), rig.clock.now)
    before = suggested(rig)
    hear(rig, QUESTION)
    assert (suggested(rig), flashes.beginnings) == (before, 1)


def test_a_question_does_not_close_the_menu_that_leads_to_the_alarm(tmp_path):
    rig = listening(tmp_path, REPLIES, input="clocks", grids={"clocks": (2, 2)})
    rig.aid.perform(OPEN_MENU)
    hear(rig, QUESTION)
    rig.wait(1)
    assert "Alarm" in rig.labels


def test_narrowing_that_has_begun_is_not_disturbed_and_can_catch_up(tmp_path):
    rig = listening(tmp_path, REPLIES, input="narrowing")
    press(rig, command_for(rig.aid.switchboard.own, rig.index("Keyboard")))
    hear(rig, QUESTION)
    assert (suggested(rig), rig.cells[rig.index("Catch up")].detail) == ([], "More was said")
    rig.click("Catch up")
    assert suggested(rig) == ["Tea", "Coffee"]


def test_it_forgets_and_does_not_listen_while_its_sign_is_out_of_sight(tmp_path):
    rig = listening(tmp_path, REPLIES)
    hear(rig, QUESTION)
    rig.aid.beyond.hearing.sign_in_sight = False
    rig.wait(STEP)
    assert (suggested(rig), rig.aid.beyond.hearing.quote) == ([], "")


@pytest.mark.parametrize("reaches_out", [False, True])
def test_a_profile_from_another_computer_opens_no_microphone(tmp_path, reaches_out):
    rig = Rig(tmp_path, reaches_out=reaches_out)
    rig.aid.beyond.hearing.change(model="whisper-base", on=True)
    rig.wait(1)
    assert not rig.aid.beyond.hearing.microphone_open
    assert ("not installed" in rig.notice) == reaches_out
