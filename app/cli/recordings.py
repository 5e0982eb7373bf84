"""`stillvoice recordings convert`: turn another program's EEG file into a recording."""

from __future__ import annotations

import argparse
import json
import math
import sys
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from bci.importing.convert import Conversion


def add_command(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(required=True, metavar="ACTION")
    convert = actions.add_parser("convert", help="turn another program's EEG file into a recording")
    convert.description = (
        "Read EDF, BDF, BCI2000, OpenBCI, BrainFlow and muse-lsl files, and with the formats extra also BrainVision, "
        "GDF, FIF and XDF. Files may have up to 256 MB. Nothing is overwritten."
    )
    convert.add_argument("source", type=Path, metavar="SOURCE", help="the file to read; for BrainVision, the .vhdr")
    convert.add_argument("out", type=Path, metavar="OUT", help="NAME_eeg.edf, NAME, or a folder that exists")
    convert.add_argument(
        "--channels",
        metavar="NAMES",
        help="the electrodes in the file's order (Fz,Cz,,Pz) or as pairs (S1=Pz,S2=); a blank leaves a channel out",
    )
    convert.add_argument(
        "--unknown", choices=("keep", "drop"), help="what to do with names that are not 10-20 or 10-10"
    )
    convert.add_argument("--scale", type=_positive, metavar="FACTOR", help="multiply by this, and trust the result")
    convert.add_argument("--rate", type=_positive, metavar="HZ", help="the true sampling rate; nothing is resampled")
    convert.add_argument("--line-frequency", type=int, choices=(50, 60), help="of the mains where it was recorded")
    convert.add_argument("--json", action="store_true", help="print one JSON object")
    convert.set_defaults(command=run)


def run(options: argparse.Namespace) -> int:
    from bci.importing.convert import Overrides, convert

    overrides = Overrides(
        channels=tuple(options.channels.split(",")) if options.channels else (),
        unknown=options.unknown or "refuse",
        scale=options.scale,
        rate=options.rate,
        line_frequency=options.line_frequency,
    )
    conversion = convert(options.source, options.out, overrides)
    text = json.dumps(_fields(conversion)) if options.json else "\n  ".join(_summary(conversion))
    encoding = sys.stdout.encoding or "utf-8"  # an old console cannot show every name
    print(text.encode(encoding, "replace").decode(encoding))
    return 0


def _positive(text: str) -> float:
    try:
        if 0 < (number := float(text)) < math.inf:
            return number
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is not a number above zero")


def _fields(conversion: Conversion) -> dict[str, object]:
    recording = conversion.recording
    return {
        "recording": str(conversion.path),
        "paradigm": recording.paradigm,
        "channels": recording.channels,
        "rate": recording.rate,
        "seconds": round(recording.seconds, 6),
        "line_frequency": round(recording.line_frequency),
        "events": len(recording.events),
        "trials": len(recording.trials()),
        "notes": conversion.notes,
    }


def _summary(conversion: Conversion) -> list[str]:
    recording = conversion.recording
    if recording.paradigm == "p300":
        trials = recording.trials()
        events = (
            f"{len(recording.events)} flashes of a {recording.rows}x{recording.columns} grid in {len(trials)} trials, "
            f"{sum(trial[0].target is not None for trial in trials)} with a known target"
        )
    else:
        events = f"No flashes; markers kept as cued periods: {len(recording.events)}"
    return [
        f"Wrote {conversion.path}",
        f"{recording.seconds:.1f} s at {recording.rate:g} Hz: {', '.join(recording.channels)}",
        events,
        *conversion.notes,
    ]
