"""The one way in: a file of any supported kind becomes texts, by author."""

from dataclasses import dataclass
from pathlib import Path

from app.writing.cleaning import clean
from app.writing.decoding import decode
from app.writing.errors import WritingError
from app.writing.paragraphs import paragraphs

FILE_PATTERNS = ("*.txt", "*.text", "*.md", "*.docx", "*.mbox", "*.mbx", "mbox", "*.eml", "*.zip")


@dataclass(frozen=True)
class Writing:
    by_author: dict[str, list[str]]
    guessed_encoding: str | None = None


def read_writing(path: Path) -> Writing:
    try:
        text, guessed = decode(path.read_bytes())
    except OSError as error:
        raise WritingError("{file} is missing. Choose the file again.", file=path.name) from error
    return Writing({"": list(filter(None, map(clean, paragraphs(text))))}, guessed)
