"""The personal model as plain arrays. It is only a short cut: the history can always rebuild it."""

import io
import zipfile
import zlib
from collections.abc import Sequence
from typing import BinaryIO

import numpy as np
from numpy.typing import NDArray

from prediction.personal import PersonalModel
from prediction.sentence_index import SentenceIndex

VERSION = 1
_SEPARATOR = "\0"


class DamagedModelError(Exception):
    pass


def to_bytes(model: PersonalModel, bookmark: str) -> bytes:
    """`bookmark` is the caller's own note of how much of the history the model holds."""
    buffer = io.BytesIO()
    np.savez(
        buffer,
        version=VERSION,
        bookmark=_packed([bookmark]),
        words=_packed(model.words),
        capitalised=_packed(model.capitalised),
        capital_votes=np.array(model.capital_votes, np.int32),
        run=model.run,
        tags=_packed(model.tags),
        facts=model.facts,
        sentences=model.index.entries,
        letters=np.frombuffer(model.index.letters, np.uint8),
    )
    return buffer.getvalue()


def from_file(file: BinaryIO) -> tuple[PersonalModel, str] | None:
    """The model and its bookmark, or None for a file of another version."""
    try:
        with np.load(file, allow_pickle=False) as arrays:
            if arrays["version"] != VERSION:
                return None
            model = PersonalModel(
                words=_unpacked(arrays["words"]),
                capitalised=_unpacked(arrays["capitalised"]),
                capital_votes=arrays["capital_votes"].tolist(),
                run=arrays["run"],
                tags=_unpacked(arrays["tags"]),
                facts=arrays["facts"],
                index=SentenceIndex(arrays["sentences"], arrays["letters"].data),
            )
            return model, _unpacked(arrays["bookmark"])[0]
    # Each array has a checksum; these are the ways in which numpy and zipfile say that something is wrong.
    except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, OSError, RuntimeError, TypeError, ValueError) as error:
        raise DamagedModelError from error


def _packed(texts: Sequence[str]) -> NDArray[np.uint8]:
    return np.frombuffer("".join(text.replace(_SEPARATOR, "") + _SEPARATOR for text in texts).encode(), np.uint8)


def _unpacked(array: NDArray[np.uint8]) -> list[str]:
    return array.tobytes().decode().split(_SEPARATOR)[:-1]
