"""Finding words from their first letters, allowing for a missing accent or one slip."""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from prediction.text import LONGEST_WORD, fold

# How likely each slip is, beside typing the letters rightly.
WRONG_LETTER = 4e-4
WRONG_ACCENT = 0.05
MISSING_APOSTROPHE = 0.03

_APOSTROPHE = ord("'")
_WIDTH = LONGEST_WORD + 1


class Lexicon:
    """Words in a fixed order. Their letters lie in a table, a row for each position, which is quick to search."""

    def __init__(self, words: Sequence[str]) -> None:
        self.words = list(words)
        self.index = {word: number for number, word in enumerate(self.words)}
        self._exact = _table(self.words)
        self._folded = _table([fold(word) for word in self.words])

    def __len__(self) -> int:
        return len(self.words)

    def numbers(self, words: Iterable[str]) -> NDArray[np.intp]:
        """The number of each word, adding those that are new."""
        wanted = list(words)
        if new := [word for word in dict.fromkeys(wanted) if word not in self.index]:
            self.index.update((word, number) for number, word in enumerate(new, len(self.words)))
            self.words += new
            self._exact = np.hstack([self._exact, _table(new)])
            self._folded = np.hstack([self._folded, _table([fold(word) for word in new])])
        return np.array([self.index[word] for word in wanted], dtype=np.intp)

    def continuations(self, prefix: str) -> tuple[NDArray[np.intp], NDArray[np.uint16]]:
        """The words that start with exactly this, and the code of each one's next letter (0 where it ends)."""
        if len(prefix) > LONGEST_WORD:
            return np.empty(0, np.intp), np.empty(0, np.uint16)
        found = np.flatnonzero((self._exact[: len(prefix)] == _codes(prefix)).all(axis=0))
        return found, self._exact[len(prefix), found]

    def matches(self, prefix: str) -> tuple[NDArray[np.intp], NDArray[np.float32]]:
        """The words that may be meant by this lower-case prefix, and how well each fits it, up to 1."""
        length = len(prefix)
        if length > LONGEST_WORD:
            return np.empty(0, np.intp), np.empty(0, np.float32)
        typed = _codes(fold(prefix))
        if length < 2:
            found = np.flatnonzero((self._folded[:length] == typed).all(axis=0))
            fit = np.ones(len(found), np.float32)
        else:
            # After one slip, one of the first two letters typed is still among the first two of the word.
            first, second = self._folded[:2]
            found = np.flatnonzero(
                (first == typed[0]) | (second == typed[1]) | (first == typed[1]) | (second == typed[0])
            )
            fit = _fit(self._folded[: length + 1, found], typed)
            found, fit = found[fit > 0], fit[fit > 0]
        for position, letter in enumerate(prefix):
            if letter != fold(letter):
                fit[self._exact[position, found] != ord(letter)] *= WRONG_ACCENT
        return found, fit


def _fit(letters: NDArray[np.uint16], typed: NDArray[np.uint16]) -> NDArray[np.float32]:
    length, count = len(typed), letters.shape[1]
    same = letters[:length] == typed
    nothing = np.ones((1, count), bool)

    def from_here_on(agreeing: NDArray[np.bool_]) -> NDArray[np.bool_]:
        return np.logical_and.accumulate(np.vstack([agreeing, nothing])[::-1], axis=0)[::-1]

    # Row i of each: the slip is at position i, and all before and after it agrees.
    before = np.logical_and.accumulate(np.vstack([nothing, same[:-1]]), axis=0)
    replaced = before & from_here_on(same)[1:]
    left_out = before & from_here_on(letters[1:] == typed)[:length]
    slipped = replaced | left_out
    if length > 2:
        slipped |= before & from_here_on(letters[: length - 1] == typed[1:])
    fit = np.where(slipped.any(axis=0), np.float32(WRONG_LETTER), np.float32(0))
    fit[(left_out & (letters[:length] == _APOSTROPHE)).any(axis=0)] = MISSING_APOSTROPHE
    fit[same.all(axis=0)] = 1
    return fit


def _codes(text: str) -> NDArray[np.uint16]:
    return _table([text])[: len(text)]


def _table(words: Sequence[str]) -> NDArray[np.uint16]:
    codes = np.array(words, dtype=f"<U{_WIDTH}").view("<u4").reshape(len(words), _WIDTH)
    return np.ascontiguousarray(codes.astype(np.uint16).T)
