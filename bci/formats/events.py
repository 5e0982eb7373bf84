"""`NAME_events.tsv`: what flashed when, read in the forms that spreadsheets give it."""

import csv
import io
import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, TypeVar

from bci.errors import EegError
from bci.formats.files import read_text

MOST_MEGABYTES = 32
LATEST_SECONDS = 1e7
COLUMNS = ("onset", "duration", "trial", "items", "target")
ABSENT = ("", "n/a", "na", "#n/a", "nan")
Value = TypeVar("Value")


@dataclass(frozen=True)
class Event:
    """One flash. `target` is what the person meant: an item, "idle" for nothing, or None if unknown."""

    onset: float
    duration: float
    trial: int
    items: tuple[int, ...]
    target: int | Literal["idle"] | None


def read_events(path: Path, item_count: int) -> tuple[Event, ...]:
    """The events in order of time."""
    text = read_text(path, MOST_MEGABYTES, ascii_only_matters=True)
    try:
        events = [_event(path, line, cells, item_count) for line, cells in _rows(path, text)]
    except csv.Error as error:
        raise EegError("{file} is damaged: it is not a table", file=path) from error
    return tuple(sorted(events, key=lambda event: event.onset))


def encode_events(events: Sequence[Event]) -> bytes:
    lines = ["\t".join(COLUMNS)]
    for event in events:
        items = " ".join(map(str, event.items)) or "n/a"
        target = "n/a" if event.target is None else event.target
        lines.append(f"{event.onset:.6f}\t{event.duration:.6f}\t{event.trial}\t{items}\t{target}")
    return "".join(line + "\n" for line in lines).encode()


def _rows(path: Path, text: str) -> Iterator[tuple[int, dict[str, str]]]:
    """Each row's line number and cells. Titles above the header, comments and blank rows are passed over."""
    header = re.search(r"""(?:^|[\r\n\t;,|])[ "']*onset\b[^\r\n]*""", text, re.IGNORECASE)
    delimiter = max("\t;,|", key=header[0].count) if header else "\t"
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    names: list[str] = []
    for row in reader:
        cells = [cell.strip().strip("'").casefold() for cell in row]
        if not names:
            names = _column_names(path, cells) if "onset" in cells else []
        elif any(cells) and cells != names and not _is_comment(cells):
            if len(cells) <= max(map(names.index, COLUMNS)) or any(cells[len(names) :]):
                raise EegError(
                    "{file}, line {line}: the row has {found} columns but the header has {expected}",
                    file=path,
                    line=reader.line_num,
                    found=len(cells),
                    expected=len(names),
                )
            yield reader.line_num, dict(zip(names, cells, strict=False))
    if not names:
        raise EegError("{file} has no column named {column}", file=path, column="onset")


def _is_comment(cells: list[str]) -> bool:
    # Not every "#" starts a comment: a spreadsheet writes #VALUE! in a cell that went wrong.
    return cells[0].startswith("# ") or (cells[0].startswith("#") and not any(cells[1:]))


def _column_names(path: Path, cells: list[str]) -> list[str]:
    for column in COLUMNS:
        if column not in cells:
            raise EegError("{file} has no column named {column}", file=path, column=column)
        if cells.count(column) > 1:
            raise EegError("{file} has two columns named {column}", file=path, column=column)
    return cells


def _event(path: Path, line: int, cells: dict[str, str], item_count: int) -> Event:
    def parsed(column: str, parse: Callable[[str], Value]) -> Value:
        try:
            return parse(cells[column])
        except ValueError:
            raise EegError(
                "{file}, line {line}: {value} is not valid in the column {column}",
                file=path,
                line=line,
                value=repr(cells[column][:40]),
                column=column,
            ) from None

    event = Event(
        onset=parsed("onset", _number),
        duration=parsed("duration", lambda cell: 0.0 if cell in ABSENT else _number(cell)),
        trial=parsed("trial", _index),
        items=parsed("items", lambda cell: () if cell in ABSENT else tuple(dict.fromkeys(map(_index, cell.split())))),
        target=parsed("target", _target),
    )
    for item in (*event.items, event.target):
        if isinstance(item, int) and item >= item_count:
            raise EegError(
                "{file}, line {line}: there is no item {item}; the labels run from 0 to {last}",
                file=path,
                line=line,
                item=item,
                last=item_count - 1,
            )
    return event


def _number(cell: str) -> float:
    number = float(cell.replace(",", "."))
    if not 0 <= number < LATEST_SECONDS:
        raise ValueError(cell)
    return number


def _index(cell: str) -> int:
    number = _number(cell)  # a spreadsheet may write 3 as 3.0
    if number != math.floor(number):
        raise ValueError(cell)
    return int(number)


def _target(cell: str) -> int | Literal["idle"] | None:
    if cell == "idle":
        return "idle"
    return None if cell in ABSENT else _index(cell)
