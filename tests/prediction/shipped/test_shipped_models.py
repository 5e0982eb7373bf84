"""Promises that every model in resources/models keeps. A new language joins by having a folder."""

from functools import cache
from pathlib import Path

import numpy as np
import pytest

from prediction.shipped import storage
from prediction.shipped.model import LanguageModel
from prediction.text import LONGEST_WORD, words
from prediction.training.recipe import read_recipe
from prediction.training.vocabulary import is_blocked

MODELS = Path(__file__).resolve().parents[3] / "resources" / "models"

every_language = pytest.mark.parametrize("language", sorted(path.parent.name for path in MODELS.glob("*/recipe.toml")))


@cache
def model(language):
    return LanguageModel.load(MODELS / language)


@every_language
def test_it_is_at_most_25_megabytes(language):
    assert sum(path.stat().st_size for path in (MODELS / language).iterdir()) <= 25_000_000


@every_language
def test_the_vocabulary_is_distinct_words(language):
    vocabulary = model(language).words
    assert words(" ".join(model(language).spellings)) == vocabulary
    assert len(set(vocabulary)) == len(vocabulary)
    assert max(map(len, vocabulary)) <= LONGEST_WORD


@every_language
def test_no_blocked_word_is_known(language):
    recipe = read_recipe(MODELS / language)
    assert recipe.blocked
    assert not [word for word in model(language).words if is_blocked(word, recipe)]


@every_language
def test_its_sources_are_credited_and_none_is_a_dev_file(language):
    credits = (MODELS / "CREDITS.md").read_text(encoding="utf-8")
    for source in read_recipe(MODELS / language).sources:
        assert source.file in credits
        assert "_dev" not in source.file


@every_language
@pytest.mark.parametrize("history", [[], ["a"], ["qqq", "", "你好"], ["no", "a"] * 500])
def test_every_word_is_possible_and_so_is_an_unknown_one(language, history):
    probabilities = model(language).next_words(history)
    assert probabilities.dtype == np.float32
    assert probabilities.shape == (len(model(language).words),)
    assert probabilities.min() > 0
    assert 0.5 < probabilities.sum() < 1


@every_language
@pytest.mark.parametrize("prefix", ["", "Mar", "zzqx", "你好 3", "İ", "a" * 500])
def test_every_character_can_follow_any_prefix(language, prefix):
    following = model(language).spelling(prefix)
    assert set(following) == {" ", "'", *read_recipe(MODELS / language).letters}
    assert min(following.values()) > 0
    assert sum(following.values()) == pytest.approx(1)


@pytest.mark.parametrize(
    ("language", "history", "wanted"),
    [
        ("en", "", "i"),
        ("en", "i would like a glass of", "water"),
        ("en", "i need to go to the", "bathroom"),
        ("it", "ho bisogno", "di"),
        ("it", "vorrei un bicchiere", "d'acqua"),
    ],
)
def test_an_obvious_word_is_among_the_first_five(language, history, wanted):
    best = np.argsort(-model(language).next_words(history.split()))[:5]
    assert wanted in [model(language).words[token] for token in best]


@pytest.mark.parametrize(
    ("language", "present", "absent"),
    [
        ("en", "I I'm London Monday TV don't toilet pee breast assist class", "im dont fuck shit"),
        ("it", "perché più po' Roma l'acqua né pipì sedere seno", "perchè perche piu pò cazzo merda"),
    ],
)
def test_words_are_written_properly_and_care_words_stay(language, present, absent):
    assert not set(present.split()) - set(model(language).spellings)
    assert not set(absent.split()) & set(model(language).words)


@pytest.mark.parametrize("kept_bytes", [0, 3, 100_000])
def test_a_truncated_file_is_refused(tmp_path, kept_bytes):
    (tmp_path / storage.FILE_NAME).write_bytes((MODELS / "it" / storage.FILE_NAME).read_bytes()[:kept_bytes])
    with pytest.raises(storage.UnreadableModelError):
        LanguageModel.load(tmp_path)


def test_a_missing_file_is_refused(tmp_path):
    with pytest.raises(storage.UnreadableModelError):
        LanguageModel.load(tmp_path)


def test_a_newer_format_is_refused(tmp_path):
    np.savez(tmp_path / storage.FILE_NAME, format=storage.FORMAT + 1)
    with pytest.raises(storage.UnreadableModelError, match="format 2"):
        LanguageModel.load(tmp_path)
