"""A text file as a book: lines that a margin broke are joined, and headings become chapters."""

import re
from collections.abc import Iterator

from app.books.text import BookText, put_together
from app.writing.cleaning import visible
from app.writing.paragraphs import BLANK_LINES, paragraphs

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


def plain_book(file: str, title: str, text: str) -> BookText:
    return put_together(file, title, _parts(visible(text)))


def _parts(text: str) -> Iterator[tuple[str, str]]:
    heading = ""
    found: list[str] = []
    for block in BLANK_LINES.split(text):
        lines = [line.strip() for line in block.strip().split("\n")]
        # Headings in a row are the table of contents.
        is_contents = len(lines) > 1 and _is_heading(lines[0]) and _is_heading(lines[1])
        for paragraph in lines if is_contents else paragraphs(block):
            if not is_contents and _is_heading(paragraph := paragraph.strip()):
                yield heading, "\n".join(found)
                heading = paragraph.lstrip("# ")
                found = [heading]
            else:
                found.append(paragraph)
    yield heading, "\n".join(found)


def _is_heading(line: str) -> bool:
    return len(line) <= _LONGEST_HEADING and _HEADING.fullmatch(" ".join(line.split())) is not None
