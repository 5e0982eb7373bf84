from app.pages.model import Action
from input_devices.contract import Pointed
from tests.support.rig import Rig


def test_the_alarm_rings_at_once_even_with_speech_silenced(tmp_path):
    rig = Rig(tmp_path, speech_volume=0, alarm_volume=70)
    rig.click("Alarm")
    rig.wait(600)
    assert rig.bell.volume == 70


def test_cancelling_asks_first(rig):
    rig.click("Keyboard", "Alarm", "Cancel the alarm", "No, keep ringing", "Cancel the alarm")
    assert rig.bell.volume is not None
    rig.click("Yes, stop")
    assert (rig.bell.volume, rig.title) == (None, "Keyboard")


def test_the_person_can_explain_while_it_rings_until_someone_answers(rig):
    rig.click("Alarm", "Breathing", "I need suction", "Undo")
    assert rig.bell.volume is not None
    rig.aid.alarm.answer()
    rig.click("Back")
    assert (rig.bell.volume, rig.title, rig.speaker.said) == (None, "Home", ["I need suction"])


def test_an_alarm_rings_on_after_a_restart(tmp_path):
    Rig(tmp_path).click("Alarm")
    again = Rig(tmp_path)
    assert (again.bell.volume, again.title) == (100, "Alarm")


def test_rest_offers_only_wake_and_the_alarm(rig):
    rig.click("Keyboard", "a", "Back", "Rest")
    assert {cell.action for cell in rig.cells} == {Action("ask_to_wake"), Action("alarm")}
    rig.click("Wake", "Keep resting", "Wake", "Yes, wake")
    assert rig.title == "Home"


def test_half_a_wake_lapses_and_the_night_stays_dark(rig):
    rig.click("Night", "Wake")
    assert rig.aid.screen.page.dimmed
    rig.wait(120)
    assert rig.labels == ["Wake", "Alarm"]
    rig.click("Alarm")
    assert not rig.aid.screen.page.dimmed


def test_a_pointer_left_on_wake_does_not_wake(tmp_path):
    rig = Rig(tmp_path, input="dwell")
    rig.click("Rest")
    rig.aid.receive(Pointed(*rig.aid.screen.cells[0].box.centre))
    rig.wait(600)
    assert rig.labels == ["Wake", "Alarm"]
