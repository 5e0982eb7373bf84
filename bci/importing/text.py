"""What the columns mean in the text files of OpenBCI's GUI, BrainFlow and muse-lsl, and in others like them."""

import re
from pathlib import Path

import numpy as np

from bci.errors import EegError
from bci.importing.source import Source, trigger_markers
from bci.importing.table import Table, read_table
from bci.signals import Floats

BRAINFLOW_CHANNELS = {15: 4, 24: 8, 32: 16}  # by the number of columns: Ganglion, Cyton, Cyton with Daisy
USUAL_RATES = (100, 125, 128, 160, 200, 250, 256, 300, 500, 512, 1000, 1024, 2000, 2048)
RATE_TOLERANCE = 0.011  # under half the step from 250 to 256
RATE_SPAN = 1000  # samples, which evens out the bursts in which they arrive
UNIX_TIMES = (1e9, 1e13)  # since 2001, in seconds or milliseconds
TIME, COUNTER, MARKER = r"time", r"sample ?index|index$|counter|package|$", r"marker|trigger"
NOT_SIGNALS = r"accel|gyro|analog|digital|not used|other"


def read_text_recording(path: Path, rate: float | None) -> Source:
    table = read_table(path)
    names = table.names or _unwritten_names(table)

    def matching(pattern: str) -> list[int]:
        return [column for column, name in enumerate(names) if re.match(pattern, name, re.IGNORECASE)]

    not_signals = matching("|".join((TIME, COUNTER, MARKER, NOT_SIGNALS))) + table.text_columns
    signals = [column for column in range(len(names)) if column not in not_signals]
    notes = ["The file is cut off; it was read up to its last whole sample."] if table.cut_off else []
    if unread := [names[column] for column in table.text_columns if column not in matching(f"{TIME}|other")]:
        notes.append(f"Left out for holding text: {', '.join(unread)}.")
    if stated := re.search(r"(?i)sampl\w+ rate\W+(\d+(?:\.\d+)?)", table.preamble):
        rate = rate or float(stated[1])
    if rate is None:
        rate = _rate(path, [table.columns[column] for column in matching(TIME)])
        notes.append(f"The rate of {rate:g} Hz was worked out from the timestamps; --rate overrides it.")
    source = Source(table.columns[signals], rate, [_channel(names[column]) for column in signals], notes=notes)
    if len(signals) > 1 and not source.samples[:, 0].any():
        source.samples[:, 0] = np.nan  # OpenBCI starts with zeros, and the step from them would cost EDF its precision
    for column in matching(MARKER):
        source.markers += trigger_markers(table.columns[column], rate)
    for column in matching(COUNTER)[:1]:
        if jumps := _jumps(table.columns[column]):
            notes.append(f"Jumps of the sample counter, where samples were lost: {jumps}. The pieces were joined.")
    return source


def _unwritten_names(table: Table) -> list[str]:
    width, first = len(table.columns), table.columns[:, 0]
    if stated := re.search(r"(?i)number of channels\W+(\d{1,3})", table.preamble):
        count, last = int(stated[1]), []
    elif width > 3 and UNIX_TIMES[0] < first[-2] < UNIX_TIMES[1]:
        count, last = BRAINFLOW_CHANNELS.get(width, width - 3), ["timestamp", "marker"]
    else:
        return [f"Ch{number + 1}" for number in range(width)]
    names = ["counter", *(f"Ch{number + 1}" for number in range(count))]
    return (names + ["other"] * (width - len(names) - len(last)) + last)[:width]


def _channel(name: str) -> str:
    """OpenBCI counts its columns from 0, but the pins of its boards from 1."""
    match = re.fullmatch(r"(?i)exg\W*channel\W*(\d{1,3})", name)
    return f"Ch{int(match[1]) + 1}" if match else name


def _jumps(counter: Floats) -> int:
    steps = np.diff(counter)
    restarts = (counter[:-1] == counter.max()) & (counter[1:] == counter.min())
    return int(np.sum((steps != np.median(steps)) & ~restarts)) if len(steps) and np.isfinite(steps).all() else 0


def _rate(path: Path, time_columns: list[Floats]) -> float:
    for times in time_columns:
        span = max(1, min(len(times) // 2, RATE_SPAN))
        elapsed = times[span:] - times[:-span]
        if len(elapsed := elapsed[elapsed > 0]):
            for units_per_second in (1, 1000):
                measured = span * units_per_second / np.median(elapsed)
                for usual in USUAL_RATES:
                    if abs(measured / usual - 1) < RATE_TOLERANCE:
                        return float(usual)
    raise EegError("{file} does not say how many samples it has a second: give that with --rate", file=path)
