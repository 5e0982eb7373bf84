"""Opening a file that the caregiver chose, with a plain reason when that fails."""

import stat
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from app.errors import UserError
from app.i18n import later


@contextmanager
def opened(path: Path) -> Iterator[tuple[BinaryIO, int]]:
    """Gives the stream and its size, which is not zero."""
    file = path.name or str(path)
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise UserError(later("{file} is a folder or a device. Choose a file inside a folder."), file=file)
        if not status.st_size:
            raise UserError(later("{file} is empty. Save or export it again, or choose another file."), file=file)
        with path.open("rb") as stream:
            yield stream, status.st_size
    except FileNotFoundError:
        raise UserError(later("{file} is missing. Choose the file again."), file=file) from None
    except OSError as error:
        raise UserError(
            later("{file} cannot be opened. Close any program that uses it, or copy it to your own folder."), file=file
        ) from error
