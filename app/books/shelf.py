"""The person's books in their profile, and their place in each."""

import hashlib
import logging
from concurrent.futures import Executor, Future
from pathlib import Path
from typing import Annotated, Literal

from pydantic import BaseModel, Field, ValidationError

from app.books.pages import Pages
from app.books.text import BookText
from app.errors import UserError, unsaved
from app.i18n import later, tr
from app.profile.files import write_atomically
from app.profile.profile import Profile
from app.profile.settings import Stored

# The letters in a row, from the smallest text to the largest.
COLUMNS = (76, 62, 50, 40, 30)
MOST_BOOKS = 200

_log = logging.getLogger(__name__)


class Entry(BaseModel):
    model_config = Stored.model_config

    title: str
    place: int = Field(default=0, ge=0)


class ShelfFile(Stored):
    version: Literal[1] = 1
    # By the name of its file, which comes from its words: the same book is never there twice.
    books: dict[Annotated[str, Field(pattern=r"^[0-9a-f]{16}$")], Entry] = Field(default_factory=dict)
    size: int = Field(default=1, ge=0, lt=len(COLUMNS))


class Shelf:
    def __init__(self, profile: Profile, worker: Executor) -> None:
        self.file = profile.stored_file("books.json", ShelfFile())
        self._folder = profile.folder / "books"
        self._writer = profile.writer
        self._worker = worker
        self._adding: list[Future[tuple[str, str, bool]]] = []
        # What came of the latest book, for the caregiver, and whether it failed.
        self.outcome = "", False

    @property
    def books(self) -> dict[str, Entry]:
        return self.file.value.books

    @property
    def adding(self) -> bool:
        return bool(self._adding)

    def add(self, path: Path) -> None:
        if len(self.books) >= MOST_BOOKS:
            self.outcome = tr("The shelf is full at {count} books. Remove one first.", count=MOST_BOOKS), True
        else:
            self._adding.append(self._worker.submit(self._copy, path))

    def remove(self, key: str) -> None:
        self.file.change(books={other: entry for other, entry in self.books.items() if other != key})
        self._writer.submit(self._path(key).unlink, missing_ok=True)
        self.outcome = "", False

    def open(self, key: str) -> Future[Pages]:
        return self._writer.submit(self._read, key, self.books[key].title)

    def mark(self, key: str, place: int) -> None:
        if key in self.books:
            self.file.change(books=self.books | {key: Entry(title=self.books[key].title, place=place)})

    def tick(self) -> bool:
        """True when a book has been added."""
        if not self._adding or not self._adding[0].done():
            return False
        try:
            key, title, guessed = self._adding.pop(0).result()
        except UserError as error:
            self.outcome = error.text, True
            return False
        except Exception as error:  # noqa: BLE001 - or the caregiver would be told nothing
            _log.error("Adding a book failed: %s", type(error).__name__)
            self.outcome = tr("Something went wrong, and was written in the log. The aid carries on."), True
            return False
        self.file.change(books={key: Entry(title=title)} | self.books)
        advice = tr("If the accents look wrong, save the file again as UTF-8.") if guessed else ""
        self.outcome = f"{tr('“{title}” is among the books.', title=title)} {advice}".strip(), False
        return True

    def _path(self, key: str) -> Path:
        return self._folder / f"{key}.json"

    def _copy(self, path: Path) -> tuple[str, str, bool]:
        from app.books.importing import read_book

        book, guessed = read_book(path)
        key = hashlib.sha256(book.text.encode()).hexdigest()[:16]
        try:
            write_atomically(self._path(key), book.model_dump_json().encode())
        except OSError as error:
            raise unsaved(path.name, error) from error
        return key, book.title, guessed

    def _read(self, key: str, title: str) -> Pages:
        try:
            return Pages(BookText.model_validate_json(self._path(key).read_bytes()))
        except (OSError, ValidationError) as error:
            template = later("“{title}” cannot be opened. Ask for it to be added again; your place is kept.")
            raise UserError(template, title=title) from error
