"""Keystroke savings with five suggestions, where a word that was passed over is not offered again."""

from bisect import bisect_left
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from prediction.shipped.model import LanguageModel
from prediction.training.corpus import Sentence

SUGGESTIONS = 5


class Typist:
    """Picks a word as soon as it is offered."""

    def __init__(self, words: list[str]) -> None:
        self._order = np.array(sorted(range(len(words)), key=words.__getitem__))
        self._words = sorted(words)

    def keys(self, word: str, probabilities: NDArray[np.float32]) -> int:
        """For the word and its space."""
        place = bisect_left(self._words, word)
        if self._words[place : place + 1] == [word]:
            left = probabilities[self._order]
            for typed in range(len(word)):
                first = bisect_left(self._words, word[:typed])
                matching = left[first : bisect_left(self._words, word[:typed] + "\U0010ffff")]
                rivals = np.flatnonzero(matching > left[place])
                if len(rivals) < SUGGESTIONS:
                    return typed + 1
                matching[rivals[np.argsort(matching[rivals])[-SUGGESTIONS:]]] = 0
        return len(word) + 1


def keystroke_savings(model: LanguageModel, sentences: Iterable[Sentence]) -> float:
    """In per cent."""
    typist = Typist(model.words)
    keys = characters = 0
    for sentence in sentences:
        words = [word.lower() for word in sentence]
        for at, word in enumerate(words):
            keys += typist.keys(word, model.next_words(words[:at]))
            characters += len(word) + 1
    return 100 * (1 - keys / characters)
