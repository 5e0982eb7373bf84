"""A language model small enough to reason about, for tests that are not about the shipped ones."""

import string

import numpy as np

# Likeliest first.
SPELLINGS = [
    "the",
    "you",
    "it",
    "is",
    "want",
    "we",
    "what",
    "was",
    "will",
    "would",
    "with",
    "water",
    "how",
    "have",
    "he",
    "her",
    "here",
    "hello",
    "some",
    "my",
    "dad",
    "I'm",
    "don't",
    "perché",
    "però",
    "per",
    "pera",
    "London",
    "wander",
    "wave",
    "thank",
]


class TinyModel:
    spellings = SPELLINGS
    words = tuple(word.lower() for word in SPELLINGS)

    def next_words(self, history):
        weights = 1 / np.arange(5, 5 + len(self.words), dtype=np.float32)
        return 0.95 * weights / weights.sum()

    def spelling(self, prefix):
        alphabet = string.ascii_lowercase + "' àèéìòù"
        return dict.fromkeys(alphabet, 1 / len(alphabet))


def tiny_model(language):
    return TinyModel()
