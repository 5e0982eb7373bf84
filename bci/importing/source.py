"""What a reader finds in a file, before anything is chosen, renamed or checked."""

import importlib
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path
from types import ModuleType

import numpy as np

from bci.errors import EegError
from bci.recordings import Event
from bci.signals import Floats, Samples

MOST_MEGABYTES = 256
MOST_VALUES = 120_000_000  # channels x samples; more would make an EDF file too large to open again


@dataclass(frozen=True)
class Marker:
    onset: float
    duration: float
    text: str


@dataclass(frozen=True)
class Speller:
    labels: tuple[str, ...]
    rows: int
    columns: int
    flashes: tuple[Event, ...]


@dataclass(eq=False)
class Source:
    """`samples` is channels x time, in microvolts if the file is to be believed."""

    samples: Samples
    rate: float
    channels: list[str]
    not_eeg: set[str] = field(default_factory=set)  # by the file's own account
    markers: list[Marker] = field(default_factory=list)
    speller: Speller | None = None
    line_frequency: float | None = None
    notes: list[str] = field(default_factory=list)


def stretches(codes: Floats) -> list[tuple[int, int]]:
    """Where each run of one value other than zero starts and stops."""
    codes = np.nan_to_num(codes)
    edges = np.flatnonzero(np.diff(codes, prepend=0, append=0)).tolist()
    return [(start, stop) for start, stop in pairwise(edges) if codes[start]]


def trigger_markers(codes: Floats, rate: float) -> list[Marker]:
    return [Marker(start / rate, (stop - start) / rate, f"{codes[start]:.10g}") for start, stop in stretches(codes)]


def optional_reader(path: Path, package: str) -> ModuleType:
    try:
        return importlib.import_module(package)
    except ImportError as error:
        raise EegError(
            "{file} needs {package}, which is not installed: run pip install '.[formats]' in Stillvoice's folder",
            file=path,
            package=package,
        ) from error


def unreadable(path: Path, kind: str) -> EegError:
    return EegError("{file} is damaged, or is not in the {format} format", file=path, format=kind)
