"""The stretches of effort and of rest in calibration recordings, and the electrodes that were sound in them."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from bci.quality.faults import Bands, Examiner, Fault, Window
from bci.recordings import Recording
from bci.switches.kinds import LATE_SECONDS, TIMINGS, Gesture, gesture_named
from bci.switches.meters import frame_length, frames_in

_SETTLING_SECONDS = 1.0
# Longer stretches are cut into several examples.
_REST_SECONDS, _EFFORT_SECONDS = 3.0, 5.0
_SHORTEST_SECONDS = 0.5
_WINDOWS_EXAMINED = 15


@dataclass(frozen=True)
class Stretch:
    """Frames of one of the recordings. It is `cued` if it starts at a cue, and not in the middle of an effort."""

    recording: int
    frames: slice
    seconds: float
    cued: bool = False


@dataclass(frozen=True)
class Examples:
    """`others` are the efforts at other gestures, which must not press this switch."""

    efforts: list[Stretch]
    rests: list[Stretch]
    others: list[Stretch]


def collect_examples(gesture: Gesture, recordings: Sequence[Recording]) -> Examples:
    """Rest is what a recording marks as idle or, if it marks nothing so, all that is no effort."""
    examples, after = Examples([], [], []), LATE_SECONDS + TIMINGS[gesture].lag
    for number, recording in enumerate(recordings):
        busy = []
        for event in recording.events:
            start, stop = event.onset, event.onset + event.duration
            if event.target != "idle":
                busy.append((start, stop + after))
            if isinstance(event.target, int) and gesture_named(recording.labels[event.target]) == gesture:
                examples.efforts.extend(_cut(number, recording, start, stop, _EFFORT_SECONDS))
            elif isinstance(event.target, int):
                examples.others.extend(_cut(number, recording, start + after, stop, _EFFORT_SECONDS))
        idle = [(event.onset, event.onset + event.duration) for event in recording.events if event.target == "idle"]
        for span in idle or [(0.0, recording.seconds)]:
            for start, stop in _without(span, [(0.0, _SETTLING_SECONDS), *busy]):
                examples.rests.extend(_cut(number, recording, start, stop, _REST_SECONDS))
    return examples


def sound_channels(recording: Recording) -> list[str]:
    """Those that were not at fault for most of the time. Hum is filtered out."""
    bands, examiner = Bands(recording.rate, recording.line_frequency), Examiner(recording.channels)
    spare, faulty = recording.samples.shape[1] - bands.length, Counter[str]()
    for start in np.linspace(0, spare, _WINDOWS_EXAMINED if spare >= 0 else 0).astype(int):
        faults = examiner.faults(Window(recording.samples[:, start : start + bands.length].astype(float), bands))
        faulty.update(name for name, fault in faults.items() if fault is not Fault.MAINS)
    return [name for name in recording.channels if faulty[name] < 0.7 * _WINDOWS_EXAMINED]


def _without(span: tuple[float, float], holes: list[tuple[float, float]]) -> Iterator[tuple[float, float]]:
    start, stop = span
    for hole_start, hole_stop in sorted(holes):
        yield start, min(stop, hole_start)
        start = max(start, hole_stop)
    yield start, stop


def _cut(number: int, recording: Recording, start: float, stop: float, seconds: float) -> Iterator[Stretch]:
    stop = min(stop, recording.seconds - frame_length(recording.rate) / recording.rate)
    if stop - start >= _SHORTEST_SECONDS:
        # Rounded down, so that the slowest pace of the wizard's cues still makes one example of each.
        count = max(1, math.floor((stop - start) / seconds + 0.05))
        edges = [frames_in(edge, recording.rate) for edge in np.linspace(start, stop, count + 1)]
        for piece in range(count):
            yield Stretch(number, slice(edges[piece], edges[piece + 1]), (stop - start) / count, cued=piece == 0)
