"""What a language's shipped model expects next: a word, or a character of a word that it does not know."""

from collections.abc import Sequence
from pathlib import Path
from typing import Self

import numpy as np
from numpy.typing import NDArray

from prediction.shipped import storage
from prediction.shipped.ngrams import HIGHEST_ORDER
from prediction.shipped.tokens import start_token, unknown_token

END_OF_WORD = " "


class LanguageModel:
    """`words` is the vocabulary in lower case, and `spellings` how each is usually written in mid-sentence."""

    def __init__(self, contents: storage.Contents) -> None:
        self._contents = contents
        self.spellings = contents.spellings
        # Most words are their own spelling, and share its string.
        self.words = [spelling if spelling.islower() else spelling.lower() for spelling in self.spellings]
        self._tokens = {word: token for token, word in enumerate(self.words)}

    @classmethod
    def load(cls, folder: Path) -> Self:
        """Raises `storage.UnreadableModelError`."""
        return cls(storage.read(folder))

    def next_words(self, history: Sequence[str]) -> NDArray[np.float32]:
        """The probability of each of `words` after the sentence so far. What is short of 1 is for unknown words."""
        size = len(self.words)
        tokens = [start_token(size), *(self._tokens.get(word, unknown_token(size)) for word in history)]
        mixture = np.zeros(size, np.float32)
        for weight, expert in zip(self._contents.weights, self._contents.experts, strict=True):
            mixture += weight * expert.after(tokens)[:size]
        return mixture

    def spelling(self, prefix: str) -> dict[str, float]:
        """The probability of each next character of an unknown word, with a space for its end."""
        alphabet = self._contents.alphabet
        size = len(alphabet)
        latest = prefix.lower()[-HIGHEST_ORDER:]
        tokens = [start_token(size), *(alphabet.index(c) if c in alphabet else unknown_token(size) for c in latest)]
        odds = self._contents.characters.after(tokens)[:size].astype(np.float64)
        return dict(zip(alphabet, (odds / odds.sum()).tolist(), strict=True))
