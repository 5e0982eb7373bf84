"""A word's vector is the sum of vectors for its parts, so that a rare word borrows from those that resemble it."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

_NOTHING, _UNKNOWN, _START = "", "<unknown>", "<start>"
_WHOLE_WORDS = 12_000
_FRAGMENTS = 8_000


def choose_parts(spellings: Sequence[str]) -> list[str]:
    """The most useful words, and the fragments that most words share. The first part is padding."""
    shared = Counter(fragment for spelling in spellings for fragment in _fragments(spelling))
    whole = [spelling.lower() for spelling in spellings[:_WHOLE_WORDS]]
    return [_NOTHING, _UNKNOWN, _START, *whole, *(fragment for fragment, _ in shared.most_common(_FRAGMENTS))]


def parts_of_tokens(spellings: Sequence[str], parts: Sequence[str]) -> NDArray[np.int64]:
    """A row of part numbers for each token, padded with 0."""
    numbers = {part: number for number, part in enumerate(parts)}
    wanted = [[*_wholes(spelling.lower()), *_fragments(spelling)] for spelling in spellings] + [[_UNKNOWN], [_START]]
    table = np.zeros((len(wanted), max(map(len, wanted))), np.int64)
    for row, names in zip(table, wanted, strict=True):
        row[: len(names)] = [numbers.get(name, 0) for name in names]
    return table


def _wholes(word: str) -> list[str]:
    """ "l'acqua" is also "acqua", and "nurse's" also "nurse"."""
    return [word, max(word.split("'"), key=len)] if "'" in word else [word]


def _fragments(spelling: str) -> list[str]:
    word = spelling.lower()
    fragments = [f"-{word[-size:]}" for size in (1, 2, 3, 4) if len(word) > size]
    fragments += [f"{word[:size]}-" for size in (4, 6) if len(word) >= size]
    if "'" in word:
        fragments.append(word[: word.index("'") + 1] + "+")
    if word != spelling:
        fragments.append("<capital>")
    return fragments
