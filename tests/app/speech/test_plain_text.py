from hypothesis import given
from hypothesis import strategies as st

from app.speech.plain_text import plain_text


@given(st.text(st.sampled_from("[[]\x00\x01\n\ud800 a") | st.characters()))
def test_nothing_is_left_that_an_engine_obeys(message):
    text = plain_text(message)
    assert "[[" not in text
    assert all(byte >= 32 for byte in text.encode())


def test_accents_are_composed():
    assert plain_text("perche\N{COMBINING ACUTE ACCENT}") == "perché"


def test_a_line_break_is_a_pause():
    assert plain_text("Milk\n\nBread.\nTea") == "Milk, Bread. Tea"
