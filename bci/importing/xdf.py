"""XDF, the file of Lab Streaming Layer's recorder: its first EEG stream, and the markers of the others."""

import logging
import warnings
from pathlib import Path
from typing import Any

import numpy as np

from bci.errors import EegError
from bci.formats.edf import MICROVOLTS_PER_UNIT
from bci.formats.files import check_file
from bci.importing.source import MOST_MEGABYTES, Marker, Source, optional_reader, unreadable
from bci.signals import Floats

Stream = dict[str, Any]  # as pyxdf gives it, with every field of the header in a list


def read_xdf(path: Path) -> Source:
    check_file(path, MOST_MEGABYTES)
    pyxdf = optional_reader(path, "pyxdf")
    logging.getLogger("pyxdf").setLevel(logging.CRITICAL)  # it would print a traceback for each damaged chunk
    try:
        with warnings.catch_warnings(action="ignore"):
            return _source(path, pyxdf.load_xdf(str(path))[0])
    except EegError:
        raise
    except Exception as error:  # pyxdf raises all kinds for a damaged file
        raise unreadable(path, "XDF") from error


def _source(path: Path, streams: list[Stream]) -> Source:
    signals = [stream for stream in streams if _rate(stream) and _field(stream["info"], "channel_format") != "string"]
    signals = [stream for stream in signals if len(stream["time_stamps"])]
    if not signals:
        raise EegError("{file} holds no EEG", file=path)
    eeg = next((stream for stream in signals if _is_eeg(stream["info"])), signals[0])
    samples, times, rate = np.array(eeg["time_series"], float).T, eeg["time_stamps"], _rate(eeg)
    described = (_field(_field(eeg["info"], "desc"), "channels") or {}).get("channel", [])
    source = Source(samples, rate, [])
    for row in range(len(samples)):
        about = described[row] if row < len(described) else None
        source.channels.append(_field(about, "label") or f"Ch{row + 1}")
        samples[row] *= MICROVOLTS_PER_UNIT.get(_field(about, "unit").lower().removesuffix("s"), 1.0)
        if not _is_eeg(about if _field(about, "type") else eeg["info"]):
            source.not_eeg.add(source.channels[-1])
    for stream in streams:
        if not _rate(stream) or _field(stream["info"], "channel_format") == "string":
            # By the stamps of the samples around each marker, which allows for a drifting clock and for gaps.
            stamps: Floats = stream["time_stamps"]
            onsets = np.interp(stamps, times, np.arange(len(times)) / rate, left=-1, right=-1)
            for onset, values in zip(onsets, stream["time_series"], strict=True):
                source.markers.append(Marker(float(onset), 0.0, " ".join(map(str, values))))
    if len(signals) > 1:
        source.notes.append(f"Of {len(signals)} streams of signals, only {_field(eeg['info'], 'name')} was read.")
    if gaps := int(np.sum(np.diff(times) > 2 / rate)):
        source.notes.append(f"Gaps in the stream: {gaps}. The pieces were joined.")
    if not eeg.get("footer"):
        source.notes.append("The file is cut off; it was read up to its last whole sample.")
    return source


def _field(parent: Any, name: str) -> Any:
    return ((parent or {}).get(name) or [""])[0] or ""


def _rate(stream: Stream) -> float:
    return float(_field(stream["info"], "nominal_srate"))


def _is_eeg(about: Any) -> bool:
    return _field(about, "type").casefold() in ("eeg", "exg", "")
