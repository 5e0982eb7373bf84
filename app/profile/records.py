"""The history of what was said and selected, in SQLite. For one worker thread."""

import hashlib
import sqlite3
import uuid
from collections.abc import Callable, Iterable, Sequence
from contextlib import closing
from dataclasses import astuple
from pathlib import Path
from typing import Any

from app.i18n import later
from app.profile.files import Phrase, Problem, kept_as, set_aside
from prediction.situation import Said, Situation

VERSION = 1
_SCHEMA = f"""
    BEGIN;
    CREATE TABLE messages (
        id INTEGER PRIMARY KEY AUTOINCREMENT, language TEXT NOT NULL, text TEXT NOT NULL,
        companion TEXT NOT NULL, place TEXT NOT NULL, daypart TEXT NOT NULL,
        -- Empty for a spoken message; otherwise a digest of the writing that it was imported with.
        batch TEXT NOT NULL, added TEXT NOT NULL DEFAULT CURRENT_TIMESTAMP
    );
    CREATE TABLE removed_words (language TEXT, word TEXT, PRIMARY KEY (language, word));
    CREATE TABLE uses (
        action TEXT, argument TEXT, daypart TEXT, count INTEGER, PRIMARY KEY (action, argument, daypart)
    );
    -- Changes whenever messages are deleted, which makes every model built from them out of date.
    CREATE TABLE edition (token TEXT NOT NULL);
    INSERT INTO edition VALUES (lower(hex(randomblob(16))));
    PRAGMA user_version = {VERSION};
    COMMIT;
"""
_ADD = "INSERT INTO messages (language, text, companion, place, daypart, batch) VALUES (?, ?, ?, ?, ?, ?)"
_DAMAGE = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)

Rows = list[tuple[Any, ...]]


class Records:
    """No method raises: a fault is reported, and the aid goes on without what could not be read or written."""

    def __init__(self, folder: Path, report: Callable[[Problem], None]) -> None:
        self.folder = folder
        self.report = report
        self._path = folder / "history.sqlite3"
        self._failing = False
        self.hands_off = False

    def add_spoken(self, language: str, said: Said) -> None:
        self._write(_ADD, [(language, said.text, *astuple(said.situation), "")])

    def add_imported(self, language: str, texts: Sequence[str]) -> bool:
        """False if nothing was added. The same writing is never imported twice."""
        batch = hashlib.sha256("\n".join([language, *texts]).encode(errors="replace")).hexdigest()[:16]
        if self._read("SELECT 1 FROM messages WHERE batch = ? LIMIT 1", batch):
            return False
        return self._write(_ADD, ((language, text, "", "", "", batch) for text in texts))

    def delete_imported(self, language: str) -> None:
        self._write("UPDATE edition SET token = ?", [(uuid.uuid4().hex,)])
        self._write("DELETE FROM messages WHERE language = ? AND batch != ''", [(language,)])

    def edition(self) -> str:
        return "".join(token for (token,) in self._read("SELECT token FROM edition"))

    def messages(self, language: str, after: int) -> tuple[list[Said], int]:
        """The next few thousand after message `after`, and the number of the last. None are left when it is empty."""
        query = "SELECT id, text, companion, place, daypart, batch FROM messages WHERE language = ? AND id > ?"
        rows = self._read(query + " ORDER BY id LIMIT 5000", language, after)
        return [Said(row[1], Situation(*row[2:5]), bool(row[5])) for row in rows], rows[-1][0] if rows else after

    def removed_words(self, language: str) -> set[str]:
        return {word for (word,) in self._read("SELECT word FROM removed_words WHERE language = ?", language)}

    def set_removed(self, language: str, word: str, removed: bool) -> None:
        add = "INSERT OR IGNORE INTO removed_words VALUES (?, ?)"
        self._write(add if removed else "DELETE FROM removed_words WHERE language = ? AND word = ?", [(language, word)])

    def uses(self) -> dict[tuple[str, str, str], int]:
        return {(action, argument, part): count for action, argument, part, count in self._read("SELECT * FROM uses")}

    def count_use(self, action: str, argument: str, daypart: str) -> None:
        add = "INSERT INTO uses VALUES (?, ?, ?, 1) ON CONFLICT DO UPDATE SET count = count + 1"
        self._write(add, [(action, argument, daypart)])

    def _read(self, query: str, *values: object) -> Rows:
        return self._attempt(lambda database: database.execute(query, values).fetchall(), create=False) or []

    def _write(self, statement: str, rows: Iterable[Sequence[object]]) -> bool:
        return self._attempt(lambda database: database.executemany(statement, rows).fetchall(), create=True) is not None

    def _attempt(self, work: Callable[[sqlite3.Connection], Rows], create: bool) -> Rows | None:
        try:
            if self.hands_off or not (create or self._path.exists()):
                return None
            self._path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            with closing(sqlite3.connect(self._path)) as database, database:
                rows = work(database) if self._is_ours(database) else None
        except (sqlite3.Error, OSError) as error:
            self._fail(error)
            return None
        self._failing = False
        return rows

    def _is_ours(self, database: sqlite3.Connection) -> bool:
        (version,) = database.execute("PRAGMA user_version").fetchone()
        if version == 0:
            database.executescript(_SCHEMA)
        elif version > VERSION:
            self.hands_off = True
            newer = Phrase(later("{name} comes from a newer Stillvoice."), {"name": self._path.name})
            self.report((newer, Phrase(later("The file is left as it is, so changes will not be saved."))))
        # What is deleted must not linger in the file.
        database.execute("PRAGMA secure_delete = ON")
        return not self.hands_off

    def _fail(self, error: sqlite3.Error | OSError) -> None:
        name = self._path.name
        if getattr(error, "sqlite_errorcode", 0) & 0xFF in _DAMAGE and (kept := set_aside(self._path)):
            self.report(
                (
                    Phrase(
                        later("{name} is damaged, so a new history is begun, and removed words may come back."),
                        {"name": name},
                    ),
                    kept_as(kept),
                )
            )
        elif not self._failing:
            self._failing = True
            self.report((Phrase(later("{name} cannot be used: {reason}."), {"name": name, "reason": str(error)}),))
