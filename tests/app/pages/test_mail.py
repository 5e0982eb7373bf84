"""The person's pages for e-mail and SMS."""

import time

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.messaging.contract import Channel, Fate, Incoming, Outgoing
from app.messaging.settings import ModemPort
from app.pages.book import BACK, MENU
from app.pages.mail import PAGES
from app.pages.mail_reader import parts_of
from app.pages.model import ALARM, OPEN_MENU, link
from app.speech.contract import Outcome, SpeechReport
from tests.support.modem import ScriptedModem
from tests.support.people import EACH_INPUT, PEOPLE, quick_settings
from tests.support.post_office import ANNA, until
from tests.support.rig import Rig

STORY = " ".join(f"This is sentence number {number} of a long letter." for number in range(18))


@pytest.fixture
def modem(tmp_path):
    modem = ScriptedModem(tmp_path / "modem")
    yield modem
    modem.unplug()


def set_up(rig, modem):
    rig.aid.post.settings.change(contacts=[ANNA])
    rig.aid.post.use_sms(ModemPort(port=str(modem.port)))
    rig.aid.message.change("Come at five", lambda: "")
    rig.wait(0.025)
    return rig


@pytest.fixture
def rig(rig, modem):
    yield set_up(rig, modem)
    rig.aid.post.close()


def arrive(rig, id="1", address=ANNA.phone, text=STORY, **more):
    message = Incoming(
        id=id, channel=Channel.SMS, address=address, reply_address=address, text=text, time=time.time(), **more
    )
    rig.aid.post.inbox.shelf.add(message)
    rig.wait(0.025)


def leave_unsure(rig):
    letter = Outgoing(id="2", channel=Channel.SMS, address=ANNA.phone, name="Anna", text="Hi", time=0, fate=Fate.UNSURE)
    rig.aid.post.outbox.shelf.add(letter)
    rig.wait(0.025)


def shown(rig):
    return rig.aid.screen.page.text


def test_with_nothing_set_up_the_page_says_so(tmp_path):
    (rig := Rig(tmp_path)).click("Messages")
    assert "not set up yet" in shown(rig)


def test_a_message_goes_only_after_the_question_and_is_then_cleared(rig, modem):
    rig.click("Keyboard", "Send", "Anna")
    assert (shown(rig), rig.aid.screen.page.caption) == ("Come at five", f"SMS to Anna ({ANNA.phone})")
    send = rig.aid.screen.cells[rig.index("Send")].box.centre
    rig.click("Send")
    assert rig.aid.screen.page.asking and rig.aid.screen.cells[rig.index("No, not yet")].box.contains(*send)
    rig.click("No, not yet")
    assert not rig.aid.post.outbox.shelf.newest_first()
    rig.click("Send", "Yes, send")
    until(lambda: shown(rig) == "Message sent.", rig.step)
    assert modem.texts == [(ANNA.phone, "Come at five")] and rig.text == ""
    rig.click("Use the words", "Send", "Anna", "Send")
    assert "just sent them these same words" in shown(rig)


def test_a_message_that_could_not_be_stored_is_not_cleared(rig):
    (rig.profile.folder / "outbox").write_text("in the way")
    rig.click("Messages", "Send", "Anna", "Send", "Yes, send")
    until(lambda: "cannot be saved" in shown(rig), rig.step)
    assert rig.text == "Come at five"


def test_an_sms_shows_its_parts_and_one_too_long_cannot_be_sent(rig):
    rig.aid.message.change(STORY, lambda: "")
    rig.click("Messages", "Send", "Anna", "Send")
    assert "It counts as 6 SMS." in shown(rig)
    rig.aid.message.change(STORY * 2, lambda: "")
    rig.click("No, not yet")
    assert rig.cells[rig.index("Send")].action is None


def test_an_unsure_message_stays_in_sight_until_the_person_decides(rig, modem):
    leave_unsure(rig)
    assert rig.cells[rig.index("Messages")].detail == "Not sent: 1"
    rig.click("Messages", "Outbox", "Anna", "Send again")
    assert "They may get it twice." in shown(rig)
    rig.click("No, not yet", "Try no more", "Home")
    assert rig.cells[rig.index("Messages")].detail == "E-mail and SMS" and not modem.sent


def test_a_retry_does_not_restart_the_selection_under_way(rig):
    leave_unsure(rig)
    rig.click("Messages", "Outbox", "Anna")
    offers = []
    for fate in (Fate.WAITING, Fate.SENDING):
        rig.aid.post.outbox.shelf.change("2", bool, fate=fate)
        offers.append(rig.aid._book.screen(rig.aid._book.grid).offer())
    assert offers[0] == offers[1]


def test_a_long_message_is_read_aloud_to_its_end_while_the_parts_turn(rig):
    arrive(rig)
    assert rig.cells[rig.index("Messages")].detail == "Unread: 1"
    rig.click("Messages", "Inbox", "Anna", "Next part", "Previous part", "Read aloud")
    rig.wait(1)
    assert " ".join(rig.speaker.said).split() == ["Anna", *STORY.split()] and len(rig.speaker.said) > 2
    assert STORY.endswith(shown(rig)) and "Read aloud" in rig.labels and rig.aid.post.inbox.shelf.get("1").read


def test_with_no_sound_the_parts_do_not_run_away(rig):
    arrive(rig)
    rig.speaker.healthy = False
    rig.click("Messages", "Inbox", "Anna", "Read aloud")
    rig.wait(1)
    assert STORY.startswith(shown(rig)) and "no sound" in rig.notice


def test_a_part_that_was_cut_short_is_not_turned(rig):
    arrive(rig)
    rig.click("Messages", "Inbox", "Anna")
    rig.speaker.speak = lambda text, _: rig.speaker._reports.append(SpeechReport(text, Outcome.STOPPED))
    rig.click("Read aloud")
    rig.wait(1)
    assert STORY.startswith(shown(rig)) and "Read aloud" in rig.labels


def test_the_alarm_stops_the_reading(rig):
    arrive(rig)
    rig.click("Messages", "Inbox", "Anna", "Read aloud", "Alarm")
    assert rig.speaker.stops == 1


def test_a_new_message_does_not_move_the_cells_of_an_open_list(rig):
    arrive(rig)
    rig.click("Messages", "Inbox")
    before = rig.aid.screen.cells
    arrive(rig, "new")
    assert rig.aid.screen.cells == before
    rig.click("Back", "Inbox")
    assert rig.labels.count("Anna") == 2


def test_a_stranger_is_kept_apart_whatever_name_they_give(rig):
    arrive(rig, address="+390000000", name="Anna", text="Hi", whole_text="Hi\n> Earlier")
    rig.click("Messages", "Inbox")
    assert shown(rig) == "There are no messages."
    rig.click("Back", "From others", "Anna", "Show all")
    assert "+390000000" in rig.aid.screen.page.caption and "Earlier" in shown(rig)
    rig.click("Reply", "Send")
    assert rig.labels[0] == "Reply to +390000000"


@given(st.text("ab .\n", max_size=60), st.integers(1, 40))
def test_the_parts_lose_nothing_and_stay_short(piece, times):
    parts = parts_of(piece * times)
    assert "".join("".join(parts).split()) == "".join((piece * times).split())
    assert all(len(part) <= 400 and part.count("\n") < 5 for part in parts)


def choose(rig, person, wanted):
    """By way of the cells that stand for others on a small grid."""
    for _ in range(10):
        live = {index: cell for index, cell in enumerate(rig.cells) if cell.action}
        found = [index for index, cell in live.items() if wanted in (cell.label, cell.action)]
        if found:
            return person(rig, found[0])
        way = OPEN_MENU.name if wanted == BACK else "turn"
        person(rig, next(index for index, cell in live.items() if cell.action.name == way))
    return pytest.fail(f"{wanted} cannot be reached on {rig.title}")


@pytest.mark.usefixtures("no_chance_errors")
@pytest.mark.parametrize(
    ("way", "grid"),
    [*((way, None) for way in EACH_INPUT), *((way, (2, 2)) for way in EACH_INPUT if way != "simulated")],
    ids=str,
)
def test_every_input_reaches_and_leaves_every_page_and_only_a_real_one_sends(request, tmp_path, modem, way, grid):
    person, simulated = PEOPLE[way][1], way == "simulated"
    folder = request.getfixturevalue("calibrated_folder") if simulated else tmp_path
    options = quick_settings(way) | {"grids": {PEOPLE[way][0]["input"]: grid} if grid else {}}
    rig = Rig(folder, flashing_allowed=True, self_calibration=False, **options)
    set_up(rig, modem)
    request.addfinalizer(rig.aid.post.close)
    if simulated:
        rig.aid.use_headset("simulated")
        rig.wait_until(lambda: rig.aid.switchboard.lent)
    arrive(rig)
    leave_unsure(rig)
    rig.aid.perform(link("mail"))
    seen, newest = set(), rig.aid.post.outbox.shelf.newest_first
    route = ["Inbox", "Anna", BACK, BACK, "Outbox", "Anna", "Send again", BACK, BACK, BACK]
    for wanted in [*route, "Send", "Anna", "Send", BACK, "Send", "Yes, send", BACK, BACK]:
        choose(rig, person, wanted)
        if wanted == "Yes, send":
            # A cell dims when the modem's thread is done, which restarts a selection: these people would not notice.
            until(lambda: newest()[0].fate in (Fate.SENT, Fate.TRIAL), rig.step)
            rig.wait(0.025)
        seen.add(rig.aid._book.place.page)
        assert {ALARM, OPEN_MENU} & {cell.action for cell in rig.cells}
    assert seen == {*PAGES, "mail", MENU} and rig.aid._book.place.page == MENU
    assert modem.texts == ([] if simulated else [(ANNA.phone, "Come at five")])
