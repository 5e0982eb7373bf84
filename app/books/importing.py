"""A text file or an EPUB becomes a book, or is refused with the reason."""

import re
from pathlib import Path
from typing import NamedTuple

from app.books.epub import Epub
from app.books.plain import plain_book
from app.books.text import BookText
from app.errors import UserError
from app.i18n import later
from app.writing import limits
from app.writing.archive import ZIP_MARKS, open_archive
from app.writing.decoding import decode, is_readable
from app.writing.opening import opened

PATTERNS = ("*.epub", "*.txt", "*.text", "*.md")
_OPENING_BYTES = 4000
# They can pass for text.
_OTHER_FORMATS = re.compile(rb"%PDF-|\{\\rtf|.{60}BOOKMOBI|(?:\xef\xbb\xbf)?\s*<(?:!doctype|html|\?xml)", re.I | re.S)


class Imported(NamedTuple):
    book: BookText
    guessed_encoding: bool = False


def read_book(path: Path) -> Imported:
    """Tells the kind of file from its content."""
    file = path.name
    with opened(path) as (stream, size):
        opening = stream.read(_OPENING_BYTES)
        if opening.startswith(ZIP_MARKS):
            return Imported(_read_epub(path))
        if _OTHER_FORMATS.match(opening) or not is_readable(decode(opening).text):
            raise _not_a_book(file)
        limits.check_size(file, size, limits.MOST_TEXT_MEGABYTES)
        text, guessed = decode(opening + stream.read(size))
    limits.check_lines(file, text)
    return Imported(plain_book(file, _title_of(path), text), guessed is not None)


def _read_epub(path: Path) -> BookText:
    with open_archive(path) as archive:
        if not (epub := Epub(path.name, archive)).is_one:
            raise _not_a_book(path.name)
        return epub.read(_title_of(path))


def _title_of(path: Path) -> str:
    # A name from an old disk may not be valid Unicode.
    return path.stem.encode(errors="replace").decode().replace("_", " ").strip() or "?"


def _not_a_book(file: str) -> UserError:
    return UserError(later("{file} is neither plain text nor an EPUB. Convert it to one of them."), file=file)
