"""BCI2000's `.dat` files: a text header, then each sample's channels followed by its states, packed as bits."""

import re
from pathlib import Path
from urllib.parse import unquote

import numpy as np
from numpy.typing import NDArray

from bci.errors import EegError
from bci.formats.description import MOST_LABELS
from bci.formats.files import read_bytes
from bci.importing.source import MOST_MEGABYTES, Source, trigger_markers, unreadable
from bci.importing.speller import STATES, read_speller
from bci.signals import Floats

NUMBER_TYPES = {"int16": "<i2", "int32": "<i4", "float32": "<f4"}
UNITS = {"": 1.0, "Hz": 1.0, "kHz": 1e3, "muV": 1.0, "uV": 1.0, "mV": 1e3, "V": 1e6}
NOTCH_HZ = {"1": 50, "2": 60}
Parameters = dict[str, list[str]]


def read_bci2000(path: Path) -> Source:
    content = read_bytes(path, MOST_MEGABYTES)
    try:
        with np.errstate(all="ignore"):
            return _read(path, content)
    except (ValueError, LookupError, ArithmeticError) as error:
        raise unreadable(path, "BCI2000") from error


def _read(path: Path, content: bytes) -> Source:
    sizes = dict(re.findall(r"(\w+)= *(\w+)", content[:200].decode("latin-1").splitlines()[0].casefold()))
    start, count, state_bytes = (int(sizes[key]) for key in ("headerlen", "sourcech", "statevectorlen"))
    if len(content) < start:
        raise EegError("{file} is cut off inside its header", file=path)
    header = content[:start].decode("latin-1")
    parameters = {name: rest.split() for name, rest in re.findall(r"(?m)^\S+ +\w+ +(\w+)= (.*?)(?: //.*)?$", header)}
    layout = np.dtype(
        [("eeg", NUMBER_TYPES[sizes.get("dataformat", "int16")], (count,)), ("states", "u1", (state_bytes,))]
    )
    length, spare = divmod(len(content) - start, layout.itemsize)
    frames = np.frombuffer(content, layout, length, start)
    offsets, gains = (
        np.array([_number(value) for value in _list(parameters[name])[:count]], np.float32).reshape(count, 1)
        for name in ("SourceChOffset", "SourceChGain")
    )
    names = _list(parameters.get("ChannelNames", ["0"]))[:count]
    names += [f"Ch{number + 1}" for number in range(len(names), count)]
    source = Source((frames["eeg"].T - offsets) * gains, _number(parameters["SamplingRate"][0]), names)
    source.line_frequency = NOTCH_HZ.get(parameters.get("NotchFilter", ["0"])[0])
    if spare:
        source.notes.append("The file is cut off; it was read up to its last whole sample.")
    states = {
        name: _state(frames["states"], int(bits), 8 * int(byte) + int(bit))
        for name, bits, byte, bit in re.findall(r"(?m)^(\w+) +(\d+) +\d+ +(\d+) +(\d+)\s*$", header)
        if name in STATES
    }
    if "StimulusCode" in states:
        source.markers = trigger_markers(states["StimulusCode"], source.rate)
        if grid := _grid(parameters):
            source.speller = read_speller(states, source.rate, *grid)
    return source


def _state(vectors: NDArray[np.uint8], bits: int, first: int) -> Floats:
    value = np.zeros(len(vectors))
    for bit in range(bits):
        value += (vectors[:, (first + bit) // 8] >> (first + bit) % 8 & 1) * 2.0**bit
    return value


def _grid(parameters: Parameters) -> tuple[list[str], int] | None:
    """The labels and the number of columns, for a speller with a single menu."""
    if not {"TargetDefinitions", "NumMatrixColumns", "NumMatrixRows"} <= parameters.keys():
        return None
    columns, rows = (_list(parameters[name]) for name in ("NumMatrixColumns", "NumMatrixRows"))
    count, rest = _size(parameters["TargetDefinitions"])
    width, cells = _size(rest)
    if len(columns) != 1 or "{" in cells[:1] or not 0 < count == int(columns[0]) * int(rows[0]) <= MOST_LABELS:
        return None
    return [_text(cells[item * width]) for item in range(count)], int(columns[0])


def _size(words: list[str]) -> tuple[int, list[str]]:
    """A list or matrix starts with its size, given as a number or as names in brackets. Also returns what follows."""
    if closing := {"{": "}", "[": "]"}.get(words[0]):
        end = words.index(closing)
        return end - 1, words[end + 1 :]
    return int(words[0]), words[1:]


def _list(words: list[str]) -> list[str]:
    count, values = _size(words)
    return [_text(value) for value in values[:count]]


def _text(word: str) -> str:
    return "" if word == "%" else unquote(word.replace("%%", "%25"), "latin-1")


def _number(word: str) -> float:
    digits = word.rstrip("HzkmuV")
    return float(digits) * UNITS[word[len(digits) :]]
