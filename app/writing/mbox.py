"""A mailbox cut into its messages, a piece at a time, because one can be larger than the memory."""

import re
from collections.abc import Iterator
from typing import BinaryIO

from app.writing import limits

# Not every program escapes a sentence that begins with "From", so a header must follow.
ENVELOPE = rb"From (?:[^\n]{0,300}\d:\d\d[^\n]{0,60}|\S{0,200}[ \r]{0,3})\n(?=[A-Za-z][\w-]{0,70}:)"
FIRST_ENVELOPE = re.compile(ENVELOPE)
NEXT_ENVELOPE = re.compile(rb"\n" + ENVELOPE)
LONGEST_ENVELOPE = 500
HEADER = re.compile(rb"([A-Za-z][\w.-]{0,70}):|[ \t]")
SURE_HEADERS = {b"from", b"message-id", b"mime-version", b"received"}
MAIL_HEADERS = SURE_HEADERS | {b"to", b"date", b"sent", b"subject", b"content-type"}
HEADER_END = re.compile(rb"(?:\A|\n)\r?\n")


def is_mailbox(opening: bytes) -> bool:
    return bool(FIRST_ENVELOPE.match(opening))


def is_mail(opening: bytes) -> bool:
    """Headers from the first line on, at least two of them those of a mail."""
    lines = HEADER_END.split(opening, 1)[0].splitlines()
    headers = [HEADER.match(line) for line in lines]
    names = {header[1].lower() for header in headers if header and header[1]}
    is_mostly_headers = bool(headers and headers[0]) and headers.count(None) * 2 < len(headers)
    return is_mostly_headers and bool(names & SURE_HEADERS) and len(names & MAIL_HEADERS) > 1


def mailbox_messages(stream: BinaryIO) -> Iterator[bytes]:
    """The beginning of each message: its text comes before its attachments."""
    message = bytearray()
    pending = b"\n"
    while True:
        piece = stream.read(limits.MEGABYTE)
        pending += piece
        start = 0
        for envelope in NEXT_ENVELOPE.finditer(pending):
            _extend(message, pending[start : envelope.start()])
            yield bytes(message)
            message.clear()
            start = envelope.end()
        # An envelope may lie across two pieces.
        settled = max(start, len(pending) - LONGEST_ENVELOPE) if piece else len(pending)
        _extend(message, pending[start:settled])
        pending = pending[settled:]
        if not piece:
            yield bytes(message)
            return


def _extend(message: bytearray, more: bytes) -> None:
    message += more[: limits.MAIL_BYTES_READ - len(message)]
