"""EDF, EDF+ and BDF as other programs write them, with annotations, trigger channels or a speller's states."""

import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from bci.electrodes import standard_name
from bci.errors import EegError
from bci.formats.description import MOST_LABELS
from bci.formats.edf import Signal, microvolts, opened_edf, voltages
from bci.importing.source import Marker, Source, Speller, trigger_markers
from bci.importing.speller import STATES, read_speller

TRIGGERS = ("status", "trigger", "stimuluscode")
TRIGGER_BITS = 0xFFFF  # BioSemi keeps the amplifier's own state in the bits above
CELL = re.compile(r"(.+)_(\d+)_(\d+)")  # bigP3BCI has a channel for each cell: its label, row and column


def read_any_edf(path: Path) -> Source:
    with opened_edf(path, bdf=path.suffix.lower() == ".bdf") as edf:
        triggers = [signal for signal in edf.signals if signal.label.strip().casefold() in TRIGGERS]
        others = [signal for signal in edf.signals if signal not in triggers]
        if not others:
            raise EegError("{file} holds no EEG", file=path)
        in_volts = voltages(others)
        electrodes = [signal for signal in in_volts if standard_name(signal.label)] or in_volts or others
        rate = Counter(signal.sampling_frequency for signal in electrodes).most_common(1)[0][0]
        speller = _speller([signal for signal in edf.signals if signal.sampling_frequency == rate], rate)
        signals = [signal for signal in (in_volts if speller else others) if signal.sampling_frequency == rate]
        source = Source(
            np.array([microvolts(path, signal) for signal in signals]),
            rate,
            [signal.label.strip() for signal in signals],
            not_eeg={signal.label.strip() for signal in signals if signal not in in_volts},
            markers=[Marker(note.onset, note.duration or 0.0, note.text) for note in edf.annotations],
            speller=speller,
        )
        for signal in triggers:
            is_status = signal.label.strip().casefold() == "status"
            codes = signal.digital.astype(int) & TRIGGER_BITS if is_status else signal.data.round()
            source.markers += trigger_markers(codes.astype(float), signal.sampling_frequency)
    if slower := [signal.label.strip() for signal in others if signal.sampling_frequency != rate]:
        source.notes.append(f"Left out for having another sampling rate: {', '.join(slower)}.")
    return source


def _speller(signals: Sequence[Signal], rate: float) -> Speller | None:
    states = {signal.label.strip(): signal.data.round() for signal in signals if signal.label.strip() in STATES}
    matches = [(CELL.fullmatch(signal.label.strip()), signal) for signal in signals]
    cells = {(int(match[2]), int(match[3])): (match[1], signal) for match, signal in matches if match}
    if "StimulusCode" not in states or not cells:
        return None
    rows, columns = max(row for row, _ in cells), max(column for _, column in cells)
    if not len(cells) == rows * columns <= MOST_LABELS:
        return None
    ordered = [cells[place] for place in sorted(cells)]
    labels = ["_" if label == "Sp" else label for label, _ in ordered]
    return read_speller(states, rate, labels, columns, [signal.data.round() for _, signal in ordered])
