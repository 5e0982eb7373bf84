"""A recording: EEG, the flashes shown meanwhile and the items on offer, kept as three files that share a name."""

import re
from dataclasses import dataclass
from pathlib import Path

from bci.errors import EegError
from bci.formats.description import Description, encode_description, read_description
from bci.formats.edf import MOST_MEGABYTES, encode_edf, read_edf
from bci.formats.events import Event, encode_events, read_events
from bci.formats.files import check_file, write_bytes
from bci.signals import Samples

__all__ = [
    "SUFFIX",
    "Event",
    "Recording",
    "calibration_for",
    "check_new_recording",
    "companions",
    "read_recording",
    "write_recording",
]

SUFFIX = "_eeg.edf"


@dataclass(frozen=True, eq=False)
class Recording:
    """`samples` is channels x time in microvolts; `name` stands for the recording in messages."""

    name: str
    samples: Samples
    rate: float
    channels: tuple[str, ...]
    paradigm: str
    labels: tuple[str, ...]
    rows: int
    columns: int
    line_frequency: float
    events: tuple[Event, ...]
    simulated: bool = False
    # Of an SSVEP recording: in hertz, one for each label.
    frequencies: tuple[float, ...] = ()

    @property
    def seconds(self) -> float:
        return int(self.samples.shape[1]) / self.rate

    def trials(self) -> list[list[Event]]:
        """The events of each trial, in order of time."""
        trials: dict[int, list[Event]] = {}
        latest = None
        for event in sorted(self.events, key=lambda event: event.onset):
            if event.trial != latest and event.trial in trials:
                raise EegError(
                    "{file}: the flashes of trials {first} and {second} are mixed up",
                    file=self.name,
                    first=event.trial,
                    second=latest,
                )
            trials.setdefault(event.trial, []).append(event)
            latest = event.trial
        return list(trials.values())


def read_recording(path: Path) -> Recording:
    """Read the recording named by its EDF file. Events may outlast the EEG, as when a session is stopped early."""
    description_path, events_path = companions(path)
    # The EEG comes last, so that a small file's fault is named before a large one is loaded.
    check_file(path, MOST_MEGABYTES)
    about = read_description(description_path)
    events = read_events(events_path, len(about.labels))
    samples, rate, channels = read_edf(path)
    recording = Recording(
        name=path.name,
        samples=samples,
        rate=rate,
        channels=channels,
        paradigm=about.paradigm,
        labels=about.labels,
        rows=about.rows,
        columns=about.columns,
        line_frequency=about.line_frequency,
        events=events,
        simulated=about.simulated,
        frequencies=about.frequencies,
    )
    if recording.events and recording.events[0].onset >= recording.seconds:
        raise EegError(
            "{file} does not match its EEG: the first event is at {onset} s, but the EEG lasts {seconds} s",
            file=events_path,
            onset=round(recording.events[0].onset, 1),
            seconds=round(recording.seconds, 1),
        )
    return recording


def check_new_recording(path: Path) -> None:
    """Refuse a name that a new recording cannot have."""
    companions(path)
    if path.exists():  # three files cannot be swapped at once, and a power cut must not cost the old recording
        raise EegError("{file} already exists, and a recording is never overwritten", file=path)


def write_recording(recording: Recording, path: Path) -> None:
    """The EDF file appears last, so wherever it is found the recording is whole."""
    description_path, events_path = companions(path)
    check_new_recording(path)
    if not recording.samples.size:
        raise EegError("{file} holds no EEG", file=path)
    try:
        edf = encode_edf(recording.samples, recording.rate, recording.channels)
    except ValueError as error:
        raise EegError("{file} cannot be written: EDF cannot hold these channels or this rate", file=path) from error
    about = Description(
        recording.paradigm,
        recording.labels,
        recording.rows,
        recording.columns,
        recording.line_frequency,
        recording.simulated,
        recording.frequencies,
    )
    write_bytes(description_path, encode_description(about))
    write_bytes(events_path, encode_events(recording.events))
    write_bytes(path, edf)


def calibration_for(run: Path) -> list[Path]:
    """The recordings beside `SUBJECT[_day-N]_run-N` to train on: the subject's calibrations, or else the first run."""
    companions(run)
    if not run.is_file():
        raise EegError("{file} is missing", file=run)
    siblings = sorted((path for path in run.parent.glob("*" + SUFFIX) if _subject(path) == _subject(run)), key=_order)
    calibration = [path for path in siblings if "_calibration-" in path.name] or siblings[:1]
    if others := [path for path in calibration if path.name != run.name]:
        return others
    raise EegError("{file} has no calibration or earlier run beside it to learn from", file=run)


def companions(path: Path) -> tuple[Path, Path]:
    """The description and the events that go with an EDF file."""
    if not path.name.lower().endswith(SUFFIX):
        raise EegError("{file} is not a recording: its name must end in _eeg.edf", file=path)
    name = path.name[: -len(SUFFIX)]
    return path.with_name(name + "_eeg.json"), path.with_name(name + "_events.tsv")


def _subject(path: Path) -> str:
    return re.split(r"_(?:day|run|calibration)-", path.name)[0]


def _order(path: Path) -> list[int]:
    return [int(number) for number in re.findall(r"_(?:day|run|calibration)-(\d+)", path.name)]
