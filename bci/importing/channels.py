"""Which channels of a file are EEG, and at which electrodes."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Literal

from bci.electrodes import standard_name
from bci.errors import EegError
from bci.importing.source import Source
from bci.signals import channel_keys

Unknown = Literal["refuse", "keep", "drop"]
OTHER_SENSORS = re.compile(
    r"eog|ecg|ekg|emg|aux|^(exg\d|pol\b|trg|trig|status|sti\b|mark|event|resp|gsr|spo2|pulse|temp|acc|gyr|batt|photic)",
    re.IGNORECASE,
)
MOST_LISTED = 16


def choose_channels(path: Path, source: Source, given: Sequence[str], unknown: Unknown) -> dict[int, str]:
    """The rows to keep and their names. `given` holds OLD=NEW pairs, or a name for each channel that may be EEG."""
    names = {
        row: name
        for row, name in enumerate(source.channels)
        if not (name in source.not_eeg or OTHER_SENSORS.search(name))
    }
    names |= _given_names(path, source.channels, list(names) or list(range(len(source.channels))), given)
    names = {row: standard_name(name) or name for row, name in sorted(names.items()) if name}
    if strange := [name for name in names.values() if not standard_name(name)]:
        if unknown == "refuse":
            raise EegError(
                "{file} has unknown electrode names ({channels}): give their 10-20 names with --channels, "
                "or use --unknown keep or --unknown drop",
                file=path,
                channels=listed(strange),
            )
        names = {row: name for row, name in names.items() if unknown == "keep" or name not in strange}
    if not names:
        raise EegError(
            "{file} holds no EEG, only other channels ({channels}): if one is EEG, name its electrode with --channels",
            file=path,
            channels=listed(source.channels),
        )
    keys = channel_keys(list(names.values()))
    for key, name in zip(keys, names.values(), strict=True):
        if keys.count(key) > 1:
            raise EegError("{file} has two channels named {channel}", file=path, channel=repr(name))
    return names


def listed(names: Sequence[str]) -> str:
    """On one line, whatever the names hold."""
    shown = ["".join(filter(str.isprintable, name))[:40] for name in names[:MOST_LISTED]]
    return ", ".join(shown + ["..."] * (len(names) > MOST_LISTED))


def _given_names(path: Path, channels: list[str], candidates: list[int], given: Sequence[str]) -> dict[int, str]:
    pairs = [entry.rpartition("=") for entry in given]
    keys, olds = channel_keys(channels), channel_keys([old for old, _, _ in pairs])
    if all(sign for _, sign, _ in pairs) and set(olds) <= set(keys):
        return {keys.index(old): new.strip() for old, (_, _, new) in zip(olds, pairs, strict=True)}
    if not any(sign for _, sign, _ in pairs) and len(given) == len(candidates):
        return {row: name.strip() for row, name in zip(candidates, given, strict=True)}
    raise EegError(
        "--channels needs {count} names, or OLD=NEW pairs, for the channels of {file}: {channels}",
        count=len(candidates),
        file=path,
        channels=listed([channels[row] for row in candidates]),
    )
