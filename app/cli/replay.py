"""`stillvoice replay`: train on calibration recordings, then decode runs as the aid would."""

from __future__ import annotations

import argparse
import json
import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from bci.recordings import Recording
    from bci.replay import Answer

    # A run's answers, those of its channels that the calibration lacks, and its labels that cannot be selected.
    Decode = Callable[[Recording], tuple[list[Answer], list[str], list[str]]]


def add_command(parser: argparse.ArgumentParser) -> None:
    parser.description = "Train on calibration recordings, then decode runs. Name each by its _eeg.edf file."
    for option, purpose in (("--calibration", "recordings to learn from"), ("--run", "recordings to decode")):
        parser.add_argument(option, nargs="+", action="extend", required=True, metavar="FILE", help=purpose)
    parser.add_argument("--method", default="default", metavar="NAME", help="default, or thesis for the P300 baseline")
    parser.add_argument("--adapt", action="store_true", help="carry self-calibration through the runs in order")
    parser.add_argument("--json", action="store_true", help="print one JSON object for each trial")
    parser.set_defaults(command=run)


def run(options: argparse.Namespace) -> int:
    # Imported here so that opening the aid does not wait for numpy.
    from bci.command_replay import COMMAND_PACKAGES
    from bci.recordings import read_recording

    calibration = [read_recording(Path(name)) for name in options.calibration]
    prepare = _for_commands if calibration[0].paradigm in COMMAND_PACKAGES else _for_flashes
    decode = prepare(calibration, options.method, options.adapt)
    # Output is held back, so that a bad file among the runs leaves its one line and no partial result.
    notes = [note for recording in calibration for note in _notes(recording)]
    lines = []
    for name in options.run:
        recording = read_recording(Path(name))
        answers, unused_channels, untaught_labels = decode(recording)
        notes += _notes(recording)
        if unused := ", ".join(unused_channels):
            notes.append(f"stillvoice: note: {recording.name} has channels that the calibration lacks: {unused}\n")
        if untaught := ", ".join(untaught_labels):
            notes.append(f"stillvoice: note: {recording.name} has labels that were not learned: {untaught}\n")
        lines += _json_lines(name, answers) if options.json else _table(name, recording, answers)
    sys.stderr.writelines(notes)
    encoding = sys.stdout.encoding or "utf-8"  # an old console cannot show every label
    print("\n".join(lines).rstrip().encode(encoding, "replace").decode(encoding))
    return 0


def _for_flashes(calibration: list[Recording], method: str, adapt: bool) -> Decode:
    from bci.erp.training import train
    from bci.replay import Adaptation, Replay

    model = train(calibration, method)
    adaptation = Adaptation(calibration, method) if adapt else None

    def decode(recording: Recording) -> tuple[list[Answer], list[str], list[str]]:
        replay = Replay(adaptation.model if adaptation else model, recording, adaptation)
        return replay.advance(recording.seconds), model.unused_channels(recording.channels), []

    return decode


def _for_commands(calibration: list[Recording], method: str, adapt: bool) -> Decode:
    from bci.command_replay import never_selected, replay_commands, train_commands
    from bci.signals import channel_keys

    model, trained = train_commands(calibration, method), channel_keys(calibration[0].channels)

    def decode(recording: Recording) -> tuple[list[Answer], list[str], list[str]]:
        unused = [name for name in recording.channels if channel_keys([name])[0] not in trained]
        return replay_commands(model, recording, adapt), unused, never_selected(model, recording)

    return decode


def _notes(recording: Recording) -> list[str]:
    late = sum(event.onset >= recording.seconds for event in recording.events)
    kind = "flashes" if any(event.items for event in recording.events) else "trials"
    note = f"stillvoice: note: {recording.name} ends at {recording.seconds:.1f} s, before {late} of its {kind}\n"
    return [note] if late else []


def _json_lines(name: str, answers: list[Answer]) -> list[str]:
    return [
        json.dumps(
            {"run": name, "trial": answer.trial, "selected": answer.selected, "seconds": round(answer.seconds, 6)}
        )
        for answer in answers
    ]


def _table(name: str, recording: Recording, answers: list[Answer]) -> list[str]:
    def label(item: int | str | None) -> str:
        return recording.labels[item] if isinstance(item, int) else f"({item})"

    targets = {event.trial: event.target for event in recording.events if event.target is not None}
    rows = [("trial", "seconds", "selected", "meant")] + [
        (
            str(answer.trial),
            f"{answer.seconds:.2f}",
            label("nothing" if answer.selected is None else answer.selected),
            label(targets.get(answer.trial, "unknown")),
        )
        for answer in answers
    ]
    width = max(len(selected) for _, _, selected, _ in rows)
    return [
        f"{name} (simulated EEG)" if recording.simulated else name,
        *(f"{trial:>7}  {seconds:>7}  {selected:<{width}}  {meant}" for trial, seconds, selected, meant in rows),
        "",
    ]
