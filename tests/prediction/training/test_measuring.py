import numpy as np
import pytest

from prediction.training.corpus import Corpus, hold_out
from prediction.training.evaluation import Typist
from prediction.training.recipe import Source
from prediction.training.selection import weigh

TARGET = Source(file="target", target=True, held_out=0.3)
OTHER = Source(file="other")


@pytest.mark.parametrize(("word", "keys"), [("aaae", 1), ("aaaf", 2), ("aaaj", 2), ("aaak", 3), ("b", 2), ("new", 4)])
def test_words_passed_over_make_room(word, keys):
    words = [f"aaa{letter}" for letter in "abcdefghijk"] + ["b"]
    assert Typist(words).keys(word, np.linspace(0.1, 0.01, len(words), dtype=np.float32)) == keys


def test_no_copy_of_a_held_out_sentence_is_trained_on():
    sentences = [("I", "want", "number", "x" * size) for size in range(1, 101)]
    shouted = [tuple(word.upper() for word in sentence) for sentence in sentences]
    training, (held,) = hold_out([Corpus(TARGET, sentences), Corpus(OTHER, shouted)], seed=1)
    assert len(held.sentences) == 30
    assert [len(corpus.sentences) for corpus in training] == [70, 70]


def test_text_like_the_target_weighs_more():
    target = [("i", "need", "water"), ("i", "need", "help")] * 20
    other = [("the", "team", "won")] * 200 + [("i", "need", "water")]
    vocabulary = ["i", "need", "water", "help", "the", "team", "won"]
    weights = weigh([Corpus(TARGET, target), Corpus(OTHER, other)], vocabulary, seed=1).weights
    assert weights[-1] > weights[len(target) : -1].max()
