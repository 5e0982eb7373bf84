"""A recording in progress, appended to one file as it arrives, so that a kill costs at most the trial under way.

`NAME_eeg.journal` is a series of entries, each a kind, a length, a checksum and its content: first the description,
then samples and events in the order they came. Reading stops at the first entry that is not whole.
"""

import contextlib
import json
import logging
import os
import struct
import sys
import threading
import zlib
from collections.abc import Iterator
from dataclasses import asdict, replace
from pathlib import Path
from typing import BinaryIO

import numpy as np

from bci.errors import EegError
from bci.recordings import Event, Recording, check_new_recording, write_recording
from bci.signals import Samples

FORMAT_VERSION = 1
EXTENSION = ".journal"
ENTRY = struct.Struct("<cII")
DESCRIPTION, SAMPLES, EVENT = b"D", b"S", b"E"
DESCRIBED = ("rate", "channels", "paradigm", "labels", "rows", "columns", "line_frequency", "simulated", "frequencies")
SYNC_SECONDS = 2.0
RESPONSE_SECONDS = 0.8  # the EEG that a trial needs after its last flash
PAUSE_IN_FLASH_INTERVALS = 2

log = logging.getLogger(__name__)


class RecordingJournal:
    """Each call reaches the operating system before it returns; a thread of its own waits for the disk."""

    def __init__(self, path: Path, template: Recording) -> None:
        check_new_recording(path)
        self._path, self._journal = path, path.with_suffix(EXTENSION)
        self._channel_count = len(template.channels)
        with _writing(path):
            path.parent.mkdir(parents=True, exist_ok=True)
            self._file = self._journal.open("x+b", buffering=0)
            _lock(self._file)
        self._closing = threading.Event()
        self._syncer = threading.Thread(target=self._keep_syncing, name="journal", daemon=True)
        self._syncer.start()
        description = {"version": FORMAT_VERSION} | {field: getattr(template, field) for field in DESCRIBED}
        try:
            self._append(DESCRIPTION, json.dumps(description, default=_plain).encode())
        except EegError:
            self.discard()
            raise

    def add_samples(self, samples: Samples) -> None:
        """Channels x time in microvolts, with NaN for what was lost."""
        if len(samples) != self._channel_count:
            raise ValueError(f"{len(samples)} channels for a recording of {self._channel_count}")
        if samples.size:
            self._append(SAMPLES, samples.T.astype("<f4").tobytes())

    def add_event(self, event: Event) -> None:
        self._append(EVENT, json.dumps(asdict(event), default=_plain).encode())

    def finish(self) -> Recording:
        """Write the three files. If that fails the journal stays, for `recover`."""
        try:
            with _writing(self._path):
                self._file.seek(0)
                recording = _decode(self._path.name, self._file.readall())
            if recording is None:
                raise EegError("{file} holds no EEG", file=self._path)
            write_recording(recording, self._path)
        finally:
            self._close()
        self.discard()
        return recording

    def discard(self) -> None:
        self._close()
        with _writing(self._path):
            self._journal.unlink(missing_ok=True)

    def _append(self, kind: bytes, content: bytes) -> None:
        unwritten = ENTRY.pack(kind, len(content), zlib.crc32(kind + content)) + content
        with _writing(self._path):
            start = self._file.tell()
            try:
                while unwritten:
                    unwritten = unwritten[self._file.write(unwritten) :]
            except OSError:  # half an entry, left by a full disk, would hide all that follows
                self._file.truncate(self._file.seek(start))
                raise

    def _keep_syncing(self) -> None:
        while not self._closing.wait(SYNC_SECONDS):
            with contextlib.suppress(OSError):  # the next entry reports a disk that has failed
                os.fsync(self._file.fileno())

    def _close(self) -> None:
        self._closing.set()
        self._syncer.join()
        self._file.close()


def recover(folder: Path) -> list[Path]:
    """Turn the journals that a kill left in this folder, or below it, into recordings of their whole trials.

    One that is still being written, or cannot be recovered now, is left alone: it must not keep the aid from opening.
    """
    recovered = []
    for journal in sorted(folder.rglob("*_eeg" + EXTENSION)):
        path = journal.with_suffix(".edf")
        try:
            with journal.open("r+b") as file:
                _lock(file)
                # With the EDF file in place, the kill came at the very end of `finish`.
                recording = None if path.exists() else _decode(path.name, file.read())
                if recording and (whole := _whole_trials(recording)):
                    write_recording(whole, path)
                    recovered.append(path)
            journal.unlink()
        except (OSError, EegError, ValueError, LookupError, TypeError) as error:
            log.warning("%s was not recovered: %s", journal.name, error)
    return recovered


def _entries(content: bytes) -> Iterator[tuple[bytes, bytes]]:
    at = 0
    while at + ENTRY.size <= len(content):
        kind, length, checksum = ENTRY.unpack_from(content, at)
        at += ENTRY.size + length
        body = content[at - length : at]
        if len(body) < length or zlib.crc32(kind + body) != checksum:
            return
        yield kind, body


def _decode(name: str, content: bytes) -> Recording | None:
    """None where there is no EEG."""
    entries = _entries(content)
    if not (first := next(entries, None)):
        return None
    about = json.loads(first[1])
    if (version := about.pop("version")) > FORMAT_VERSION:
        raise EegError("{file} was written by a newer Stillvoice (format {version})", file=name, version=version)
    values, events = bytearray(), []
    for kind, body in entries:
        if kind == SAMPLES:
            values += body
        else:
            fields = json.loads(body)
            events.append(Event(**fields | {"items": tuple(fields["items"])}))
    about |= {field: tuple(about.get(field, ())) for field in ("channels", "labels", "frequencies")}
    samples = np.frombuffer(values, "<f4").reshape(-1, len(about["channels"])).T
    events.sort(key=lambda event: event.onset)
    return Recording(name=name, samples=samples, events=tuple(events), **about) if values else None


def _whole_trials(recording: Recording) -> Recording | None:
    """Nothing marks the end of a trial, so it counts as whole once the EEG has run on without another flash."""
    if not recording.events:
        return recording if recording.paradigm == "rest" else None
    trials = recording.trials()
    intervals = np.diff([event.onset for event in trials[-1]])
    pause = max(RESPONSE_SECONDS, PAUSE_IN_FLASH_INTERVALS * intervals.max(initial=0))
    if trials[-1][-1].onset + trials[-1][-1].duration + pause > recording.seconds:
        trials.pop()
    events = [event for trial in trials if trial[-1].onset + RESPONSE_SECONDS <= recording.seconds for event in trial]
    return replace(recording, events=tuple(events)) if events or recording.paradigm == "rest" else None


def _plain(number: np.generic) -> object:
    return number.item()


def _lock(file: BinaryIO) -> None:
    """Raises OSError if the journal is in use. The lock goes with the process that holds it."""
    if sys.platform == "win32":
        import msvcrt

        msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
    else:
        import fcntl

        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)


@contextlib.contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise EegError("{file} cannot be written ({reason})", file=path, reason=error.strerror) from error
