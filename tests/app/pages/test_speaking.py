import json

import pytest

from app.pages.model import Panel
from resources import RESOURCES
from tests.support.rig import Rig


def test_a_phrase_is_spoken_and_leaves_the_message_alone(rig):
    rig.click("Keyboard", "h", "Back", "Phrases", "Pain", "Where it hurts", "Neck")
    assert (rig.speaker.said, rig.text) == (["My neck hurts."], "H")


def test_the_voice_follows_the_language_and_the_settings(tmp_path):
    rig = Rig(tmp_path, language="it", voices={"en": "other", "it": "it-low"}, speech_rate=120, speech_volume=55)
    rig.click("Sì / no", "Sì")
    choice = rig.speaker.choice
    assert (rig.speaker.said, choice.language, choice.voice, choice.rate, choice.volume) == (
        ["Sì"],
        "it",
        "it-low",
        120,
        55,
    )


@pytest.mark.parametrize("cause", ["failed", "volume at zero"])
def test_what_cannot_be_heard_is_shown_large(rig, cause):
    rig.speaker.healthy = cause != "failed"
    rig.aid.change_settings(speech_volume=80 if cause == "failed" else 0)
    rig.click("Yes / no", "No")
    assert (rig.aid.screen.page.panel, rig.aid.screen.page.text) == (Panel.LARGE, "No")
    rig.click("Back")
    assert rig.title == "Yes / no"


def test_speaking_nothing_says_why(rig):
    rig.click("Keyboard", "Speak")
    assert (rig.speaker.said, rig.title, rig.notice) == ([], "Keyboard", "Nothing has been written yet.")


def test_both_languages_have_the_same_phrases_in_the_same_places():
    def outline(language):
        boards = [json.loads(path.read_bytes()) for path in sorted((RESOURCES / "boards" / language).glob("*.obf"))]
        return [(board["id"], board["grid"], [button["id"] for button in board["buttons"]]) for board in boards]

    assert outline("en") == outline("it") != []
