"""Whole sentences, found from their first letters or from their initials."""

import hashlib
import re
from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import NDArray

from prediction.text import fold

_KEY_BYTES, _INITIALS_BYTES = 32, 12
_ENTRY = np.dtype(
    [
        ("digest", "<i8"),
        ("key", f"S{_KEY_BYTES}"),
        ("initials", f"S{_INITIALS_BYTES}"),
        ("start", "<u4"),
        ("end", "<u4"),
    ]
)
_NOT_SPELLED = re.compile(r"[^\w ]+")
# Initials that stop short of a sentence's end say less than its first letters do; all of them say more.
_PARTIAL_INITIALS, _WHOLE_INITIALS = 0.1, 4.0


def key_of(sentence: str) -> str:
    """Capitals, accents and punctuation need not be typed."""
    return " ".join(_NOT_SPELLED.sub("", fold(sentence)).split())


class SentenceIndex:
    """Sentences that differ only in capitals or punctuation are one, written as it last was.

    All is kept in two arrays, since a Python object for each sentence would triple the memory of a long history.
    """

    def __init__(self, entries: NDArray[np.void] | None = None, letters: bytes | memoryview = b"") -> None:
        self.entries = np.empty(0, _ENTRY) if entries is None else entries.astype(_ENTRY, casting="no", copy=False)
        self.letters = bytearray(letters)

    def __len__(self) -> int:
        return len(self.entries)

    def add(self, sentences: Iterable[str]) -> list[int]:
        """Return each sentence's number."""
        rows = [self._entry(sentence) for sentence in sentences]
        met = np.flatnonzero(np.isin(self.entries["digest"], [row[0] for row in rows]))
        known = dict(zip(self.entries["digest"][met].tolist(), met.tolist(), strict=True))
        size = len(self.entries) - len(known)
        numbers = [known.setdefault(row[0], size + len(known)) for row in rows]
        self.entries = np.concatenate([self.entries, np.empty(size + len(known) - len(self.entries), _ENTRY)])
        self.entries[numbers] = np.array(rows, _ENTRY)
        return numbers

    def _entry(self, sentence: str) -> tuple[int, bytes, bytes, int, int]:
        key, start = key_of(sentence), len(self.letters)
        self.letters += sentence.encode()
        digest = int.from_bytes(hashlib.blake2b(key.encode(), digest_size=7).digest())
        initials = "".join(word[0] for word in key.split())
        return digest, key.encode()[:_KEY_BYTES], initials.encode()[:_INITIALS_BYTES], start, len(self.letters)

    def search(self, typed: str, weights: NDArray[np.float64], most: int) -> Iterator[tuple[float, str]]:
        """The likeliest sentences that `typed` could stand for, with their scores."""
        key = key_of(typed)
        start = key + " " if key and typed.endswith(" ") else key
        scores = weights * np.strings.startswith(self.entries["key"], start.encode()[:_KEY_BYTES])
        if len(start) > 1 and " " not in start:
            initials = start.encode()[:_INITIALS_BYTES]
            by_initials = np.where(self.entries["initials"] == initials, _WHOLE_INITIALS, _PARTIAL_INITIALS)
            scores += weights * by_initials * np.strings.startswith(self.entries["initials"], initials)
        found = np.flatnonzero(scores)
        if len(found) > most:
            found = found[np.argpartition(-scores[found], most)[:most]]
        for number in found:
            text = self.letters[self.entries["start"][number] : self.entries["end"][number]].decode()
            candidate = key_of(text)
            # The tables hold only the start of each key.
            if " " in candidate and candidate != key and (" " not in start or candidate.startswith(start)):
                yield float(scores[number]), text
