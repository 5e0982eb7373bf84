"""One validated JSON file that survives a kill, a power cut and a bad edit."""

import json
from collections.abc import Callable
from concurrent.futures import Executor
from pathlib import Path
from typing import Generic, TypeVar

from pydantic import ValidationError

from app.i18n import later
from app.profile.files import Phrase, Problem, kept_as, set_aside, write_atomically
from app.profile.settings import Stored

Value = TypeVar("Value", bound=Stored)

MAX_BYTES = 1_000_000


class UnusableError(Exception):
    """`damaged` is false where the file may be perfectly good, and so must be left as it is."""

    def __init__(self, template: str, *, damaged: bool = True, **values: object) -> None:
        super().__init__(template)
        self.phrase = Phrase(template, values)
        self.damaged = damaged


class StoredFile(Generic[Value]):
    """Saves on `writer`, twice: to the file and to a last good copy that nobody edits."""

    def __init__(self, path: Path, default: Value, writer: Executor, report: Callable[[Problem], None]) -> None:
        self._path = path
        self._last_good = path.with_suffix(".last-good.json")
        self._default = default
        self._writer = writer
        self._report = report
        self._hands_off = False
        self._failing = False
        self.value = self._load()

    def change(self, **changes: object) -> None:
        """Raises ValidationError, and changes nothing, if the result would be invalid."""
        changed = type(self.value).model_validate(self.value.model_dump() | changes)
        if changed != self.value:
            self.value = changed
            self.save()

    def save(self) -> None:
        self._save(self._path, self._last_good)

    def save_again(self) -> None:
        """If the last save failed: there may be room by now."""
        if self._failing:
            self.save()

    def _load(self) -> Value:
        try:
            value = read_stored(self._path, self._default)
        except UnusableError as error:
            return self._recover(error)
        if value is None:
            return self._read_last_good() or self._default
        if value != self._read_last_good():
            self.value = value
            self._save(self._last_good)
        return value

    def _recover(self, error: UnusableError) -> Value:
        last_good = self._read_last_good()
        self.value = last_good or self._default
        carrying_on = later("The last good copy is in use.") if last_good else later("Starting afresh.")
        if error.damaged and (kept := set_aside(self._path)):
            fate = kept_as(kept)
            self._save(self._path)
        else:
            self._hands_off = True
            fate = Phrase(later("The file is left as it is, so changes will not be saved."))
        self._report((error.phrase, Phrase(carrying_on), fate))
        return self.value

    def _read_last_good(self) -> Value | None:
        try:
            return read_stored(self._last_good, self._default)
        except UnusableError:
            return None

    def _save(self, *paths: Path) -> None:
        if not self._hands_off:
            self._writer.submit(self._write, paths)

    def _write(self, paths: tuple[Path, ...]) -> None:
        """The value as it is by now, so that a slow disk does not fall ever further behind."""
        # ASCII only, so that an editor cannot spoil it by saving in another encoding.
        content = json.dumps(self.value.model_dump(mode="json"), indent=2).encode() + b"\n"
        try:
            for path in paths:
                write_atomically(path, content)
        except OSError as error:
            if not self._failing:
                template = later("{name} could not be saved: {reason}.")
                self._report((Phrase(template, {"name": self._path.name, "reason": error.strerror}),))
            self._failing = True
        else:
            self._failing = False


def read_stored(path: Path, default: Value) -> Value | None:
    """For a look at a file that changes nothing: None if it is missing, `UnusableError` if it cannot be used."""
    name = path.name
    try:
        with path.open("rb") as file:
            raw = file.read(MAX_BYTES + 1)
    except (FileNotFoundError, NotADirectoryError):
        return None
    except OSError as error:
        template = later("{name} cannot be read: {reason}.")
        raise UnusableError(template, damaged=False, name=name, reason=error.strerror) from error
    content = _parse(raw, name)
    version = content.get("version")
    if isinstance(version, int) and version > default.version:
        raise UnusableError(later("{name} comes from a newer Stillvoice."), damaged=False, name=name)
    try:
        return type(default).model_validate(content)
    except ValidationError as error:
        first = error.errors()[0]
        unknown, wrong = (
            later("{name} has an unknown entry, {entry}."),
            later("{name} has a wrong value for {entry}."),
        )
        entry = ".".join(map(str, first["loc"]))[:40]
        raise UnusableError(unknown if first["type"] == "extra_forbidden" else wrong, name=name, entry=entry) from error


def _parse(raw: bytes, name: str) -> dict[str, object]:
    if len(raw) > MAX_BYTES:
        raise UnusableError(later("{name} is larger than 1 MB."), name=name)
    if not raw.strip(b"\0 \t\r\n"):
        raise UnusableError(later("{name} is empty."), name=name)
    try:
        content = json.loads(raw)
    except json.JSONDecodeError as error:
        template = later("{name} is cut off or mistyped at line {line}.")
        raise UnusableError(template, name=name, line=error.lineno) from error
    except (ValueError, RecursionError):
        content = None
    if not isinstance(content, dict):
        raise UnusableError(later("{name} is not a file that Stillvoice wrote."), name=name)
    return content
