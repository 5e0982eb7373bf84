"""The model file: named arrays in numpy's zip format, with no pickles."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any
from zipfile import BadZipFile

import numpy as np
from numpy.typing import NDArray

from prediction.shipped.network import Network
from prediction.shipped.ngrams import Level, Ngrams

FILE_NAME = "model.npz"
FORMAT = 1

# Stored at half precision.
_HALVED = ("part_vectors", "input_weights", "state_weights", "output_weights")

_Arrays = Mapping[str, NDArray[Any]]


class UnreadableModelError(ValueError):
    """The file is missing, damaged or in another format."""


@dataclass(frozen=True)
class Contents:
    spellings: list[str]
    experts: Sequence[Ngrams | Network]
    weights: NDArray[np.float32]  # of the experts; what is short of 1 is for unknown words
    alphabet: str
    characters: Ngrams


def write(contents: Contents, folder: Path) -> None:
    arrays: dict[str, Any] = {
        "format": np.array(FORMAT),
        "spellings": np.frombuffer("\n".join(contents.spellings).encode(), np.uint8),
        "alphabet": np.frombuffer(contents.alphabet.encode(), np.uint8),
        "weights": contents.weights,
        **_ngram_arrays("characters", contents.characters),
    }
    for number, expert in enumerate(contents.experts):
        name = f"expert{number}"
        arrays |= _ngram_arrays(name, expert) if isinstance(expert, Ngrams) else _field_arrays(name, expert)
    unfinished = folder / f"unfinished-{FILE_NAME}"
    np.savez(unfinished, **arrays)
    unfinished.replace(folder / FILE_NAME)


def read(folder: Path) -> Contents:
    path = folder / FILE_NAME
    try:
        with path.open("rb") as file, np.load(file, allow_pickle=False) as arrays:
            return _contents(arrays)
    except (OSError, EOFError, KeyError, ValueError, BadZipFile) as error:
        raise UnreadableModelError(f"{path} cannot be read: {error}") from error


def _contents(arrays: _Arrays) -> Contents:
    if int(arrays["format"]) != FORMAT:
        raise ValueError(f"it has format {arrays['format']}, and this version reads format {FORMAT}")
    weights = arrays["weights"]
    return Contents(
        spellings=arrays["spellings"].tobytes().decode().split("\n"),
        experts=[_expert(arrays, f"expert{number}") for number in range(len(weights))],
        weights=weights,
        alphabet=arrays["alphabet"].tobytes().decode(),
        characters=_ngrams(arrays, "characters"),
    )


def _expert(arrays: _Arrays, name: str) -> Ngrams | Network:
    if f"{name}.unigram" in arrays:
        return _ngrams(arrays, name)
    stored: dict[str, Any] = {field.name: arrays[f"{name}.{field.name}"] for field in fields(Network)}
    for matrix in _HALVED:
        stored[matrix] = stored[matrix].astype(np.float32)
    return Network(**stored)


def _ngrams(arrays: _Arrays, name: str) -> Ngrams:
    levels: list[Level] = []
    while f"{name}.{len(levels)}.contexts" in arrays:
        levels.append(Level(**{field.name: arrays[f"{name}.{len(levels)}.{field.name}"] for field in fields(Level)}))
    return Ngrams(arrays[f"{name}.unigram"], levels)


def _ngram_arrays(name: str, ngrams: Ngrams) -> dict[str, NDArray[Any]]:
    arrays: dict[str, NDArray[Any]] = {f"{name}.unigram": ngrams.unigram}
    for number, level in enumerate(ngrams.levels):
        arrays |= _field_arrays(f"{name}.{number}", level)
    return arrays


def _field_arrays(name: str, part: Level | Network) -> dict[str, NDArray[Any]]:
    arrays = {field.name: getattr(part, field.name) for field in fields(part)}
    return {f"{name}.{key}": array.astype(np.float16) if key in _HALVED else array for key, array in arrays.items()}
