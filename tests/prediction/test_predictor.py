import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from prediction.lexicon import Lexicon
from prediction.personal import PersonalModel
from prediction.personal_file import DamagedModelError, from_file, to_bytes
from prediction.predictor import Chain, Predictor
from prediction.situation import Expectation, Said, Situation
from tests.support.tiny_model import TinyModel

typing = st.text(st.sampled_from("aehtwprcè' .,?5İß😀\n\0") | st.characters(codec="utf-8"), max_size=40)


def predictor(*messages, phrases=()):
    personal = PersonalModel()
    personal.learn(message if isinstance(message, Said) else Said(message) for message in messages)
    return Predictor(TinyModel(), personal, phrases)


def offered_while_typing(model, before, word):
    return [found for length in range(len(word) + 1) for found in model.words(before + word[:length])]


def test_words_come_in_order_and_one_passed_over_does_not_come_again():
    model = predictor()
    assert model.words("so ") == ["the", "you", "it", "is", "want"]
    assert model.words("so w") == ["we", "what", "was", "will", "would"]
    assert model.words("so wa")[:3] == ["water", "wander", "wave"]


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("", "The"),
        ("Fine. h", "How"),
        ("in l", "London"),
        ("ma perche", "perché"),
        ("ma perchè", "perché"),
        ("i dont", "don't"),
    ],
)
def test_capitals_and_accents_are_restored(text, word):
    assert word in predictor().words(text)


@pytest.mark.parametrize("typed", ["wste", "qate", "wxate", "wter"])
def test_one_slip_still_finds_the_word(typed):
    assert "water" in offered_while_typing(predictor(), "a ", typed)


def test_a_missing_apostrophe_costs_less_than_a_wrong_letter():
    lexicon = Lexicon(["don't", "donut", "font"])
    found, fit = lexicon.matches("dont")
    assert (len(found), lexicon.words[found[fit.argmax()]]) == (3, "don't")


def test_two_slips_find_nothing():
    assert predictor().words("a wxxer") == []


@given(typing)
def test_any_text_gets_sound_answers(text):
    model = predictor("I want some water.", text)
    words, letters, forecast = model.words(text), model.letters(text), model.forecast(text)
    assert len(set(words)) == len(words) <= 5
    assert sum(letters.values()) == pytest.approx(1)
    assert all(letters[key] > 0 for key in "abcdefghijklmnopqrstuvwxyz' ")
    assert sum(forecast.words.values()) + sum(forecast.letters.values()) == pytest.approx(1)
    assert all(isinstance(sentence, str) for sentence in model.sentences(text, 3))
    assert isinstance(model.chain(text), Chain)


@given(st.text("aehtw", max_size=6))
def test_an_answer_does_not_depend_on_earlier_questions(word):
    asked = predictor("We want what he was")
    seen = offered_while_typing(asked, "so ", word)
    assert len(seen) == len(set(seen))
    assert asked.words("so " + word) == predictor("We want what he was").words("so " + word)


def test_letters_follow_the_words_and_the_forecast_discounts_those_on_offer():
    model = predictor()
    assert model.letters("wat")["e"] > 0.95
    assert model.letters("water")[" "] > 0.95
    forecast = model.forecast("so ")
    assert forecast.letters["y"] < forecast.words["you"] / 5


def test_it_learns_what_follows_what():
    model = predictor("I want my glasses")
    assert model.words("I want my ")[0] == "glasses"
    assert model.chain("I want m") == Chain("y", "my", "glasses")


def test_a_name_spoken_once_comes_within_two_letters_however_long_the_history():
    rivals = [Said(f"wa{a}{b} is here", imported=True) for a in "bcdfg" for b in "aeiou"] * 200
    model = predictor("call Wanjiru", *rivals, *["we will wave"] * 200)
    assert "Wanjiru" in offered_while_typing(model, "I think that ", "wa")


def test_capitals_are_learned_from_the_middle_of_a_sentence_and_not_from_shouting():
    model = predictor("Water please", "HELLO THERE", "Ask Will now", "Zofia is here", "in london")
    assert {word for word, _, _ in model.learned_words()} >= {"water", "hello", "Will", "Zofia", "London"}


def test_a_removed_word_leaves_words_and_sentences_but_can_be_spelled():
    model = predictor("I want some water")
    model.remove({"water"})
    assert "water" not in offered_while_typing(model, "some ", "water")
    assert model.sentences("iwsw", 3) == []
    assert model.letters("wate")["r"] > 0


@pytest.mark.parametrize("typed", ["iwsw", "Iws", "I want s", "i WANT ", "Thanks. Iwsw"])
def test_a_sentence_is_found_by_its_first_letters_or_initials(typed):
    model = predictor("I want some water.", "I was asleep", "i want some water", phrases=["I am cold"])
    assert model.sentences(typed, 1) == ["i want some water"]


def test_ready_phrases_are_found_too_after_the_persons_own():
    model = predictor("I am coming", phrases=["I am cold", "Perché no?"])
    assert model.sentences("iac", 5) == ["I am coming", "I am cold"]
    assert model.sentences("perche", 5) == ["Perché no?"]


@pytest.mark.parametrize("aspect", ["companion", "place", "daypart"])
def test_the_situation_reweights_words_and_sentences(aspect):
    rare, usual = Situation(**{aspect: "rare"}), Situation(**{aspect: "usual"})
    model = predictor(*[Said("I want tea", rare)] * 3, *[Said("I want coffee", usual)] * 4)
    for situation, drink in ((rare, "tea"), (usual, "coffee")):
        model.set_situation(situation, Expectation())
        assert model.chain("I want ").word == drink
        assert model.sentences("I w", 1) == [f"I want {drink}"]


def test_the_personal_model_comes_back_whole_from_its_file():
    personal = PersonalModel()
    personal.learn(
        [Said("Chiama Niccolò. Ho sete!", Situation("Mamma", "casa", "night")), Said("x " * 200, imported=True)]
    )
    loaded, bookmark = from_file(io.BytesIO(to_bytes(personal, "7")))
    assert bookmark == "7"
    assert (loaded.words, loaded.capitalised, loaded.tags) == (personal.words, personal.capitalised, personal.tags)
    assert (loaded.facts.tolist(), loaded.run.tolist()) == (personal.facts.tolist(), personal.run.tolist())
    assert Predictor(TinyModel(), loaded).sentences("cn", 1) == ["Chiama Niccolò."]


@given(st.integers(0, 3000), st.sampled_from([0, 0, 1, 5000]), st.binary(max_size=4))
def test_damage_to_the_file_is_noticed_or_harmless(at, cut, noise):
    personal = PersonalModel()
    personal.learn([Said("I want some water")])
    content = to_bytes(personal, "1")
    try:
        loaded, _ = from_file(io.BytesIO(content[:at] + noise + content[at + cut + len(noise) :]))
    except DamagedModelError:
        return
    assert (loaded.words, loaded.run.tolist()) == (personal.words, personal.run.tolist())
