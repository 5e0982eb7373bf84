"""HTML mail as the plain text that its program would have sent, with ">" before what is quoted.

html.parser is not used: it takes quadratic time on some broken markup, and raises on other.
"""

import html
import re

TOKEN = re.compile(r"<!--.*?(?:-->|\Z)|<(/?)([A-Za-z][\w:-]*+)([^<>]*+)>|<[!?][^<>]*+>|([^<]+|<)", re.DOTALL)
UNSEEN = {"style", "script", "title", "xml"}
LINES = {"br", "div", "tr", "li", "dt", "dd"}
PARAGRAPHS = {"p", "blockquote", "pre", "table", "ul", "ol", "hr", "h1", "h2", "h3", "h4", "h5", "h6"}
CELLS = {"td", "th"}
# Mail programs name the element at which the earlier mail or the signature begins.
END_OF_OWN_WORDS = re.compile(
    r"""\b(?:class|id|name)\s*=\s*["']?[^"'=]{0,200}?(?:gmail_quote|yahoo_quoted|protonmail_quote|divRplyFwdMsg"""
    r"|appendonsend|OutlookMessageHeader|OLK_SRC_BODY|mail-editor-reference|moz-forward|signature|_MailAutoSig"
    r"|_MailOriginal|origbody|zmail_extra)",
    re.IGNORECASE,
)
WHITE_SPACE = re.compile(r"\s+")
# Python refuses to read a number of thousands of digits.
OVERLONG_REFERENCE = re.compile(r"&#\d{10,}")


def html_to_text(markup: str) -> str:
    page = PlainText(quote_mark="> ")
    for token in TOKEN.finditer(OVERLONG_REFERENCE.sub("", markup)):
        closing, name, attributes, text = token.groups()
        if text:
            page.write(html.unescape(text))
        elif name:
            if attributes and END_OF_OWN_WORDS.search(attributes):
                break
            page.tag(name.lower(), closing=bool(closing))
    return "".join(page.pieces)


class PlainText:
    """Is told each tag and each run of text. It keeps no tree, so nesting costs nothing."""

    def __init__(self, quote_mark: str = "") -> None:
        self._quote_mark = quote_mark
        self.pieces: list[str] = []
        self._quote_depth = 0
        self._unseen: str | None = None
        self._preformatted = False
        self._at_line_start = True

    def write(self, text: str) -> None:
        if self._unseen:
            return
        for number, line in enumerate(text.split("\n") if self._preformatted else [text]):
            if number:
                self._break("\n")
            if self._at_line_start and not line.strip():
                continue
            if self._at_line_start and self._quote_depth:
                self.pieces.append(self._quote_mark)
            self.pieces.append(WHITE_SPACE.sub(" ", line))
            self._at_line_start = False

    def tag(self, name: str, *, closing: bool) -> None:
        if self._unseen:
            self._unseen = None if closing and name == self._unseen else self._unseen
        elif name in UNSEEN and not closing:
            self._unseen = name
        elif name in PARAGRAPHS:
            self._break("\n\n")
            if name == "blockquote":
                self._quote_depth = max(0, self._quote_depth + (-1 if closing else 1))
            elif name == "pre":
                self._preformatted = not closing
        elif name == "br" or (name in LINES and not self._at_line_start):
            self._break("\n")
        elif name in CELLS:
            self.write(" ")

    def _break(self, gap: str) -> None:
        self.pieces.append(gap)
        self._at_line_start = True
