"""The one way in: a file of any supported kind becomes texts, by author."""

import codecs
import io
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

from app.errors import UserError
from app.i18n import later
from app.writing import limits
from app.writing.archive import ZIP_MARKS, open_archive, unpack
from app.writing.cleaning import clean
from app.writing.decoding import Decoded, decode, is_readable
from app.writing.mail import check_count, read_mails
from app.writing.mbox import is_mail, is_mailbox, mailbox_messages
from app.writing.opening import opened
from app.writing.paragraphs import BLANK_LINES, paragraphs
from app.writing.unsupported import refusal_of_archive, refuse_known_kinds, unknown_kind
from app.writing.whatsapp import chat_entries, chat_layout, chat_messages, without_pasted_chat
from app.writing.word import MAIN_PART, document_paragraphs

# Apple Mail calls the file inside an exported mailbox just "mbox".
FILE_PATTERNS = ("*.txt", "*.text", "*.md", "*.docx", "*.mbox", "*.mbx", "mbox", "*.eml", "*.zip")
OPENING_BYTES = 200_000
IPHONE_CHAT = "_chat.txt"


@dataclass(frozen=True)
class Writing:
    by_author: dict[str, list[str]]
    """Texts in order, the most prolific author first. The one key is "" for a file that names no authors."""
    guessed_encoding: str | None = None
    """The legacy code page that had to be guessed, if one had."""


def read_writing(path: Path) -> Writing:
    """Tells the kind of file from its content. Gives at least one text, or raises UserError."""
    file = path.name or str(path)
    with opened(path) as (stream, size):
        writing = _read(file, path, stream, size)
    if not writing.by_author:
        raise UserError(later("{file} has no writing to learn from. Choose another file."), file=file)
    return writing


def _read(file: str, path: Path, stream: BinaryIO, size: int) -> Writing:
    limits.check_size(file, size, limits.MOST_FILE_MEGABYTES)
    opening = stream.read(OPENING_BYTES)
    if opening.startswith(ZIP_MARKS):
        with open_archive(path) as archive:
            return _read_archive(file, archive)
    refuse_known_kinds(file, opening)
    trimmed = opening.removeprefix(codecs.BOM_UTF8).lstrip()
    if trimmed.count(b"\n") > 1 and (is_mailbox(trimmed) or is_mail(trimmed)):
        stream.seek(len(opening) - len(trimmed))
        return _read_mail(file, trimmed, stream)
    if not is_readable(decode(opening).text):
        raise unknown_kind(file)
    limits.check_size(file, size, limits.MOST_TEXT_MEGABYTES)
    stream.seek(0)
    content = stream.read(size)
    return _read_text(file, content)


def _read_text(file: str, content: bytes) -> Writing:
    decoded = decode(content)
    limits.check_lines(file, decoded.text)
    opening = decoded.text[:OPENING_BYTES].lstrip().encode()
    refuse_known_kinds(file, opening)
    # Mail that an editor saved again, as UTF-16 or with the line endings of an old Mac.
    if is_mailbox(opening) or is_mail(opening):
        mail = _read_mail(file, opening, io.BytesIO(decoded.text.lstrip().encode()))
        return Writing(mail.by_author, decoded.guessed_encoding or mail.guessed_encoding)
    if layout := chat_layout(decoded.text):
        return _read_chat(file, decoded, layout)
    limits.check_words(file, limits.count_words(decoded.text))
    texts = paragraphs("\n\n".join(map(without_pasted_chat, BLANK_LINES.split(decoded.text))))
    return _gather((("", text) for text in texts), decoded.guessed_encoding)


def _read_chat(file: str, decoded: Decoded, layout: re.Pattern[str]) -> Writing:
    entries = chat_entries(decoded.text, layout)
    limits.check_words(file, sum(limits.count_words(entry.partition(": ")[2]) for entry in entries))
    return _gather(chat_messages(entries), decoded.guessed_encoding)


def _read_mail(file: str, opening: bytes, stream: BinaryIO) -> Writing:
    if is_mailbox(opening):
        start = stream.tell()
        check_count(file, mailbox_messages(stream))
        stream.seek(start)
        mails = read_mails(file, mailbox_messages(stream))
    else:
        mails = read_mails(file, [stream.read(limits.MAIL_BYTES_READ)])
    guessed = next((mail.guessed_encoding for mail in mails if mail.guessed_encoding and mail.paragraphs), None)
    return _gather(((mail.sender, text) for mail in mails for text in mail.paragraphs), guessed)


def _read_archive(file: str, archive: zipfile.ZipFile) -> Writing:
    names = archive.namelist()
    if main_part := next(filter(MAIN_PART.fullmatch, names), None):
        xml = unpack(file, archive, main_part, limits.MOST_DOCUMENT_MEGABYTES)
        return _read_document(file, document_paragraphs(file, xml))
    # A chat exported with its media may hold text files that someone sent.
    texts = [name for name in names if name.lower().endswith(".txt") and not name.startswith("__MACOSX/")]
    chats = (
        [name for name in texts if name.rpartition("/")[2] == IPHONE_CHAT]
        or [name for name in texts if "whatsapp" in name.lower()]
        or texts
    )
    if len(chats) == 1:
        decoded = decode(unpack(file, archive, chats[0], limits.MOST_TEXT_MEGABYTES))
        limits.check_lines(file, decoded.text)
        if layout := chat_layout(decoded.text):
            return _read_chat(file, decoded, layout)
    raise refusal_of_archive(file, archive)


def _read_document(file: str, texts: list[str]) -> Writing:
    whole = "\n".join(texts)
    limits.check_lines(file, whole)
    if layout := chat_layout(whole):  # a chat that was pasted into Word to be kept
        return _read_chat(file, Decoded(whole), layout)
    return _gather((("", without_pasted_chat(text)) for text in texts), None)


def _gather(texts: Iterable[tuple[str, str]], guessed_encoding: str | None) -> Writing:
    by_author: defaultdict[str, list[str]] = defaultdict(list)
    for author, text in texts:
        if cleaned := clean(text):
            by_author[author].append(cleaned)
    ranked = sorted(by_author.items(), key=lambda entry: -sum(map(limits.count_words, entry[1])))
    return Writing(dict(ranked), guessed_encoding)
