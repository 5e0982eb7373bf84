"""Zip files, which Word documents, exported chats and EPUB books all are, opened within limits."""

import io
import struct
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from app.errors import UserError
from app.i18n import later
from app.writing import limits

ZIP_MARKS = (b"PK\x03\x04", b"PK\x05\x06")
ENCRYPTED_FLAG = 0x1
DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    struct.error,
    EOFError,
    ValueError,
    NotImplementedError,
    OverflowError,
    OSError,
)


class _ModestReader(io.BufferedReader):
    """zipfile takes in the whole list of files with one read: the only moment at which its size can be refused."""

    def read(self, size: int | None = -1, /) -> bytes:
        if size is not None and size > limits.MOST_ARCHIVE_INDEX_MEGABYTES * limits.MEGABYTE:
            raise UserError(
                later("{file} holds too many files. Unpack it and choose the text, or export the chat without media."),
                file=Path(self.name).name,
            )
        return super().read(size)


@contextmanager
def open_archive(path: Path) -> Iterator[zipfile.ZipFile]:
    with _ModestReader(io.FileIO(path)) as stream:
        try:
            with zipfile.ZipFile(stream) as archive:
                yield archive
        except DAMAGE as error:
            raise damaged(path.name) from error


def unpack(file: str, archive: zipfile.ZipFile, name: str, most_megabytes: int) -> bytes:
    member = archive.getinfo(name)
    if member.flag_bits & ENCRYPTED_FLAG:
        raise protected(file)
    # zipfile stops at the declared size, but puts no bound on what one step of the other methods unpacks.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise UserError(later("{file} is packed in an unusual way. Unpack it and choose the file inside."), file=file)
    if member.file_size > most_megabytes * limits.MEGABYTE:
        raise UserError(
            later("{file} is too large when unpacked: the limit is {limit} MB. Split it, or export less at a time."),
            file=file,
            limit=most_megabytes,
        )
    with archive.open(member) as stream:
        return b"".join(iter(lambda: stream.read(limits.MEGABYTE), b""))


def damaged(file: str) -> UserError:
    return UserError(later("{file} is damaged or incomplete. Save, export or copy it again."), file=file)


def protected(file: str) -> UserError:
    return UserError(later("{file} is protected by a password. Save a copy without the password."), file=file)
