from hypothesis import given
from hypothesis import strategies as st

from app.hearing.utterances import BLOCKS_A_SECOND, Utterances


def cut(utterances, *stretches):
    """Each stretch is its seconds and its chance of speech. A block is one byte, which is 1 for speech."""
    chances = [chance for seconds, chance in stretches for _ in range(round(seconds * BLOCKS_A_SECOND))]
    return [found for chance in chances if (found := utterances.add(bytes([chance > 0.5]), chance))]


def test_a_pause_ends_an_utterance_a_breath_does_not_and_a_click_is_none():
    found = cut(Utterances(), (5, 0), (0.1, 1), (2, 0), (1, 1), (0.4, 0), (1, 1), (1, 0), (0.5, 1), (1, 0))
    assert [sum(utterance) for utterance in found] == [62, 16]
    assert found[0].startswith(bytes(9) + b"\1")


def test_the_aids_own_sound_drops_half_an_utterance_and_keeps_a_whole_one():
    utterances = Utterances()
    cut(utterances, (1, 1))
    assert utterances.interrupt() == b""
    cut(utterances, (1, 1), (0.2, 0))
    assert sum(utterances.interrupt()) == 31


@given(st.lists(st.tuples(st.floats(0.3, 40), st.sampled_from([0, 0.4, 1])), max_size=6))
def test_no_utterance_outgrows_whispers_window(stretches):
    assert all(len(found) < 30 * BLOCKS_A_SECOND for found in cut(Utterances(), *stretches, (1, 0)))
