"""Finds the weights of the experts that best explain the held-out text."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from prediction.shipped.network import Network
from prediction.shipped.ngrams import Ngrams
from prediction.shipped.tokens import unknown_token
from prediction.training.corpus import Corpus
from prediction.training.encoded import Encoded
from prediction.training.kneser_ney import token_probabilities

_ROUNDS = 200
# Keeps every expert, and the unknown word, possible however small the held-out text is.
_PRIOR_WORDS = 0.5


def fit_weights(
    experts: Sequence[Ngrams | Network], vocabulary: Sequence[str], held_out: Sequence[Corpus]
) -> NDArray[np.float32]:
    """By expectation maximisation. They fall short of 1 by the unknown words that the experts do not expect."""
    text = Encoded.of((sentence for corpus in held_out for sentence in corpus.sentences), vocabulary)
    is_unknown = text.tokens[text.is_word] == unknown_token(len(vocabulary))
    likelihoods = np.array([*(_word_probabilities(expert, text) for expert in experts), is_unknown])
    weights = np.ones(len(likelihoods))
    for _ in range(_ROUNDS):
        weights = weights * (likelihoods / (weights @ likelihoods)).sum(axis=1) + _PRIOR_WORDS
        weights /= weights.sum()
    return weights[:-1].astype(np.float32)


def _word_probabilities(expert: Ngrams | Network, text: Encoded) -> NDArray[np.float64]:
    if isinstance(expert, Ngrams):
        return token_probabilities(expert, text)[text.is_word]
    tokens = text.tokens.tolist()
    places = np.flatnonzero(text.is_word)
    return np.array([expert.after(tokens[at - text.depths[at] : at])[tokens[at]] for at in places], np.float64)
