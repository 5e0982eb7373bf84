"""A text file as a book: lines that a margin broke are joined, and headings become chapters."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from app.books.text import BookText, put_together
from app.writing.cleaning import visible
from app.writing.paragraphs import BLANK_LINES, LIST_ITEM, RAGGEDNESS, USUAL_MARGINS, paragraphs

_NUMBER = (
    r"\d{1,4}|[ivxlc]{1,8}|one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve|\w+teen"
    r"|(?:twen|thir|for|fif)ty|first|second|third|fourth|fifth|last|uno|due|tre"
    r"|(?:prim|second|terz|quart|quint|sest|settim|ottav|non|\w*[cs]im)[oa]"
)
_HEADING = re.compile(
    rf"#{{1,3}} +\S.*|(?:chapter|part|book|capitolo|parte|libro|canto) +(?:the +)?(?:{_NUMBER})\b"
    # "Part one of the plan" is prose.
    r"(?-i:(?! *,| +[a-z])).*"
    r"|(?:prologue|epilogue|preface|prologo|epilogo|prefazione|(?-i:[IVXLC]{1,8}))\.?",
    re.IGNORECASE,
)
_LONGEST_HEADING = 120
# Project Gutenberg's italics.
_STRESSED = re.compile(r"(?<!\w)_([^_\n]{1,300})_(?!\w)")
# Of the lines that have another straight below, so many end near the margin in a file that has one.
_WRAPPED_SHARE, _FEWEST_WRAPPED = 0.6, 20


def plain_book(file: str, title: str, text: str) -> BookText:
    parts = list(_parts(visible(text)))
    # A heading with nothing under it is a line of the contents, if it comes again.
    last = {_numbering(heading): at for at, (heading, _) in enumerate(parts)}
    named = (
        ("" if heading == part and last[_numbering(heading)] > at else heading, _STRESSED.sub(r"\1", part))
        for at, (heading, part) in enumerate(parts)
    )
    return put_together(file, title, named)


def _numbering(heading: str) -> tuple[str, ...]:
    return tuple(re.findall(r"\w+", heading.casefold())[:2])


def _margin(text: str) -> int | None:
    """A short paragraph does not show whether it was wrapped, but the whole file does."""
    lines = [line.rstrip() for line in text.split("\n")]
    broken = [(line, below) for line, below in pairwise(lines) if line and below]
    if len(broken) < _FEWEST_WRAPPED:
        return None
    margin = Counter(len(line) for line, _ in broken).most_common(1)[0][0]
    # Verse is even too, but begins its lines with capitals.
    full = sum(abs(len(line) - margin) < margin * (1 - RAGGEDNESS) and below[0].islower() for line, below in broken)
    return margin if margin in USUAL_MARGINS and full > _WRAPPED_SHARE * len(broken) else None


def _unwrapped(block: str, margin: int) -> list[str]:
    """Verse and tables are set in from the edge, and keep their lines."""
    lines = [line.rstrip() for line in block.split("\n") if line.strip()]
    joined = [lines[:1]]
    for line, below in pairwise(lines):
        is_full = len(line) + 1 + len(below.split()[0]) > margin * RAGGEDNESS
        if is_full and not LIST_ITEM.match(below) and (below.lstrip()[0].islower() or not below[0].isspace()):
            joined[-1].append(below)
        else:
            joined.append([below])
    return [" ".join(parts) for parts in joined if parts]


def _parts(text: str) -> Iterator[tuple[str, str]]:
    heading, margin = "", _margin(text)
    found: list[str] = []
    for block in BLANK_LINES.split(text):
        lines = [line.strip() for line in block.strip().split("\n")]
        # Headings in a row are the table of contents.
        is_contents = len(lines) > 1 and _is_heading(lines[0]) and _is_heading(lines[1])
        for paragraph in lines if is_contents else _unwrapped(block, margin) if margin else paragraphs(block):
            if not is_contents and _is_heading(paragraph := paragraph.strip()):
                yield heading, "\n".join(found)
                heading = paragraph.lstrip("# ")
                found = [heading]
            else:
                found.append(paragraph)
    yield heading, "\n".join(found)


def _is_heading(line: str) -> bool:
    return len(line) <= _LONGEST_HEADING and _HEADING.fullmatch(" ".join(line.split())) is not None
