"""Counts an interpolated, modified Kneser-Ney model (Chen and Goodman, 1998), and scores text with one."""

import numpy as np
from numpy.typing import NDArray

from prediction.shipped.ngrams import Level, Ngrams
from prediction.shipped.tokens import TOKEN_BITS, start_token
from prediction.training.encoded import Encoded

_TOKEN_MASK = 2**TOKEN_BITS - 1


def count_ngrams(text: Encoded, order: int, prune_from: int | None = None) -> Ngrams:
    """N-grams of `prune_from` words or more that were seen once give their share to the shorter context."""
    levels: list[Level] = []
    longer = np.zeros(0, np.int64)  # one place in the text for each distinct n-gram of the order above
    for length in range(order - 1, 0, -1):
        places = np.flatnonzero(text.depths >= length)
        contexts, rows = np.unique(_contexts(text, places, length), return_inverse=True)
        grams, first, which, seen = np.unique(
            rows << TOKEN_BITS | text.tokens[places], return_index=True, return_inverse=True, return_counts=True
        )
        counts = seen
        if length < order - 1:
            # Lower orders count the different words before them; at a sentence's start there are none to count.
            preceded = np.bincount(which[places.searchsorted(longer)], minlength=len(grams))
            counts = np.where(preceded > 0, preceded, seen)
        kept = seen > (prune_from is not None and length + 1 >= prune_from)
        levels.insert(0, _level(contexts, grams, counts, kept))
        longer = places[first]
    unigram = np.bincount(text.tokens[longer], minlength=start_token(text.vocabulary_size)).astype(np.float64)
    unigram += 0.25 * np.count_nonzero(unigram) / len(unigram) + 1e-3
    return Ngrams((unigram / unigram.sum()).astype(np.float32), levels)


def token_probabilities(model: Ngrams, text: Encoded) -> NDArray[np.float64]:
    """What `Ngrams.after` gives each token of the text, all at once. Start tokens get 1."""
    probabilities = np.append(model.unigram.astype(np.float64), 1)[text.tokens]
    for length, level in enumerate(model.levels, start=1):
        places = np.flatnonzero(text.depths >= length)
        rows, found = _find(level.contexts, _contexts(text, places, length))
        places, rows = places[found], rows[found]
        probabilities[places] *= level.backoff[rows]
        owners = np.repeat(np.arange(len(level.contexts)), np.diff(level.offsets))
        grams, found = _find(owners << TOKEN_BITS | level.followers, rows << TOKEN_BITS | text.tokens[places])
        probabilities[places[found]] += level.shares[grams[found]]
    return probabilities


def _contexts(text: Encoded, places: NDArray[np.int64], length: int) -> NDArray[np.uint64]:
    packed = np.zeros(len(places), np.uint64)
    for distance in range(length):
        packed |= text.tokens[places - 1 - distance].astype(np.uint64) << np.uint64(TOKEN_BITS * distance)
    return packed


def _find(known: NDArray[np.integer], wanted: NDArray[np.integer]) -> tuple[NDArray[np.int64], NDArray[np.bool_]]:
    rows = known.searchsorted(wanted)
    found = rows < len(known)
    found[found] = known[rows[found]] == wanted[found]
    return rows, found


def _level(
    contexts: NDArray[np.uint64], grams: NDArray[np.int64], counts: NDArray[np.int64], kept: NDArray[np.bool_]
) -> Level:
    rows = grams >> TOKEN_BITS
    shares = (counts - _discounts(counts)[np.minimum(counts, 3)]) / np.bincount(rows, counts)[rows]
    sizes = np.bincount(rows[kept], minlength=len(contexts))
    backoff = 1 - np.bincount(rows[kept], shares[kept], minlength=len(contexts))
    return Level(
        contexts=contexts[sizes > 0],
        backoff=backoff[sizes > 0].astype(np.float16),
        offsets=np.append(0, np.cumsum(sizes[sizes > 0])).astype(np.uint32),
        followers=(grams[kept] & _TOKEN_MASK).astype(np.uint16),
        shares=shares[kept].astype(np.float16),
    )


def _discounts(counts: NDArray[np.int64]) -> NDArray[np.float64]:
    """For counts of 0, 1, 2, and 3 or more. They are bounded because a small text gives wild estimates."""
    frequency = np.bincount(np.minimum(counts, 5), minlength=5)[1:5] + 1.0
    base = frequency[0] / (frequency[0] + 2 * frequency[1])
    count = np.arange(1, 4)
    estimates = count - (count + 1) * base * frequency[1:] / frequency[:-1]
    return np.append(0, np.clip(estimates, 0.3, count - 0.05))
