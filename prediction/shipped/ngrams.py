"""An interpolated n-gram model in sorted arrays, over words or over characters."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from prediction.shipped.tokens import TOKEN_BITS

HIGHEST_ORDER = 64 // TOKEN_BITS + 1


@dataclass(frozen=True)
class Level:
    """What was seen after the contexts of one length."""

    contexts: NDArray[np.uint64]  # sorted; the tokens are packed with the latest in the lowest bits
    backoff: NDArray[np.float16]  # the share that each context leaves to the shorter one
    offsets: NDArray[np.uint32]  # context i owns followers[offsets[i]:offsets[i + 1]]
    followers: NDArray[np.uint16]
    shares: NDArray[np.float16]


@dataclass(frozen=True)
class Ngrams:
    unigram: NDArray[np.float32]
    levels: Sequence[Level]  # contexts of one token, of two, and so on

    def after(self, tokens: Sequence[int]) -> NDArray[np.float32]:
        probabilities = self.unigram.copy()
        context = 0
        for distance, (level, token) in enumerate(zip(self.levels, reversed(tokens), strict=False)):
            context |= token << (TOKEN_BITS * distance)
            row = int(level.contexts.searchsorted(np.uint64(context)))
            if row < len(level.contexts) and int(level.contexts[row]) == context:
                seen = slice(level.offsets[row], level.offsets[row + 1])
                probabilities *= np.float32(level.backoff[row])
                probabilities[level.followers[seen]] += level.shares[seen]
        return probabilities
