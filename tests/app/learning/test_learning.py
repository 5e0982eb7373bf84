"""Prediction as the person meets it: on the keyboard, and from one day to the next."""

import re
import sqlite3
from concurrent.futures import Executor, Future
from contextlib import closing

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.learning.vocabulary import shipped_model
from app.pages.model import Action, Tone
from app.pages.priors import priors
from tests.support.rig import Inline, Rig


def write(rig, text):
    for key in text:
        rig.aid.perform(Action("type", key))


def say(rig, text):
    write(rig, text)
    rig.aid.perform(Action("speak"))
    rig.aid.perform(Action("edit", "clear"))
    rig.wait(0.05)


def suggested(rig):
    return [cell.label for cell in rig.cells if cell.tone is Tone.SUGGESTION and cell.label]


def within_two_letters(rig, before, word):
    rig.aid.perform(Action("open", "keyboard/"))
    write(rig, before)
    seen = suggested(rig)
    for letter in word[:2].lower():
        write(rig, letter)
        seen += suggested(rig)
    rig.aid.perform(Action("edit", "clear"))
    return word in seen


def learned(rig):
    return {word: count for word, count, _ in rig.aid.vocabulary.predictor.learned_words()}


def chances(rig):
    choices = rig.aid.screen.offer(rig.aid.settings.prior_strength).choices
    return {rig.cells[choice.cell].label: choice.prior for choice in choices}


def test_a_picked_word_gets_its_space_a_mark_takes_it_back_and_undo_takes_the_word(rig):
    rig.click("Keyboard", "h", "Have", "you", "?")
    assert rig.text == "Have you? "
    rig.click("Undo", "Undo", "Undo")
    assert rig.text == "H"


@pytest.mark.parametrize("grids", [{}, {"mouse": (6, 6)}, {"mouse": (4, 4)}, {"mouse": (2, 2)}], ids=str)
def test_no_cell_moves_as_the_suggestions_change_or_run_out(tmp_path, grids):
    rig = Rig(tmp_path, grids=grids)
    rig.click("Keyboard")
    layouts = set()
    for key in "we wxxx":
        layouts.add(tuple(placed.box for placed in rig.aid.screen.cells))
        write(rig, key)
    assert (len(layouts), suggested(rig)) == (1, [])


def test_a_sentence_is_written_from_its_initials(rig):
    say(rig, "i want some water")
    rig.click("Keyboard")
    write(rig, "iwsw")
    rig.click("I want some water", "Clear", "i", "n", "s", "Sentences", "I need suction")
    assert (rig.text, rig.title) == ("I need suction ", "Keyboard")


@pytest.mark.parametrize(("language", "before"), [("en", "please tell "), ("it", "per favore chiama ")])
def test_a_name_spoken_once_is_offered_within_two_letters_also_after_a_restart(tmp_path, language, before):
    rig = Rig(tmp_path, model=shipped_model, language=language)
    assert not within_two_letters(rig, before, "Conchubar")
    say(rig, "ok Conchubar")
    assert within_two_letters(rig, before, "Conchubar")
    assert within_two_letters(Rig(tmp_path, model=shipped_model), before, "Conchubar")


@pytest.mark.parametrize("mother_was_greeted_before", [False, True])
def test_with_the_mother_there_h_leads_to_hello_and_then_mom(tmp_path, mother_was_greeted_before):
    rig = Rig(tmp_path, model=shipped_model, people=("Mom", "Dad"), suggestions="chain")
    rig.click("Who and where", "At home", "Mom")
    if mother_was_greeted_before:
        say(rig, "hello Mom")
    rig.click("Dad")
    for _ in range(10):
        say(rig, "hello Dad")
    rig.click("Mom", "Back", "Keyboard")
    write(rig, "h")
    assert rig.aid.screen.page.chain == ("e", "llo", " Mom")
    rig.click("Hello Mom")
    assert rig.text == "Hello Mom "


def test_italian_accents_are_restored_by_the_shipped_model(tmp_path):
    rig = Rig(tmp_path, model=shipped_model, language="it")
    rig.click("Tastiera")
    write(rig, "non so perche")
    rig.click("perché")
    assert rig.text == "Non so perché "


def test_only_what_is_spoken_is_learned_and_only_once(rig):
    write(rig, "wrong")
    rig.click("Keyboard", "Delete word")
    write(rig, "good.")
    rig.click("Speak", "Speak", "Repeat")
    write(rig, "fine")
    rig.click("Speak")
    assert learned(rig) == {"Good": 1, "Fine": 1}


def test_private_mode_leaves_no_trace(tmp_path):
    rig = Rig(tmp_path)
    rig.click("Private", "Phrases", "Feelings", "I am frightened")
    say(rig, "a secret")
    assert learned(rig) == {}
    assert not (tmp_path / "history.sqlite3").exists()
    assert not [path for path in tmp_path.iterdir() if re.search(rb"(?i)a secret|fright", path.read_bytes())]


def test_what_was_written_in_private_is_not_learned_afterwards_either(tmp_path):
    rig = Rig(tmp_path, private=True)
    write(rig, "my pin is zorblat")
    rig.click("Private", "Keyboard", "Clear", "Undo")
    rig = Rig(tmp_path)
    say(rig, " ok")
    say(rig, "hello")
    assert learned(rig) == {"hello": 1}
    assert not [path for path in tmp_path.iterdir() if b"zorblat" in path.read_bytes()]


def test_a_name_of_two_words_follows_a_greeting_whole(tmp_path):
    rig = Rig(tmp_path, people=("Aunt Zelda",), suggestions="chain")
    rig.click("Who and where", "Aunt Zelda", "Back", "Keyboard", "Hello Aunt")
    assert "Zelda" in rig.labels


def test_the_chain_corrects_a_slip_and_a_limited_grid_offers_the_sentence(tmp_path):
    rig = Rig(tmp_path, suggestions="chain", grids={"mouse": (6, 6)})
    say(rig, "i want some water")
    write(rig, "wster")
    rig.click("Keyboard", "Water", "Clear")
    rig.aid.change_settings(suggestions="words")
    write(rig, "iwsw")
    assert "I want some water" in rig.labels


def test_the_simulated_headset_teaches_nothing(calibrated_folder):
    rig = Rig(calibrated_folder, flashing_allowed=True)
    rig.aid.use_headset("simulated")
    rig.wait(0.2)
    rig.click("Keyboard")
    say(rig, "pretend")
    assert not (calibrated_folder / "history.sqlite3").exists()


def test_a_removed_word_stays_away_after_being_spoken_again_and_a_restart(tmp_path):
    rig = Rig(tmp_path)
    say(rig, "see Zebedee")
    rig.aid.set_word_removed("Zebedee", True)
    say(rig, "see Zebedee")
    assert not within_two_letters(rig, "see ", "Zebedee")
    again = Rig(tmp_path)
    assert not within_two_letters(again, "see ", "Zebedee")
    again.aid.set_word_removed("Zebedee", False)
    assert within_two_letters(again, "see ", "Zebedee")


def test_each_language_learns_for_itself(rig):
    say(rig, "teapot")
    rig.aid.change_settings(language="it")
    rig.wait(0.1)
    assert learned(rig) == {}


def test_writing_is_imported_once_and_can_be_forgotten(tmp_path):
    rig = Rig(tmp_path)
    say(rig, "hello")
    assert [rig.aid.vocabulary.import_writing(["the Quokka"]).result() for _ in range(2)] == [True, False]
    rig.wait(0.1)
    assert learned(rig) == learned(Rig(tmp_path)) == {"hello": 1, "the": 1, "Quokka": 1}
    rig.aid.vocabulary.delete_imported()
    rig.wait(0.1)
    assert learned(rig) == learned(Rig(tmp_path)) == {"hello": 1}
    assert not [path for path in tmp_path.iterdir() if b"Quokka" in path.read_bytes()]


class Held(Executor):
    """A worker that does its jobs only when told to."""

    def __init__(self):
        self.jobs = []

    def submit(self, job, /, *arguments):
        self.jobs.append((future := Future(), job, arguments))
        return future

    def run(self, count):
        for future, job, arguments in self.jobs[:count]:
            future.set_result(Inline().submit(job, *arguments).result())
        del self.jobs[:count]


def test_a_damaged_model_is_set_aside_and_rebuilt_while_typing_goes_on(tmp_path):
    say(Rig(tmp_path), "see Zebedee")
    Rig(tmp_path)
    model = tmp_path / "personal-en.npz"
    model.write_bytes(model.read_bytes()[:300])
    worker = Held()
    rig = Rig(tmp_path, worker=worker)
    rig.click("Keyboard", "w")
    worker.run(2)
    rig.wait(0.1)
    rig.click("We", "Speak")
    worker.run(9)
    rig.wait(0.1)
    assert "rebuilt" in rig.aid.notices.problems[0]
    assert len(list(tmp_path.glob("personal-en.damaged-*.npz"))) == 1
    assert learned(rig) == learned(Rig(tmp_path)) == {"See": 1, "Zebedee": 1, "we": 1}


def test_a_damaged_history_is_set_aside_and_learning_begins_again(tmp_path):
    (tmp_path / "history.sqlite3").write_bytes(b"not a database" * 100)
    rig = Rig(tmp_path)
    assert "history.sqlite3 is damaged" in rig.notice
    say(rig, "hello")
    assert learned(Rig(tmp_path)) == {"hello": 1}


def test_a_history_from_a_newer_version_is_left_untouched(tmp_path):
    with closing(sqlite3.connect(tmp_path / "history.sqlite3")) as database:
        database.execute("PRAGMA user_version = 999")
    before = (tmp_path / "history.sqlite3").read_bytes()
    rig = Rig(tmp_path)
    say(rig, "hello")
    assert "newer" in rig.aid.notices.problems[0]
    assert (tmp_path / "history.sqlite3").read_bytes() == before


def test_without_its_model_the_keyboard_says_so_and_still_spells(tmp_path):
    rig = Rig(tmp_path, model=lambda language: 1 / 0)
    rig.click("Keyboard", "h", "i")
    assert (rig.text, rig.notice) == ("Hi", "Word prediction could not be loaded. Spelling works as usual.")


@given(st.lists(st.none() | st.floats(0, 1e9), min_size=1, max_size=60), st.floats(0, 1))
def test_priors_are_never_zero_and_controls_keep_an_even_chance(weights, strength):
    found, even = priors(weights, strength), 1 / len(weights)
    assert sum(found) == pytest.approx(1)
    assert min(found) >= 0.1 * even
    assert all(prior == even for prior, weight in zip(found, weights, strict=True) if weight is None)
    assert priors(weights, 0) == pytest.approx([even] * len(weights))


def test_keys_and_their_groups_get_their_priors_from_the_model(tmp_path):
    rig = Rig(tmp_path, suggestions="off")
    rig.click("Keyboard")
    write(rig, "wat")
    found = chances(rig)
    assert max(found, key=found.get) == "e"
    assert found["Undo"] == found["Alarm"] == pytest.approx(1 / len(found))
    rig.aid.change_settings(grids={"mouse": (4, 4)})
    assert max(chances(rig), key=chances(rig).get) == "c d e"


def test_other_cells_get_theirs_from_use_the_time_of_day_and_the_state_of_the_home(tmp_path):
    rig = Rig(tmp_path)
    rig.click("Phrases", "Comfort", *["I am hungry"] * 5)
    rig.hour = 23
    rig.click(*["I am cold"] * 5)
    for hour, likeliest in ((10, "I am hungry"), (23, "I am cold")):
        rig = Rig(tmp_path)
        rig.hour = hour
        rig.click("Phrases", "Comfort")
        assert max(chances(rig), key=chances(rig).get) == likeliest
    rig.click("Home", "My rooms", "Bedroom", "Bed up", "Bed up")
    assert chances(rig)["Bed up"] < chances(rig)["Bed down"] / 2


def test_yes_never_becomes_easier_than_no(rig):
    rig.click("Yes / no", *["Yes"] * 20)
    assert chances(rig)["Yes"] == chances(rig)["No"]


def test_a_prior_alone_selects_nothing(calibrated_folder):
    rig = Rig(calibrated_folder, flashing_allowed=True, prior_strength=1, suggestions="off")
    rig.click("Keyboard")
    write(rig, "wat")
    rig.aid.use_headset("simulated")
    rig.wait(120)
    assert chances(rig)["e"] > 0.7
    assert (rig.aid.switchboard.lent, rig.text) == (True, "Wat")
