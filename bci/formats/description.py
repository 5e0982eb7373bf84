"""`NAME_eeg.json`: the paradigm and the items on offer."""

import json
from dataclasses import dataclass
from pathlib import Path

from bci.errors import EegError
from bci.formats.files import read_text

FORMAT_VERSION = 1
MOST_MEGABYTES = 1
MOST_LABELS = 1024
PARADIGMS = ("p300", "rsvp", "ssvep", "motor_imagery", "rest")
USUAL_LINE_FREQUENCY = 50
MOST_HERTZ = 1000


@dataclass(frozen=True)
class Description:
    paradigm: str
    labels: tuple[str, ...]
    rows: int
    columns: int
    line_frequency: float
    simulated: bool
    frequencies: tuple[float, ...] = ()


def read_description(path: Path) -> Description:
    fields = _fields(path)
    version = _whole_number(path, fields, "FormatVersion", 1)
    if version > FORMAT_VERSION:
        raise EegError("{file} was written by a newer Stillvoice (format {version})", file=path, version=version)
    paradigm = str(fields.get("paradigm")).strip().casefold()
    if paradigm not in PARADIGMS:
        raise _invalid(path, "paradigm")
    labels = _labels(path, fields.get("labels", [] if paradigm == "rest" else None))
    has_grid = paradigm == "p300"
    rows = _whole_number(path, fields, "rows", None) if has_grid else 1
    columns = _whole_number(path, fields, "columns", None) if has_grid else len(labels)
    if has_grid and not 0 < len(labels) <= rows * columns <= MOST_LABELS:
        raise EegError(
            "{file}: {count} labels do not fit a grid of {rows} by {columns}",
            file=path,
            count=len(labels),
            rows=rows,
            columns=columns,
        )
    simulated = fields.get("simulated", False)
    if not isinstance(simulated, bool):
        raise _invalid(path, "Simulated")
    line_frequency = _whole_number(path, fields, "PowerLineFrequency", USUAL_LINE_FREQUENCY)
    frequencies = _frequencies(path, fields.get("frequencies"), len(labels)) if paradigm == "ssvep" else ()
    return Description(paradigm, labels, rows, columns, line_frequency, simulated, frequencies)


def encode_description(description: Description) -> bytes:
    fields = {
        "FormatVersion": FORMAT_VERSION,
        "paradigm": description.paradigm,
        "labels": description.labels,
        "rows": description.rows,
        "columns": description.columns,
        "PowerLineFrequency": round(description.line_frequency),
        "Simulated": description.simulated,
    }
    if description.frequencies:
        fields["frequencies"] = description.frequencies
    return (json.dumps(fields, ensure_ascii=False) + "\n").encode()


def _fields(path: Path) -> dict[str, object]:
    try:
        fields = json.loads(read_text(path, MOST_MEGABYTES))
    except json.JSONDecodeError as error:
        raise EegError("{file}, line {line}: this is not valid JSON", file=path, line=error.lineno) from error
    except (ValueError, RecursionError):  # a number or a nesting that never ends
        fields = None
    if not isinstance(fields, dict):
        raise EegError("{file} does not describe a recording", file=path)
    return {key.strip().casefold(): value for key, value in fields.items()}


def _labels(path: Path, labels: object) -> tuple[str, ...]:
    if not isinstance(labels, list) or len(labels) > MOST_LABELS:
        raise _invalid(path, "labels")
    if not all(isinstance(label, str | int) for label in labels):
        raise _invalid(path, "labels")
    return tuple(str(label).encode(errors="replace").decode() for label in labels)  # JSON allows lone surrogates


def _frequencies(path: Path, listed: object, count: int) -> tuple[float, ...]:
    try:
        hertz = tuple(float(str(value).replace(",", ".")) for value in listed) if isinstance(listed, list) else ()
    except ValueError:
        raise _invalid(path, "frequencies") from None
    if len(hertz) != count or not all(0 < value < MOST_HERTZ for value in hertz):
        raise _invalid(path, "frequencies")
    return hertz


def _whole_number(path: Path, fields: dict[str, object], key: str, default: int | None) -> int:
    value = fields.get(key.casefold())
    try:
        number = float(str(default if value in (None, "n/a") else value))
    except ValueError:
        raise _invalid(path, key) from None
    if not number.is_integer() or number < 1:
        raise _invalid(path, key)
    return int(number)


def _invalid(path: Path, key: str) -> EegError:
    return EegError("{file}: the entry {key} is missing or not valid", file=path, key=key)
