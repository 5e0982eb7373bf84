"""EPUB 2 and 3: the documents in their reading order, cut into chapters by the table of contents."""

import posixpath
import re
import unicodedata
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple
from urllib.parse import unquote

from app.books import markup
from app.books.markup import Token
from app.books.text import BookText, put_together
from app.errors import UserError
from app.i18n import later
from app.writing import limits
from app.writing.archive import damaged, unpack
from app.writing.decoding import decode, is_readable

MOST_DOCUMENTS = 5000
MOST_TAGS = 500_000
_DECLARED = re.compile(rb"""(?:encoding|charset)\s*=\s*["']?([\w-]{1,30})""", re.IGNORECASE)
# Left by Adobe, Apple and Readium. Fonts are often scrambled in books that are free of DRM, so that alone is no sign.
_LICENCES = ("meta-inf/rights.xml", "meta-inf/sinf.xml", "meta-inf/license.lcpl")
_ENCRYPTION = "meta-inf/encryption.xml"
# Past the first number, sections are left out of the contents, as long as the second number of chapters remains.
_MANY_ENTRIES, _FEWEST_ENTRIES = 60, 8


class _Entry(NamedTuple):
    title: str
    address: str
    depth: int


class Epub:
    def __init__(self, file: str, archive: zipfile.ZipFile) -> None:
        self._file = file
        self._archive = archive
        self._members = {_key(member.filename): member for member in archive.infolist()}
        self._tags = 0

    @property
    def is_one(self) -> bool:
        return any(name.endswith((".opf", "container.xml")) for name in self._members)

    def read(self, title: str) -> BookText:
        root = self._package()
        package = self._tokens(root)
        items = {token.get("id"): token for token in package if token.opens("item")}
        if not (spine := [token.get("idref") for token in package if token.opens("itemref")]):
            raise damaged(self._file)
        listed = (items[name] for name in spine if name in items)
        order = list(dict.fromkeys(_target(root, item.get("href"))[0] for item in listed if _has_words(item)))
        self._check(order)
        contents = self._contents(root, list(items.values()))
        title = markup.text_of("title", package).strip() or title
        return put_together(self._file, title, self._parts(order, contents))

    def _package(self) -> str:
        """Found even in a folder that was zipped by hand, or with no container to name it."""
        container = next((name for name in self._members if name.endswith("meta-inf/container.xml")), "")
        folder = container.removesuffix("meta-inf/container.xml")
        named = [t.get("full-path") for t in self._tokens(container) if t.opens("rootfile")] if container else []
        for name in (*(_target(folder, path)[0] for path in named), *self._members):
            if name in self._members and name.endswith(".opf"):
                return name
        raise damaged(self._file)

    def _check(self, order: list[str]) -> None:
        """Before any of the text is unpacked."""
        encryption = self._tokens(_ENCRYPTION) if _ENCRYPTION in self._members else []
        if {_target("", token.get("uri"))[0] for token in encryption if token.opens("cipherreference")} & set(order):
            raise _locked(self._file)
        if not self._members.keys() >= set(order):
            raise damaged(self._file)
        size = sum(self._members[name].file_size for name in order)
        if len(order) > MOST_DOCUMENTS or size > limits.MOST_TEXT_MEGABYTES * limits.MEGABYTE:
            raise self._too_long()

    def _contents(self, root: str, items: list[Token]) -> dict[str, dict[str, str]]:
        """The title of each document and of each anchor in it. A book can be read without them."""
        nav = [item for item in items if "nav" in item.get("properties").split()]
        ncx = [item for item in items if "ncx" in item.get("media-type") or item.get("href").endswith(".ncx")]
        contents: dict[str, dict[str, str]] = defaultdict(dict)
        for item in (*nav[:1], *ncx[:1]):
            if not contents and (path := _target(root, item.get("href"))[0]) in self._members:
                entries = list((_nav_entries if item in nav else _ncx_entries)(self._tokens(path)))
                for title, address, _ in _outline(entries):
                    document, anchor = _target(path, address)
                    contents[document].setdefault(anchor, title)
        return contents

    def _parts(self, order: list[str], contents: dict[str, dict[str, str]]) -> Iterator[tuple[str, str]]:
        for name in order:
            document = self._text(name)
            titles = contents.get(name, {}) if contents else {"": markup.first_heading(self._file, document)}
            pieces = list(markup.sections(self._file, document, titles))
            if len(pieces) == 1:
                # An anchor that is not there leads to the top, as in a browser.
                titles = {"": next(iter(titles.values()), "")}
            yield from ((titles.get(anchor, ""), text) for anchor, text in pieces)

    def _tokens(self, name: str) -> list[Token]:
        return list(markup.tokens(self._file, self._text(name)))

    def _text(self, name: str) -> str:
        content = unpack(self._file, self._archive, self._members[name].filename, limits.MOST_TEXT_MEGABYTES)
        self._tags += content.count(b"<")
        if self._tags > MOST_TAGS:
            raise self._too_long()
        declared = _DECLARED.search(content[:1000])
        text = decode(content, declared[1].decode() if declared else None).text
        if not is_readable(text):
            raise _locked(self._file) if any(name in self._members for name in _LICENCES) else damaged(self._file)
        return text

    def _too_long(self) -> UserError:
        template = later("{file} is too long: the limits are {size} MB of text, {parts} parts and {tags} tags.")
        return UserError(
            template, file=self._file, size=limits.MOST_TEXT_MEGABYTES, parts=MOST_DOCUMENTS, tags=MOST_TAGS
        )


def _locked(file: str) -> UserError:
    return UserError(later("{file} is locked by its seller (DRM). Ask for a copy without DRM."), file=file)


def _key(name: str) -> str:
    """Books made on Windows or a Mac spell a name in one way and refer to it in another."""
    return unicodedata.normalize("NFC", name.replace("\\", "/")).casefold()


def _target(source: str, address: str) -> tuple[str, str]:
    """The member and the anchor that a link names. It is only ever looked up in the archive."""
    path, _, anchor = address.partition("#")
    member = posixpath.normpath(posixpath.join(posixpath.dirname(source), _key(unquote(path)))) if path else source
    return member.lstrip("/"), unquote(anchor)


def _has_words(item: Token) -> bool:
    return not item.get("media-type").startswith("image/")


def _outline(entries: list[_Entry]) -> list[_Entry]:
    for depth in sorted({entry.depth for entry in entries}, reverse=True):
        above = [entry for entry in entries if entry.depth < depth]
        if len(entries) <= _MANY_ENTRIES or len(above) < _FEWEST_ENTRIES:
            break
        entries = above
    return entries


def _nav_entries(found: list[Token]) -> Iterator[_Entry]:
    """Of the table of contents alone: the same file lists landmarks and page numbers."""
    navs = [at for at, token in enumerate(found) if token.opens("nav")]
    start = next((at for at in navs if "toc" in found[at].get("type").split()), navs[0] if navs else 0)
    address, depth = "", 0
    title: list[str] = []
    for token in found[start + 1 :]:
        if token.name == "nav":
            return
        if token.name in ("ol", "ul"):
            depth += -1 if token.closing else 1
        elif token.name == "a":
            if token.closing and address:
                yield _Entry("".join(title), address, depth)
            address, title = token.get("href"), []
        title.append(token.text)


def _ncx_entries(found: list[Token]) -> Iterator[_Entry]:
    title: list[str] = []
    depth = 0
    for token in found:
        if token.name == "navmap" and token.closing:
            return
        if token.name == "navpoint":
            depth += -1 if token.closing else 1
        elif token.opens("navlabel"):
            title = []
        elif token.opens("content"):
            yield _Entry("".join(title), token.get("src"), depth)
        title.append(token.text)
