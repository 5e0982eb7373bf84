import json
from itertools import pairwise

import pytest

from app.brain.stage import Opening
from app.i18n import set_language
from app.learning.vocabulary import shipped_model
from app.rsvp import progress
from app.rsvp.phrases import Phrases
from prediction.predictor import Predictor
from tests.support.people import by_pointing
from tests.support.rig import STEP


@pytest.fixture(autouse=True)
def graded_once(monkeypatch, graded):
    monkeypatch.setattr("app.rsvp.practice.Phrases", lambda _: graded)


@pytest.fixture(scope="module")
def graded():
    set_language("en")
    return Phrases(Predictor(shipped_model("en")))


@pytest.fixture
def rig(on_scores):
    rig = on_scores(simulated=False)
    rig.click("Keyboard", "h", "i", "Back", "Practice")
    rig.wait(STEP)
    return rig


def goal(rig):
    return rig.title.removeprefix("Copy: ")


def keys(text):
    return ["Space" if letter == " " else letter for letter in text]


def test_the_levels_get_harder_for_the_letter_model(graded):
    ratios = [[graded.ratio(word) for word in level] for level in graded.levels]
    assert all(len(level) >= 3 for level in ratios)
    assert all(min(easier) >= max(harder) for easier, harder in pairwise(ratios))
    assert min(ratios[0]) > 0.5 and max(ratios[-1]) < 0.1


def test_a_phrase_is_copied_by_rsvp_with_a_correction_and_leaves_the_persons_things_alone(rig):
    by_pointing(rig, rig.index("Copy a phrase"))
    assert f"“{goal(rig)}”" in rig.notice and rig.text == ""
    assert not rig.aid.brain._running._may_learn and rig.aid.rehearsing
    for label in ["x", "Undo", *keys(goal(rig))]:
        by_pointing(rig, rig.index(label))
    rig.wait(STEP)
    assert rig.aid.screen.page.text.startswith("Copied.\nLately: 1 of 1 copied")
    assert (rig.text, rig.speaker.said, rig.aid.rehearsing) == ("Hi", [], False)
    rig.click("Back", "Keyboard", "Undo")
    assert rig.text == "H"


def test_two_words_of_three_pass_a_level_and_that_is_stored(rig):
    for copies in (True, False, True):
        rig.click("Level 1 of 5")
        rig.click(*(keys(goal(rig)) if copies else "xxx"))
    assert "Level 1 is passed." in rig.aid.screen.page.text and "Level 2 of 5" in rig.labels
    stored = json.loads((rig.profile.folder / progress.FILE).read_text())
    assert (stored["levels_passed"], [one["copied"] for one in stored["attempts"]]) == (1, [True, False, True])


def test_two_failures_start_the_level_again(rig):
    for _ in range(2):
        rig.click("Level 1 of 5", *"xxx")
    assert rig.aid.screen.page.text.startswith("Not copied: three wrong letters. Level 1 starts again")


@pytest.mark.parametrize("limit", ["symbols", "seconds"])
def test_a_phrase_fails_when_it_takes_too_long(rig, monkeypatch, limit):
    rig.click("Level 1 of 5")
    if limit == "symbols":
        monkeypatch.setattr("app.rsvp.practice.SYMBOLS_A_LETTER", 5)
        rig.wait(20)
    else:
        rig.skip(rig.aid.settings.rsvp.phrase_seconds + 1)
    assert rig.aid.screen.page.text.startswith("Not copied: it took too long.")


@pytest.mark.parametrize("way", ["Alarm", "Back", "Home", "Esc"])
def test_every_way_out_of_a_phrase_gives_the_message_back(rig, way):
    rig.click("Copy a phrase", "x")
    rig.aid.stop_flashing() if way == "Esc" else by_pointing(rig, rig.index(way))
    rig.wait(STEP)
    assert (rig.text, rig.aid.rehearsing, rig.aid.alarm.ringing) == ("Hi", False, way == "Alarm")
    assert not rig.aid._book.is_open("rsvp_copying")


def test_a_simulated_persons_progress_is_not_stored(on_scores):
    rig = on_scores()
    rig.aid.use_headset("simulated-rsvp", Opening.PRACTICE)
    rig.wait(STEP)
    rig.click("Level 1 of 5", *"xxx")
    assert "0 of 1 copied" in rig.aid.screen.page.text
    assert not (rig.profile.folder / progress.FILE).exists()
