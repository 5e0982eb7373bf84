"""Draws what the network sees in one training step."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from prediction.shipped.tokens import start_token
from prediction.training.encoded import Encoded

_ROWS = 64
_COLUMNS = 32
_EXTRA_CANDIDATES = 1024


@dataclass(frozen=True)
class Batch:
    """The softmax is taken over a sample of the vocabulary, which is many times faster than over all of it."""

    candidates: NDArray[np.int64]  # sorted tokens; the last is the start token
    log_chances: NDArray[np.float32]  # of each candidate's being in a batch
    rows: NDArray[np.int64]  # sentences end to end, as places in `candidates`
    from_target: NDArray[np.bool_]  # like `rows`


def token_shares(text: Encoded, weights: NDArray[np.float64]) -> NDArray[np.float64]:
    """How often each token is drawn, the start token last."""
    counts = np.bincount(text.tokens, np.repeat(weights, text.lengths), start_token(text.vocabulary_size) + 1)
    counts = counts + 0.1 * weights.mean()
    return np.asarray(counts / counts.sum(), np.float64)


def batches(
    text: Encoded, weights: NDArray[np.float64], is_target: NDArray[np.bool_], chance: np.random.Generator
) -> Iterator[Batch]:
    shares = token_shares(text, weights)
    extra_shares = np.sqrt(shares) / np.sqrt(shares).sum()
    extra_bounds = np.cumsum(extra_shares)[:-1]
    log_chances = np.log(-np.expm1(-(_ROWS * _COLUMNS * shares + _EXTRA_CANDIDATES * extra_shares))).astype(np.float32)
    target_tokens = np.repeat(is_target, text.lengths)
    sentences = _sentences(weights, chance)
    while True:
        places = np.array([_row(text, sentences) for _ in range(_ROWS)])
        tokens = text.tokens[places]
        candidates = np.union1d(tokens, extra_bounds.searchsorted(chance.random(_EXTRA_CANDIDATES)))
        yield Batch(candidates, log_chances[candidates], candidates.searchsorted(tokens), target_tokens[places])


def _sentences(weights: NDArray[np.float64], chance: np.random.Generator) -> Iterator[int]:
    """Each as often as its weight says, with no more luck than rounding needs."""
    bounds = np.cumsum(weights) * (len(weights) / weights.sum())
    while True:
        repeats = np.diff(np.floor(bounds + chance.random()), prepend=0).astype(np.int64)
        yield from chance.permutation(np.repeat(np.arange(len(weights)), repeats)).tolist()


def _row(text: Encoded, sentences: Iterator[int]) -> list[int]:
    places: list[int] = []
    while len(places) <= _COLUMNS:
        sentence = next(sentences)
        places += range(text.starts[sentence], text.starts[sentence] + text.lengths[sentence])
    return places[: _COLUMNS + 1]
