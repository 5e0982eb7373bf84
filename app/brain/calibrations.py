"""The calibrations on disk: one folder each, named by its date. The latest accepted one is in use; none is deleted."""

from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Protocol, TypeVar

from bci.formats.durable import move
from bci.journal import recover
from bci.recordings import Recording, read_recording

# A calibration's folder ends in one of these until it is accepted.
_UNFINISHED, _REJECTED = ".unfinished", ".rejected"
_BASELINE = "baseline_eeg.edf"


class Calibrated(Protocol):
    """What a session runs on."""

    @property
    def baseline(self) -> Recording | None: ...


Trained = TypeVar("Trained", bound=Calibrated)


@dataclass(frozen=True)
class CalibrationFolder:
    path: Path

    @property
    def baseline_path(self) -> Path:
        return self.path / _BASELINE

    def run_path(self, number: int) -> Path:
        return self.path / f"person_calibration-{number}_eeg.edf"

    def read(self) -> tuple[Recording | None, list[Recording]]:
        """The baseline and the runs, with whatever a kill left half done."""
        recover(self.path)
        runs: list[Recording] = []
        while (path := self.run_path(len(runs) + 1)).exists():
            runs.append(read_recording(path))
        return read_recording(self.baseline_path) if self.baseline_path.exists() else None, runs

    def accept(self) -> "CalibrationFolder":
        return CalibrationFolder(move(self.path, self.path.with_suffix("")))

    def reject(self) -> None:
        if self.path.exists():
            move(self.path, self.path.with_suffix(_REJECTED))


def accepted(root: Path) -> list[CalibrationFolder]:
    """The latest first."""
    return [CalibrationFolder(path) for path in sorted(root.glob("[0-9]*"), reverse=True) if not path.suffix]


def unfinished(root: Path) -> CalibrationFolder | None:
    found = sorted(root.glob("[0-9]*" + _UNFINISHED))
    return CalibrationFolder(found[-1]) if found else None


def begin(root: Path) -> CalibrationFolder:
    while (abandoned := unfinished(root)) is not None:
        abandoned.reject()
    # The number comes first, so that a clock set back cannot put a new calibration behind an old one.
    number = 1 + max((int(path.name[:4]) for path in root.glob("[0-9]" * 4 + "_*")), default=0)
    return CalibrationFolder(root / f"{number:04}_{datetime.now():%Y-%m-%d}{_UNFINISHED}")
