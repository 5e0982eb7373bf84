"""From cued efforts and rest to one switch, and to how well it works on examples that it had not seen."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bci.erp.epochs import HIGHEST_RATE, Montage
from bci.errors import EegError
from bci.recordings import Recording
from bci.signals import Flags, Floats
from bci.switches.detector import Switch, Veto
from bci.switches.examples import Examples, Stretch, collect_examples, sound_channels
from bci.switches.kinds import TIMINGS, Gesture
from bci.switches.meters import METERS, Blinks, DoubleBlink, Framer, MakeMeter, Muscle, Trail, frame_length
from bci.switches.placement import electrodes_for

_FEWEST_EFFORTS, _LEAST_REST_SECONDS = 2, 10.0
_LOWEST_RATE = 100  # to see muscle activity
_FOLDS = 4
_TOP = 0.9  # a quantile of rest
# The quantile of the efforts that counts as weak. A rhythm waxes and wanes, and can be waited for.
_WEAK: dict[Gesture, float] = {"blink": 0.25, "jaw": 0.25, "closed": 0.5, "foot": 0.5}
# These are logarithms of ratios of amplitudes.
_LEAST_MARGIN, _CLEARLY, _TENSE, _WILD = math.log(1.05), math.log(1.5), math.log(2.5), math.log(5)
_LEEB_DEVIATIONS = 3
_LEAST_CAUGHT, _MOST_FALSE_PER_MINUTE, _CHANCE = 0.5, 2.0, 0.05
_NOTHING = -100.0


@dataclass(frozen=True)
class Calibration:
    """The figures are from held-out examples. `reaction` is the usual time from a cue until the contact closes."""

    switch: Switch
    caught: int
    efforts: int
    false_per_minute: float
    reaction: float
    usable: bool


@dataclass(frozen=True, eq=False)
class _Trace:
    """What one meter made of the recordings. A peak is the highest level that a stretch kept for the hold time."""

    gesture: Gesture
    meter: MakeMeter
    held: list[Floats]
    resting: Floats
    efforts: Floats
    rests: Floats
    # Levels that the threshold should clear too, if the efforts leave room for that.
    rivals: list[float]
    least: float


def calibrate(gesture: Gesture, recordings: Sequence[Recording]) -> Calibration:
    """The first recording sets the channels and the rate; the others must have them too."""
    first = recordings[0]
    if not _LOWEST_RATE <= first.rate <= HIGHEST_RATE:
        raise EegError(
            "{source} is sampled at {rate} Hz; {lowest} to {highest} Hz is needed",
            source=first.name,
            rate=f"{first.rate:g}",
            lowest=_LOWEST_RATE,
            highest=HIGHEST_RATE,
        )
    montage = Montage(electrodes_for(gesture, sound_channels(first)), first.rate)
    if not montage.channels:
        raise EegError("{file} has no working electrode where this switch needs one", file=first.name)
    framed = [_framed(recording, montage) for recording in recordings]
    examples = collect_examples(gesture, recordings)
    rest_seconds = sum(stretch.seconds for stretch in examples.rests)
    if len(examples.efforts) < _FEWEST_EFFORTS or rest_seconds < _LEAST_REST_SECONDS:
        raise EegError("A switch needs at least two cued efforts and ten seconds of rest to learn from")
    most_muscle, trusted = _without_tension(gesture, framed, examples, first.rate)
    samples = [whole for whole, _ in framed]
    traces = [_trace(gesture, meter, samples, trusted, examples, first.rate) for meter in METERS[gesture]]

    caught = false = 0
    for fold in range(_FOLDS):
        efforts, rests = (np.arange(len(kind)) % _FOLDS == fold for kind in (examples.efforts, examples.rests))
        trace, threshold = _fit(traces, ~efforts, ~rests)
        caught += int((trace.efforts[efforts] >= threshold).sum())
        false += int((trace.rests[rests] >= threshold).sum())
    count, false_per_minute = len(examples.efforts), 60 * false / rest_seconds
    # The highest stretch of rest may well press while it is held out, but the threshold in use has seen it.
    quiet = 60 * (false - 1) / rest_seconds <= _MOST_FALSE_PER_MINUTE
    by_chance = _chance_of(caught, count, false, len(examples.rests))

    trace, threshold = _fit(traces, np.ones(count, bool), np.ones(len(examples.rests), bool))
    usual = min(float(np.median(trace.resting)), threshold - _LEAST_MARGIN)
    ceiling = max(float(trace.efforts.max()), threshold) + _WILD
    return Calibration(
        Switch(gesture, montage, trace.meter, usual, threshold, ceiling, most_muscle),
        caught,
        count,
        false_per_minute,
        _reaction(trace, threshold, examples, first.rate) - TIMINGS[gesture].hold,
        caught >= _LEAST_CAUGHT * count and quiet and by_chance < _CHANCE,
    )


def _framed(recording: Recording, montage: Montage) -> tuple[Floats, Flags]:
    rows = montage.rows_in(recording.name, recording.channels, recording.rate)
    if (framed := Framer(len(rows), montage.rate).feed(recording.samples[rows])) is None:
        raise EegError("{file} holds no EEG", file=recording.name)
    return framed


def _without_tension(
    gesture: Gesture, framed: list[tuple[Floats, Flags]], examples: Examples, rate: float
) -> tuple[float, list[Flags]]:
    """The most muscle activity that the gesture itself explains, and the frames that stay under it."""
    if gesture == "jaw":
        return math.inf, [trusted for _, trusted in framed]
    muscle = [Muscle(rate).feed(*frames) for frames in framed]
    limit = _TENSE + max(
        float(np.median([np.quantile(part, 0.75) for part in _parts(muscle, stretches)]))
        for stretches in (examples.efforts, examples.rests)
    )
    return limit, [trusted & ~Veto(limit, rate).feed(own) for (_, trusted), own in zip(framed, muscle, strict=True)]


def _trace(
    gesture: Gesture, make: MakeMeter, samples: list[Floats], trusted: list[Flags], examples: Examples, rate: float
) -> _Trace:
    measures = [make(rate).feed(*frames) for frames in zip(samples, trusted, strict=True)]
    length = 1 + math.ceil(TIMINGS[gesture].hold * rate / frame_length(rate) - 1e-9)
    held = [
        Trail(length, _NOTHING).add(np.where(good, measure, _NOTHING)).min(axis=1)
        for measure, good in zip(measures, trusted, strict=True)
    ]
    resting = np.concatenate(_parts(measures, examples.rests))
    rivals = [float(np.median(_peaks(held, examples.others)))] if examples.others else []
    if isinstance(meter := make(rate), DoubleBlink):
        # Two ordinary blinks do come close together now and then, though the calibration may have had none.
        single = [Blinks(meter.sign, rate).feed(*frames) for frames in zip(samples, trusted, strict=True)]
        rivals.append(float(np.quantile(_peaks(single, examples.rests), 0.9)))
    least = float(resting.mean() + _LEEB_DEVIATIONS * resting.std()) if gesture == "foot" else -math.inf
    efforts, rests = _peaks(held, examples.efforts), _peaks(held, examples.rests)
    return _Trace(gesture, make, held, resting, efforts, rests, rivals, least)


def _fit(traces: list[_Trace], efforts: Flags, rests: Flags) -> tuple[_Trace, float]:
    """The meter whose efforts stand highest above the top of rest. A missed effort costs only so much."""

    def separation(trace: _Trace) -> float:
        top = np.quantile(trace.rests[rests], _TOP)
        return round(float(np.maximum(trace.efforts[efforts] - top, -_CLEARLY).mean()), 1)

    best = max(traces, key=separation)
    return best, _threshold(best, efforts, rests)


def _threshold(trace: _Trace, efforts: Flags, rests: Flags) -> float:
    """Half-way from the highest level of rest to a weak effort."""
    peaks, calm = trace.efforts[efforts], np.sort(trace.rests[rests])
    weak, floor = float(np.quantile(peaks, _WEAK[trace.gesture])), float(calm[-1])
    if len(calm) > 1 and floor > weak > calm[-2] + _CLEARLY:
        # One stretch of rest stands out like an effort: a swallow, or the gesture made without a cue.
        floor = float(calm[-2])
    floor = max([floor, *(rival for rival in trace.rivals if rival < weak - _CLEARLY)])
    return max(floor + max(_LEAST_MARGIN, (weak - floor) / 2), trace.least)


def _reaction(trace: _Trace, threshold: float, examples: Examples, rate: float) -> float:
    cued = [stretch for stretch in examples.efforts if stretch.cued]
    reached = [part >= threshold for part in _parts(trace.held, cued)]
    frames = [int(over.argmax()) + 1 for over in reached if over.any()] or [len(over) for over in reached]
    return float(np.median(frames)) * frame_length(rate) / rate


def _chance_of(caught: int, efforts: int, false: int, rests: int) -> float:
    """That so many of the presses fall among the efforts, were those no different from rest (Fisher's exact test)."""
    presses = caught + false
    ways = sum(math.comb(efforts, k) * math.comb(rests, presses - k) for k in range(caught, presses + 1))
    return ways / math.comb(efforts + rests, presses)


def _parts(values: list[Floats], stretches: list[Stretch]) -> list[Floats]:
    return [values[stretch.recording][stretch.frames] for stretch in stretches]


def _peaks(values: list[Floats], stretches: list[Stretch]) -> Floats:
    return np.array([part.max() for part in _parts(values, stretches)])
