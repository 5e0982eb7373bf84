import numpy as np
import pytest

from prediction.training.encoded import Encoded
from prediction.training.kneser_ney import count_ngrams, token_probabilities

LETTERS = "abcdef"


def random_text(seed):
    chance = np.random.default_rng(seed)
    return Encoded.of((chance.choice([*LETTERS, "?"], chance.integers(1, 9)) for _ in range(80)), LETTERS)


@pytest.mark.parametrize("prune_from", [None, 2, 4])
@pytest.mark.parametrize("order", [2, 3, 5])
def test_scoring_a_text_agrees_with_distributions_that_sum_to_one(order, prune_from):
    model, text = count_ngrams(random_text(1), order, prune_from), random_text(2)
    scores = token_probabilities(model, text)
    for at in np.flatnonzero(text.is_word):
        probabilities = model.after(text.tokens[at - text.depths[at] : at].tolist())
        assert probabilities.sum() == pytest.approx(1, abs=0.002)
        assert probabilities[text.tokens[at]] == pytest.approx(scores[at], rel=1e-4)


def test_a_word_that_follows_many_words_is_likelier_in_a_new_place_than_a_commoner_one():
    model = count_ngrams(Encoded.of(["ab"] * 20 + ["ac", "dc", "ec"], LETTERS), order=3)
    after_f = model.after([LETTERS.index("f")])
    assert after_f[LETTERS.index("c")] > after_f[LETTERS.index("b")]
