"""The XML and HTML inside an EPUB, read as a flat run of tags. No entity is defined, and nothing is fetched."""

import html
import re
from collections.abc import Container, Iterator
from typing import NamedTuple

from app.errors import UserError
from app.i18n import later
from app.writing.limits import MOST_XML_DEPTH
from app.writing.mail_html import OVERLONG_REFERENCE, TOKEN, PlainText

_ATTRIBUTE = re.compile(r"""(?<![\w:-])([\w:-]++)\s*+=\s*+(?:"([^"]*+)"|'([^']*+)')""")
_CDATA = re.compile(r"<!\[CDATA\[(.*?)(?:\]\]>|\Z)", re.DOTALL)
_BODY = re.compile(r"<(?:\w+:)?body\b", re.IGNORECASE)
_BLOCKS = {"section", "article", "aside", "header", "footer", "figure", "figcaption", "nav", "caption"}
# Unlike a paragraph or a list item, these are closed even in careless HTML.
_NESTING = {"div", "section", "blockquote", "ol", "ul", "table", "navpoint"}
_HEADINGS = {"h1", "h2", "h3"}
# The printed edition's page numbers, and the marks to and from a note, would land in the middle of a sentence.
_INTERRUPTS = re.compile(r"pagebreak|pagenum|noteref|fnanchor|footnote-ref|footnote-back|backlink")


class Token(NamedTuple):
    """Either a tag, named without its prefix and in lower case, or a run of text."""

    name: str = ""
    closing: bool = False
    attributes: str = ""
    text: str = ""

    def opens(self, *names: str) -> bool:
        return self.name in names and not self.closing

    def get(self, attribute: str) -> str:
        for name, double, single in _ATTRIBUTE.findall(self.attributes):
            if name.rpartition(":")[2].lower() == attribute:
                return html.unescape(double or single).strip()
        return ""


def tokens(file: str, markup: str) -> Iterator[Token]:
    """An empty element is given as an opening and a closing."""
    depth = 0
    markup = _CDATA.sub(lambda section: html.escape(section[1]), OVERLONG_REFERENCE.sub("", markup))
    for match in TOKEN.finditer(markup):
        closing, name, attributes, text = match.groups()
        if text:
            yield Token(text=html.unescape(text))
        elif name:
            name, is_empty = name.rpartition(":")[2].lower(), attributes.endswith("/")
            if name in _NESTING and not is_empty and (depth := depth + (-1 if closing else 1)) > MOST_XML_DEPTH:
                template = later("{file} is nested more than {limit} deep. Convert it to plain text.")
                raise UserError(template, file=file, limit=MOST_XML_DEPTH)
            yield Token(name, bool(closing), attributes)
            if is_empty:
                yield Token(name, True)


def text_of(name: str, found: list[Token]) -> str:
    """The words of the first element of this name."""
    start = next((at for at, token in enumerate(found) if token.opens(name)), len(found))
    end = next((at for at in range(start + 1, len(found)) if found[at].name == name), start)
    return "".join(" " if token.name == "br" else token.text for token in found[start:end])


def sections(file: str, markup: str, anchors: Container[str]) -> Iterator[tuple[str, str]]:
    """The document's text, cut at the elements with these ids. Each piece comes with its id; the first has none."""
    page, anchor, skipped = PlainText(), "", ""
    for token in tokens(file, _body(markup)):
        if skipped:
            skipped = "" if token.name == skipped else skipped
        elif not token.name:
            page.write(token.text)
        else:
            if token.attributes and (found := token.get("id") or token.get("name")) and found in anchors:
                yield anchor, "".join(page.pieces)
                page.pieces, anchor = [], found
            if token.opens("span", "a") and _INTERRUPTS.search(token.attributes):
                skipped = token.name
            page.tag("p" if token.name in _BLOCKS else token.name, closing=token.closing)
    yield anchor, "".join(page.pieces)


def first_heading(file: str, markup: str) -> str:
    found = list(tokens(file, _body(markup)[:5000]))
    return text_of(next((token.name for token in found if token.opens(*_HEADINGS)), "h1"), found)


def _body(markup: str) -> str:
    return markup[body.start() :] if (body := _BODY.search(markup)) else markup
