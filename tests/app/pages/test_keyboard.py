import string

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.pages import editing
from app.pages.message import MAX_CHARACTERS
from app.pages.model import Action
from tests.support.rig import Rig


@pytest.mark.parametrize(
    ("keys", "language", "text"),
    [
        ("hello.how are you?fine", "en", "Hello. How are you? Fine"),
        ("so i think i'm in", "en", "So I think I'm in"),
        ("con i miei", "it", "Con i miei"),
        ("è così", "it", "È così"),
        ("wait , no", "en", "Wait, no"),
        (" a  b", "en", "A b"),
        ("at 10:30 take 2.5 ml", "en", "At 10:30 take 2.5 ml"),
        ("what?!", "en", "What?! "),
    ],
)
def test_capitals_and_spaces_come_by_themselves(keys, language, text):
    typed = ""
    for key in keys:
        typed = editing.type_character(typed, key, language)
    assert typed == text


def test_deleting_and_capitals():
    assert editing.delete_letter("Yes. ") == "Yes"
    assert editing.delete_letter("Yes ") == "Yes"
    assert editing.delete_word("I want tea ") == "I want "
    assert editing.delete_word("Tea") == ""
    assert editing.switch_capital("Call élise, ") == "Call Élise, "


def test_writing_and_speaking(rig):
    rig.click("Keyboard", "s", "Accents", "í", "Digits, marks", "4", "2", "!", "Speak")
    assert rig.title == "Keyboard"
    assert rig.speaker.said == ["Sí42!"]
    rig.click("Clear", "Repeat", "Stop")
    assert (rig.text, rig.speaker.said, rig.speaker.stops) == ("", ["Sí42!"] * 2, 1)


@pytest.mark.parametrize("language", ["en", "it"])
@pytest.mark.parametrize("order", ["alphabetical", "frequency", "qwerty"])
@pytest.mark.parametrize("settings", [{}, {"grids": {"mouse": (6, 6)}, "suggestions": "off"}])
def test_every_order_has_every_letter_one_selection_away(tmp_path, order, language, settings):
    rig = Rig(tmp_path, keyboard_order=order, language=language, **settings)
    rig.aid.click(0)
    letters = [label for label in rig.labels if label in set(string.ascii_uppercase)]
    assert sorted(letters) == list(string.ascii_uppercase)
    assert letters[0] == {"alphabetical": "A", "frequency": "E", "qwerty": "Q"}[order]


def test_a_small_grid_returns_to_the_groups_after_each_letter(tmp_path):
    rig = Rig(tmp_path, grids={"mouse": (4, 4)}, suggestions="off")
    rig.click("Keyboard", "F G H", "H", "i j k", "i")
    assert rig.text == "Hi"
    rig.click("a b", "Back")
    assert "i j k" in rig.labels


edits = st.sampled_from(
    [Action("type", key) for key in "ai .,'é3"]
    + [Action("edit", name) for name in ("delete_letter", "delete_word", "clear", "capital")]
)


@given(st.lists(edits, max_size=30))
def test_undo_retraces_every_change(tmp_path_factory, actions):
    rig = Rig(tmp_path_factory.getbasetemp() / "unsaved", saving=False)
    seen = [""]
    for action in actions:
        rig.aid.perform(action)
        if rig.text != seen[-1]:
            seen.append(rig.text)
    for text in reversed(seen):
        assert rig.text == text
        rig.aid.perform(Action("undo"))


def test_a_cleared_message_can_be_brought_back_after_a_restart(tmp_path):
    Rig(tmp_path).click("Keyboard", "h", "i", "Clear")
    again = Rig(tmp_path)
    again.click("Undo")
    assert again.text == "Hi"
    assert Rig(tmp_path).text == "Hi"


def test_a_full_message_says_so_and_can_still_be_shortened(rig):
    rig.aid.message.change("a" * MAX_CHARACTERS, str)
    rig.click("Keyboard", "b")
    assert "full" in rig.notice
    rig.click("Delete letter")
    assert rig.text == "a" * (MAX_CHARACTERS - 1)
