"""Whole sentences, found from their first letters or from their initials."""

import re
from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import NDArray

from prediction.text import fold

_KEY_BYTES, _INITIALS_BYTES = 32, 12
_NOT_SPELLED = re.compile(r"[^\w ]+")
# Initials that stop short of a sentence's end say less than its first letters do; all of them say more.
_PARTIAL_INITIALS, _WHOLE_INITIALS = 0.1, 4.0


def key_of(sentence: str) -> str:
    """Capitals, accents and punctuation need not be typed."""
    return " ".join(_NOT_SPELLED.sub("", fold(sentence)).split())


class SentenceIndex:
    """Sentences that differ only in capitals or punctuation are one, written as it last was."""

    def __init__(self) -> None:
        self.texts: list[str] = []
        self._numbers: dict[int, int] = {}
        self._keys = np.empty(0, f"S{_KEY_BYTES}")
        self._initials = np.empty(0, f"S{_INITIALS_BYTES}")

    def add(self, sentences: Iterable[str]) -> list[int]:
        """Return each sentence's number."""
        numbers, keys, initials = [], [], []
        for sentence in sentences:
            key = key_of(sentence)
            # Keeping the key itself would double the memory of a long history.
            number = self._numbers.setdefault(hash(key), len(self.texts))
            if number == len(self.texts):
                self.texts.append(sentence)
                keys.append(key.encode()[:_KEY_BYTES])
                initials.append("".join(word[0] for word in key.split()).encode()[:_INITIALS_BYTES])
            self.texts[number] = sentence
            numbers.append(number)
        self._keys = np.concatenate([self._keys, np.array(keys, self._keys.dtype)])
        self._initials = np.concatenate([self._initials, np.array(initials, self._initials.dtype)])
        return numbers

    def search(self, typed: str, weights: NDArray[np.float64], most: int) -> Iterator[tuple[float, str]]:
        """The likeliest sentences that `typed` could stand for, with their scores."""
        key = key_of(typed)
        start = key + " " if key and typed.endswith(" ") else key
        scores = weights * np.strings.startswith(self._keys, start.encode()[:_KEY_BYTES])
        if len(start) > 1 and " " not in start:
            initials = start.encode()[:_INITIALS_BYTES]
            by_initials = np.where(self._initials == initials, _WHOLE_INITIALS, _PARTIAL_INITIALS)
            scores += weights * by_initials * np.strings.startswith(self._initials, initials)
        found = np.flatnonzero(scores)
        if len(found) > most:
            found = found[np.argpartition(-scores[found], most)[:most]]
        for number in found:
            candidate = key_of(self.texts[number])
            # The tables hold only the start of each key.
            if " " in candidate and candidate != key and (" " not in start or candidate.startswith(start)):
                yield float(scores[number]), self.texts[number]
