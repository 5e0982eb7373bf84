"""BrainVision, GDF and FIF, read by MNE."""

import re
import warnings
from pathlib import Path
from types import ModuleType

from bci.errors import EegError
from bci.formats.files import check_file
from bci.importing.source import (
    MOST_MEGABYTES,
    MOST_VALUES,
    Marker,
    Source,
    optional_reader,
    trigger_markers,
    unreadable,
)

FORMATS = {".vhdr": ("BrainVision", "brainvision"), ".gdf": ("GDF", "gdf"), ".fif": ("FIF", "fif")}
EVENTS_ENDING = "-eve.fif"


def read_with_mne(path: Path) -> Source:
    check_file(path, MOST_MEGABYTES)
    if path.name.lower().endswith(EVENTS_ENDING):
        raise EegError("{file} holds no EEG, only events: convert the recording that it belongs to", file=path)
    mne = optional_reader(path, "mne")
    try:
        with mne.use_log_level("critical"), warnings.catch_warnings(action="ignore"):
            return _read(mne, path)
    except EegError:
        raise
    except FileNotFoundError as error:  # a BrainVision header names the files that hold its data and markers
        raise EegError("{file} is missing", file=error.filename or path.with_suffix(".eeg")) from error
    except Exception as error:  # MNE raises all kinds for a damaged file
        raise unreadable(path, FORMATS[path.suffix.lower()][0]) from error


def _read(mne: ModuleType, path: Path) -> Source:
    raw = getattr(mne.io, "read_raw_" + FORMATS[path.suffix.lower()][1])(path)
    if int(raw.n_times) * len(raw.ch_names) > MOST_VALUES:
        raise EegError("{file} is too large: the limit is {limit} MB", file=path, limit=MOST_MEGABYTES)
    rate, kinds = float(raw.info["sfreq"]), dict(zip(raw.ch_names, raw.get_channel_types(), strict=True))
    names = [name for name, kind in kinds.items() if kind != "stim"]
    samples = raw.get_data(picks=[raw.ch_names.index(name) for name in names])
    samples *= 1e6
    source = Source(samples, rate, names, {name for name in names if kinds[name] != "eeg"})
    source.line_frequency = raw.info["line_freq"]
    source.markers = [
        Marker(float(note["onset"] - raw.first_time), float(note["duration"]), str(note["description"]))
        for note in raw.annotations
    ]
    if path.suffix.lower() == ".vhdr" and not source.markers and not path.with_suffix(".vmrk").exists():
        source.notes.append(f"No markers were read: {path.with_suffix('.vmrk').name} is missing.")
    events = path.with_name(re.sub(r"(?i)([_-](raw|eeg))?\.fif$", EVENTS_ENDING, path.name))
    if events != path and events.is_file():
        source.markers += [
            Marker(float(sample - raw.first_samp) / rate, 0.0, str(code)) for sample, _, code in mne.read_events(events)
        ]
        source.notes.append(f"The markers come from {events.name}.")
    elif triggers := [row for row, kind in enumerate(kinds.values()) if kind == "stim"]:
        source.markers += trigger_markers(raw.get_data(picks=triggers[:1])[0], rate)
    return source
