"""Cutting a book into pages of so many rows, quickly wherever the place is."""

import re
from bisect import bisect_right
from functools import lru_cache
from typing import NamedTuple

from app.books.text import BookText

# Pages are counted from the start of a stretch, so that turning one never takes in a whole long chapter.
_STRETCH = 10_000
_SENTENCE_END = re.compile(r"""[.?!…]["'”’»)]*\s*\Z|\n""")


class Shape(NamedTuple):
    rows: int
    columns: int


class Pages:
    def __init__(self, book: BookText) -> None:
        self.book = book
        text = book.text
        starts = sorted({0, *(chapter.start for chapter in book.chapters if 0 < chapter.start < len(text))})
        self._stretches: list[int] = []
        for start, end in zip(starts, [*starts[1:], len(text)], strict=True):
            self._stretches.append(start)
            while end - start > _STRETCH:
                window = start + _STRETCH // 2, start + _STRETCH
                start = text.rfind("\n", *window) + 1 or text.rfind(" ", *window) + 1 or window[1]
                self._stretches.append(start)
        self._stretches.append(len(text))

    def around(self, place: int, shape: Shape) -> range:
        """The page that holds this character."""
        place = min(max(place, 0), len(self.book.text) - 1)
        stretch = bisect_right(self._stretches, place)
        start, end = self._stretches[stretch - 1 : stretch + 1]
        breaks = _breaks(self.book.text[start:end], shape)
        page = bisect_right(breaks, place - start)
        return range(start + breaks[page - 1], start + breaks[page])

    def chapter_at(self, place: int) -> str:
        return next((chapter.title for chapter in reversed(self.book.chapters) if chapter.start <= place), "")


@lru_cache(maxsize=4)
def _breaks(text: str, shape: Shape) -> tuple[int, ...]:
    """A page ends with a sentence where one ends in its second half, so that the voice pauses in the right place."""
    word = re.compile(rf"\s*\S{{1,{shape.columns}}}\s*")
    breaks = [0]
    while breaks[-1] < len(text):
        breaks.append(_end_of_page(word, text, breaks[-1], shape))
    return tuple(breaks)


def _end_of_page(word: re.Pattern[str], text: str, start: int, shape: Shape) -> int:
    row, column, pause = 1, 0, 0
    for found in word.finditer(text, start):
        if column and column + len(found[0].rstrip()) > shape.columns:
            row, column = row + 1, 0
        if row > shape.rows:
            return pause or found.start()
        column += len(found[0])
        if 2 * row > shape.rows and _SENTENCE_END.search(found[0]):
            pause = found.end()
        if found[0].endswith("\n"):
            row, column = row + 1, 0
    return len(text)
