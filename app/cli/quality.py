"""`stillvoice quality`: judge a recording's signal as the aid would while it runs."""

from __future__ import annotations

import argparse
import json
import sys
from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from bci.quality.monitor import Quality
    from bci.recordings import Recording

CHUNK = 4096


def add_command(parser: argparse.ArgumentParser) -> None:
    parser.description = "Find the faults in a recording's signal. Name each recording by its _eeg.edf file."
    parser.add_argument("--reference", metavar="FILE", help="good EEG of the same person, for the Riemannian index")
    parser.add_argument("--run", required=True, metavar="FILE", help="the recording to judge")
    parser.add_argument("--json", action="store_true", help="print one JSON object four times a second")
    parser.set_defaults(command=run)


def run(options: argparse.Namespace) -> int:
    from bci.errors import EegError
    from bci.quality.monitor import QualityMonitor
    from bci.recordings import read_recording

    reference = read_recording(Path(options.reference)) if options.reference else None
    recording = read_recording(Path(options.run))
    monitor = QualityMonitor(recording.channels, recording.rate, recording.line_frequency, reference)
    starts = range(0, recording.samples.shape[1], CHUNK)
    results = [quality for start in starts for quality in monitor.feed(recording.samples[:, start : start + CHUNK])]
    if not results:
        raise EegError("{file} is too short to judge: it needs a second of EEG", file=options.run)
    if reference and results[0].index is None:
        note = f"{reference.name} has too little sound EEG on these channels, so only the electrodes are judged"
        print(f"stillvoice: note: {note}", file=sys.stderr)
    lines = map(_json_line, results) if options.json else _summary(recording, results)
    encoding = sys.stdout.encoding or "utf-8"  # an old console cannot show every name
    print("\n".join(lines).encode(encoding, "replace").decode(encoding))
    return 0


def _json_line(quality: Quality) -> str:
    return json.dumps({"seconds": round(quality.seconds, 6), "ok": quality.ok, "channels": list(quality.faults)})


def _summary(recording: Recording, results: list[Quality]) -> list[str]:
    name = f"{recording.name} (simulated EEG)" if recording.simulated else recording.name
    lines = [f"{name}: good for {sum(quality.ok for quality in results) / len(results):.1%} of the time"]
    width = max(map(len, recording.channels))
    for channel in recording.channels:
        faulty = [quality for quality in results if channel in quality.faults]
        kinds = Counter(quality.faults[channel].value for quality in faulty).most_common()
        shares = ", ".join(f"{kind} {count / len(results):.1%}" for kind, count in kinds)
        lines.append(
            f"  {channel:<{width}}  " + (f"{shares}; first at {faulty[0].seconds:.2f} s" if faulty else "good")
        )
    if unexplained := sum(not quality.ok and not quality.faults for quality in results):
        lines.append(f"  Unlike the reference, with no one electrode to blame: {unexplained / len(results):.1%}")
    return lines
