"""The use log: one row of counts for each day and input, in SQLite."""

import sqlite3
from collections.abc import Iterable
from contextlib import closing
from dataclasses import astuple
from datetime import date
from pathlib import Path
from typing import Any

from app.errors import UserError
from app.i18n import later
from app.profile.contents import newer, open_database
from app.profile.files import set_aside
from app.profile.input_names import OWN_INPUTS, PARADIGMS
from app.progress.use import COUNTS, Day, Use

NAME = "use.sqlite3"
REAL_INPUTS = (*OWN_INPUTS, *PARADIGMS)
_VERSION = 1
_SCHEMA = f"""
    BEGIN;
    CREATE TABLE days (
        day TEXT, input TEXT, selections INTEGER, mistakes INTEGER, abstentions INTEGER, timed INTEGER,
        timed_seconds REAL, seconds REAL, PRIMARY KEY (day, input)
    ) WITHOUT ROWID;
    PRAGMA user_version = {_VERSION};
    COMMIT;
"""
_SUMS = ", ".join(f"{name} = {name} + excluded.{name}" for name in COUNTS)
_ADD = f"INSERT INTO days VALUES (?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO UPDATE SET {_SUMS}"
_READ = f"SELECT day, input, {', '.join(COUNTS)} FROM days WHERE day >= ? ORDER BY day, input LIMIT ?"
# Thirty years of four inputs a day.
_MOST_ROWS, _MOST_BYTES, _MOST_COUNT = 50_000, 20_000_000, 1e9
# Messages are saved by the same thread, and must not wait long for a backup that has the file.
_LOCK_SECONDS = 1.0
_DAMAGE = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)


def add_days(folder: Path, days: Iterable[Day]) -> None:
    """All or nothing. A damaged log is set aside, so that the next try begins a new one."""
    path = folder / NAME
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        with closing(sqlite3.connect(path, timeout=_LOCK_SECONDS)) as database, database:
            if not _has_table(database):
                database.executescript(_SCHEMA)
            database.executemany(_ADD, [(day.date.isoformat(), day.input, *astuple(day.use)) for day in days])
    except (sqlite3.Error, OSError) as error:
        if getattr(error, "sqlite_errorcode", 0) & 0xFF in _DAMAGE and (kept := set_aside(path)):
            damaged = later("The use log was damaged, so a new one is begun. The old one is kept as {name}.")
            raise UserError(damaged, name=kept.name) from error
        raise _unusable(error) from error


def read_days(folder: Path, since: date = date.min) -> list[Day]:
    """Oldest first."""
    path = folder / NAME
    try:
        if not path.exists():
            return []
        if path.stat().st_size > _MOST_BYTES:
            raise _too_large()
        with open_database(path) as database:
            rows = (
                database.execute(_READ, (since.isoformat(), _MOST_ROWS + 1)).fetchall() if _has_table(database) else []
            )
        if len(rows) > _MOST_ROWS:
            raise _too_large()
        return [_day(*row) for row in rows]
    except (ValueError, TypeError) as error:
        raise UserError(later("{name} is not a file that Stillvoice wrote."), name=NAME) from error
    except (sqlite3.Error, OSError) as error:
        raise _unusable(error) from error


def _has_table(database: sqlite3.Connection) -> bool:
    (version,) = database.execute("PRAGMA user_version").fetchone()
    if version > _VERSION:
        raise newer(NAME)
    return bool(version)


def _day(day: str, input_name: Any, *counts: Any) -> Day:
    if input_name not in REAL_INPUTS or not all(0 <= count < _MOST_COUNT for count in counts):
        raise ValueError("not a row of counts")
    return Day(date.fromisoformat(day), input_name, Use(*counts))


def _too_large() -> UserError:
    return UserError(later("{name} is too large: the limits are 20 MB and 50,000 rows."), name=NAME)


def _unusable(error: sqlite3.Error | OSError) -> UserError:
    reason = error.strerror if isinstance(error, OSError) else str(error)
    return UserError(later("{name} cannot be used: {reason}."), name=NAME, reason=reason)
