"""The trials that self-calibration trains on: which are kept, which make room, and how they are stored."""

import logging
import re
import zlib
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from bci.erp.epochs import Montage
from bci.erp.examples import check_paradigm
from bci.errors import EegError
from bci.recordings import SUFFIX, Event, Recording, read_recording, write_recording

# Sizes count the flashes of targets, which are the scarce kind.
ANCHOR = 60
FEWEST_KEPT, MOST_LEARNED = 240, 600
MOST_TRIALS, MOST_RESTS = 120, 6
MOST_FLASHES, MOST_REST_FLASHES = 5000, 720
MOST_BYTES, MOST_REST_BYTES = 40_000_000, 12_000_000
STORED_NAME = re.compile(r"(learned-[0-9a-f]{8})-(\d{1,12})_(?:eeg\.edf|eeg\.json|events\.tsv)(?:\.part)?")

log = logging.getLogger(__name__)


class Memory:
    """Learned trials are numbered from 1 in order of time. A disk that fails costs only tomorrow's head start."""

    def __init__(self, calibration: Sequence[Recording], folder: Path | None) -> None:
        self._calibration = list(calibration)
        self._supervised = [(source, events) for source in calibration for events in source.trials()]
        sizes = [_target_flashes(events) for _, events in self._supervised]
        self._capacity = max(sum(sizes), FEWEST_KEPT)
        self._anchor = _anchor(sizes)
        self._folder = folder
        self._prefix = f"learned-{_fingerprint(calibration):08x}"
        self._trials: dict[int, Recording] = {}
        self.latest = 0
        self._load()

    def numbers(self) -> list[int]:
        return list(self._trials)

    def fits(self, trial: Recording) -> bool:
        """Whether it is one trial, from the calibration's kind of headset. Simulated and real EEG never mix."""
        first = self._calibration[0]
        try:
            check_paradigm(trial, first.paradigm)
            Montage(first.channels, first.rate).rows_in(trial.name, trial.channels, trial.rate)
        except EegError:
            return False
        return trial.simulated == first.simulated and len({(event.trial, event.target) for event in trial.events}) == 1

    def add(self, trial: Recording) -> None:
        self.latest += 1
        self._trials[self.latest] = trial
        self._make_room()
        if self._folder:
            try:
                write_recording(trial, self._folder / f"{self._prefix}-{self.latest:08}{SUFFIX}")
            except EegError as error:
                log.warning("A learned trial was not stored: %s", error)
        self._delete_forgotten()

    def forget_after(self, number: int) -> None:
        self._trials = {kept: trial for kept, trial in self._trials.items() if kept <= number}
        self._delete_forgotten()

    def recordings(self) -> list[Recording]:
        """The training set. Learned trials push out supervised ones, oldest first, but never the anchor or rest."""
        room = self._capacity - sum(_target_flashes(trial.events) for trial in self._trials.values())
        room -= sum(_target_flashes(self._supervised[index][1]) for index in self._anchor)
        kept: dict[Recording, list[Event]] = {}
        for index, (source, events) in reversed(list(enumerate(self._supervised))):
            size = 0 if index in self._anchor else _target_flashes(events)
            room -= size
            if (room >= 0 or not size) and any(event.target is not None for event in events):
                kept[source] = events + kept.get(source, [])
        supervised = [replace(source, events=tuple(kept[source])) for source in self._calibration if source in kept]
        return supervised + list(self._trials.values())

    def _make_room(self) -> None:
        """Rest and selections have separate room, so that neither can push the other out."""
        anchored = sum(_target_flashes(self._supervised[index][1]) for index in self._anchor)
        learned = min(max(self._capacity - anchored, FEWEST_KEPT - ANCHOR), MOST_LEARNED)
        for resting, limits in (
            (False, (MOST_TRIALS, learned, MOST_FLASHES, MOST_BYTES)),
            (True, (MOST_RESTS, 0, MOST_REST_FLASHES, MOST_REST_BYTES)),
        ):
            room = list(limits)
            for number, trial in reversed(list(self._trials.items())):
                if (trial.events[0].target == "idle") == resting:
                    sizes = (1, _target_flashes(trial.events), len(trial.events), trial.samples.nbytes)
                    room = [left - size for left, size in zip(room, sizes, strict=True)]
                    if min(room) < 0:
                        del self._trials[number]

    def _stored(self) -> list[tuple[Path, int | None]]:
        """Each file of a learned trial, with its number; None if it was learned on top of another calibration."""
        try:
            paths = sorted(self._folder.iterdir()) if self._folder else []
        except OSError:
            return []
        names = [(path, STORED_NAME.fullmatch(path.name)) for path in paths]
        return [(path, int(name[2]) if name[1] == self._prefix else None) for path, name in names if name]

    def _load(self) -> None:
        for path, number in self._stored():
            self.latest = max(self.latest, number or 0)
            if number and path.name.endswith(SUFFIX):
                try:
                    trial = read_recording(path)
                except EegError as error:
                    log.warning("A learned trial was skipped: %s", error)
                    continue
                if self.fits(trial) and trial.events[0].target is not None:
                    self._trials[number] = trial
                    self._make_room()

    def _delete_forgotten(self) -> None:
        """This also clears what a kill left half written."""
        for path, number in self._stored():
            if number not in self._trials:
                with suppress(OSError):
                    path.unlink()


def _target_flashes(events: Sequence[Event]) -> int:
    return sum(event.target in event.items for event in events)


def _anchor(sizes: list[int]) -> set[int]:
    """Cued trials spread over the calibration. The very first is one, since its recording sets the channels."""
    cued = [index for index, size in enumerate(sizes) if size]
    count = min(len(cued), max(1, round(len(cued) * ANCHOR / max(sum(sizes), 1))))
    return {cued[step * len(cued) // count] for step in range(count)}


def _fingerprint(calibration: Sequence[Recording]) -> int:
    """From the flashes alone, since the samples change a little on their way through a file."""
    runs = [[(*map(int, event.items), str(event.target)) for event in source.events] for source in calibration]
    return zlib.crc32(repr(sorted(map(repr, runs))).encode())
