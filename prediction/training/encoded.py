"""Sentences as one long array of tokens, each sentence led by the start token."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from prediction.shipped.tokens import start_token, unknown_token


@dataclass(frozen=True)
class Encoded:
    tokens: NDArray[np.int64]
    vocabulary_size: int

    @classmethod
    def of(cls, sentences: Iterable[Iterable[str]], vocabulary: Sequence[str]) -> Self:
        size = len(vocabulary)
        numbers = {word.lower(): token for token, word in enumerate(vocabulary)}
        tokens = []
        for sentence in sentences:
            tokens.append(start_token(size))
            tokens.extend([numbers.get(word.lower(), unknown_token(size)) for word in sentence])
        return cls(np.array(tokens, np.int64), size)

    @cached_property
    def is_word(self) -> NDArray[np.bool_]:
        return np.not_equal(self.tokens, start_token(self.vocabulary_size))

    @cached_property
    def starts(self) -> NDArray[np.int64]:
        return np.flatnonzero(~self.is_word)

    @cached_property
    def lengths(self) -> NDArray[np.int64]:
        """Of each sentence, with its start token."""
        return np.diff(self.starts, append=len(self.tokens))

    @cached_property
    def depths(self) -> NDArray[np.int64]:
        """How many tokens of its sentence come before each token."""
        return np.arange(len(self.tokens)) - np.repeat(self.starts, self.lengths)

    def only(self, sentences: NDArray[np.bool_]) -> Self:
        return type(self)(self.tokens[np.repeat(sentences, self.lengths)], self.vocabulary_size)
