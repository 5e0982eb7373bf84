"""A book's words, as the profile keeps them."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

from pydantic import Field

from app.errors import UserError
from app.i18n import later
from app.profile.settings import Stored
from app.writing.cleaning import LETTER, visible

MOST_CHAPTERS = 2000
_LONGEST_TITLE = 60


class Chapter(NamedTuple):
    title: str
    start: int


class BookText(Stored):
    """Each paragraph is a line of `text`. A place in the book is a number of characters into it."""

    version: Literal[1] = 1
    title: str
    text: str = Field(min_length=1)
    chapters: tuple[Chapter, ...] = ()


def put_together(file: str, title: str, parts: Iterable[tuple[str, str]]) -> BookText:
    """Takes each part's title and text. A part with no title carries on the chapter before it."""
    texts: list[str] = []
    chapters: list[Chapter] = []
    length, heading = 0, ""
    for name, part in parts:
        heading = heading or _as_title(name)
        if text := "\n".join(filter(None, (" ".join(line.split()) for line in visible(part).split("\n")))):
            if heading:
                chapters.append(Chapter(heading, length))
            texts.append(text)
            length, heading = length + len(text) + 1, ""
    if not any(map(LETTER.search, texts)):
        raise UserError(later("{file} has no words to read. It may hold only pictures."), file=file)
    # A dictionary has more than anyone could choose from.
    thinned = chapters[:: 1 + (len(chapters) - 1) // MOST_CHAPTERS or 1]
    return BookText(title=_as_title(title), text="\n".join(texts), chapters=tuple(thinned))


def _as_title(text: str) -> str:
    title = " ".join(visible(text).split())
    return title if len(title) <= _LONGEST_TITLE else title[:_LONGEST_TITLE].rstrip() + "…"
