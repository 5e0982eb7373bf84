"""A text file of numbers, one sample a line, in the forms that recorders and spreadsheets give it."""

import csv
import math
import re
from array import array
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from bci.errors import EegError
from bci.formats.events import ABSENT
from bci.formats.files import read_text
from bci.importing.source import MOST_MEGABYTES
from bci.signals import Floats

DELIMITERS = "\t;|, "  # the comma comes late, since it may be the decimal sign
PROBED_LINES = 200
COMMENT = re.compile(r"""[\s"']*(%|#(?![A-Z/0]+[!?]|N/A))""")  # a spreadsheet writes #VALUE! where a cell went wrong


@dataclass(frozen=True)
class Table:
    """`columns` is columns x lines, with NaN for blank cells and for columns of text, such as a time of day."""

    preamble: str
    names: list[str] | None
    columns: Floats
    text_columns: list[int]
    cut_off: bool


def read_table(path: Path) -> Table:
    text = read_text(path, MOST_MEGABYTES, ascii_only_matters=True)
    lines = re.split(r"\r*\n|\r", text)
    try:
        return _table(path, lines)
    except csv.Error as error:
        raise EegError("{file} is damaged: it is not a table", file=path) from error


def _table(path: Path, lines: list[str]) -> Table:
    rows = _rows(lines)
    headings = []
    for first, cells in rows:  # noqa: B007 - the line number is used after the loop
        if _is_data(cells):
            break
        headings.append(cells)
    else:
        raise EegError("{file} is damaged: it is not a table", file=path)
    # Titles have fewer cells than the rows have, and a row of units comes after the names.
    names = next((row for row in headings if 2 * _filled(row) > _filled(cells)), None)
    width = len(names or cells)
    text_columns = _text_columns([row for _, row in _rows(lines[: first + PROBED_LINES], first - 1)], width)
    values, cut_off = array("d"), False
    for line, cells in _rows(lines, first - 1):
        if cells == names:
            continue
        if line == len(lines) and len(cells) < width and values:
            cut_off = True
        elif len(cells) < width or any(cells[width:]):
            raise EegError(
                "{file}, line {line}: the row has {found} columns but the header has {expected}",
                file=path,
                line=line,
                found=len(cells),
                expected=width,
            )
        else:
            row = [math.nan if at in text_columns else _number(cells[at]) for at in range(width)]
            if None in row:
                column = row.index(None)
                raise EegError(
                    "{file}, line {line}: {value} is not valid in the column {column}",
                    file=path,
                    line=line,
                    value=repr(cells[column][:40]),
                    column=names[column] if names else column + 1,
                )
            values.extend(number for number in row if number is not None)
    columns = np.frombuffer(values).reshape(-1, width).T.copy()
    while len(columns) > 1 and np.isnan(columns[-1]).all() and not (names and names[len(columns) - 1]):
        columns = columns[:-1]  # what a delimiter at the end of each line leaves
    return Table("\n".join(lines[: first - 1]), names and names[: len(columns)], columns, text_columns, cut_off)


def _rows(lines: list[str], start: int = 0) -> Iterator[tuple[int, list[str]]]:
    """Each line's number and cells, without comments and blank lines."""
    probe = [line for line in lines[:PROBED_LINES] if line.strip() and not COMMENT.match(line)]
    delimiter = next((mark for mark in DELIMITERS if 2 * sum(mark in line.strip() for line in probe) > len(probe)), ",")
    for number in range(start, len(lines)):
        if not COMMENT.match(line := lines[number]):
            row = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
            if any(cells := [" ".join(cell.split()).strip("'") for cell in row]):
                yield number + 1, cells


def _text_columns(rows: list[list[str]], width: int) -> list[int]:
    """Times of day and remarks. Numbers in a form that cannot be read do not count, so that they are reported."""
    columns = [[row[at] for row in rows if at < len(row) and row[at]] for at in range(width)]
    return [at for at, cells in enumerate(columns) if cells and all(map(_is_words, cells))]


def _is_words(cell: str) -> bool:
    return _number(cell) is None and bool(re.search(r"[^\W\d]|:", cell))


def _is_data(cells: list[str]) -> bool:
    return _filled(cells) > 1 and 2 * sum(_number(cell) is not None for cell in cells if cell) > _filled(cells)


def _filled(cells: list[str]) -> int:
    return sum(map(bool, cells))


def _number(cell: str) -> float | None:
    try:
        return float(cell.replace(",", ".").replace("\N{MINUS SIGN}", "-"))
    except ValueError:
        return math.nan if cell.casefold() in ABSENT else None
