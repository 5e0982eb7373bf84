"""How well a calibration will work, judged only on flashes that the classifier had not seen."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum

import numpy as np

from bci.erp.assessment_probe import STRETCHES, Probe
from bci.erp.assessment_rehearsal import SEQUENCE, false_per_flash, rehearse
from bci.erp.bayesian import Likelihood, held_out_readings
from bci.erp.discriminant import FEATURES
from bci.erp.examples import FEWEST_OF_EACH_KIND, Examples, collect_examples
from bci.recordings import Recording
from bci.signals import Floats

GOOD_FLASHES, FAIR_FLASHES = 5 * SEQUENCE, 15 * SEQUENCE
STANDARD_ERRORS_ABOVE_CHANCE = 4.0
FEWEST_RESTING_FLASHES = 100
# In flashes of the target: before the learning curve is believed, before giving up, and where it is always flat.
FEWEST_TO_STOP, FAIR_AMOUNT, PLENTY = 120, 300, 900
NO_RESPONSE = 0.1  # a separation that even unlimited data would not make usable
WORTHWHILE_GAIN = 0.1  # in speed, from as much data again


class Verdict(Enum):
    GOOD = "good"
    FAIR = "fair"
    UNUSABLE = "unusable"


@dataclass(frozen=True)
class Waveforms:
    """The mean filtered EEG of the most telling channel, in microvolts, at `times` in seconds after a flash."""

    times: tuple[float, ...]
    channel: str
    target: tuple[float, ...]
    other: tuple[float, ...]


@dataclass(frozen=True)
class Assessment:
    verdict: Verdict
    auc: float  # for single flashes
    flashes_per_selection: float | None = None  # for each right selection on a 6x6 grid, if usable
    accuracy: float = 0.0  # the share of selections there that are right; 0 if no response was found
    false_per_hour: float | None = None  # awake and at rest; None if unusable or without a no-control run
    waveforms: Waveforms | None = None  # None with too little data, or no live channel
    spare_channels: tuple[str, ...] = ()  # could all be left off at little cost; none if unusable
    more_would_help: bool = True


def assess(recordings: Sequence[Recording]) -> Assessment:
    """How well the default method will work after training on these recordings."""
    examples = _examples(recordings)
    return Assessment(Verdict.UNUSABLE, 0.5) if examples is None else judge(examples)


def more_would_help(recordings: Sequence[Recording]) -> bool:
    """The same answer as in `assess`, for a fraction of the work."""
    examples = _examples(recordings)
    return examples is None or _still_learning(examples, Probe(examples))


def judge(examples: Examples) -> Assessment:
    probe = Probe(examples)
    more = _still_learning(examples, probe)
    if not probe.live:
        return Assessment(Verdict.UNUSABLE, 0.5, more_would_help=more)
    evidence, waveforms = _held_out_evidence(examples), _waveforms(examples, probe)
    auc, chance_error = _area_under_curve(examples, evidence)
    if auc <= 0.5 + STANDARD_ERRORS_ABOVE_CHANCE * chance_error:
        return Assessment(Verdict.UNUSABLE, auc, waveforms=waveforms, more_would_help=more)
    resting = np.array([target is None for target in examples.targets])[examples.trials]
    flashes, accuracy = rehearse(evidence[examples.attended], evidence[~examples.attended & ~resting])
    if flashes > FAIR_FLASHES:
        return Assessment(Verdict.UNUSABLE, auc, accuracy=accuracy, waveforms=waveforms, more_would_help=more)
    return Assessment(
        verdict=Verdict.GOOD if flashes <= GOOD_FLASHES else Verdict.FAIR,
        auc=auc,
        flashes_per_selection=flashes,
        accuracy=accuracy,
        false_per_hour=_false_per_hour(examples, evidence[resting]),
        waveforms=waveforms,
        spare_channels=tuple(examples.montage.channels[row] for row in probe.spare_channels()),
        more_would_help=more,
    )


def _examples(recordings: Sequence[Recording]) -> Examples | None:
    """None if there is too little to learn from. Recordings without cues, such as a baseline, are passed over."""
    cued = [source for source in recordings if any(event.target is not None for event in source.events)]
    attended = [
        event.target in event.items
        for source in cued
        for event in source.events
        if event.items and event.target is not None and 0 <= event.onset < source.seconds - FEATURES.seconds - 0.1
    ]
    enough = min(attended.count(True), attended.count(False)) >= FEWEST_OF_EACH_KIND
    return collect_examples(cued, FEATURES) if enough else None


def _held_out_evidence(examples: Examples) -> Floats:
    readings = held_out_readings(examples)
    likelihood = Likelihood.fit(readings, examples.attended)
    return np.array([likelihood.evidence(reading) for reading in readings])


def _area_under_curve(examples: Examples, evidence: Floats) -> tuple[float, float]:
    """With its standard error by chance. Only flashes of one trial are compared.

    Targets are commoner on small grids, so whatever differs between runs would otherwise pass for a response.
    """
    lead = pairs = variance = 0.0
    for _, rows in examples.by_trial():
        attended = examples.attended[rows]
        hits, misses = evidence[rows[attended]], np.sort(evidence[rows[~attended]])
        below = np.searchsorted(misses, hits, "left") + np.searchsorted(misses, hits, "right")  # a tie counts half
        lead += below.sum() / 2
        pairs += len(hits) * len(misses)
        variance += len(hits) * len(misses) * (len(rows) + 1) / 12
    return (float(lead / pairs), math.sqrt(variance) / pairs) if pairs else (0.5, math.inf)


def _false_per_hour(examples: Examples, resting: Floats) -> float | None:
    if np.count_nonzero(resting) < FEWEST_RESTING_FLASHES:
        return None
    interval = float(np.median(np.diff([epoch.onset for epoch in examples.epochs])))
    return false_per_flash(resting) * 3600 / interval if interval > 0 else None


def _waveforms(examples: Examples, probe: Probe) -> Waveforms:
    row, target, other = probe.averages()
    times = (np.arange(FEATURES.bins) + 0.5) * FEATURES.seconds / FEATURES.bins
    channel = examples.montage.channels[row]
    return Waveforms(tuple(times.tolist()), channel, tuple(target.tolist()), tuple(other.tolist()))


def _still_learning(examples: Examples, probe: Probe) -> bool:
    """The flashes that a selection needs fall as a + b / n with n examples; two points of that curve give the rest."""
    targets = int(examples.attended.sum())
    if targets < FEWEST_TO_STOP:
        return True
    if targets >= PLENTY or not probe.live:
        return False
    few, most = STRETCHES // 2 - 1, STRETCHES - 1
    with_few, with_most = probe.separation(few), probe.separation(most)
    if with_most < NO_RESPONSE:
        return targets < FAIR_AMOUNT
    b = (1 / max(with_few, 1e-6) - 1 / with_most) / (1 / few - 1 / most)
    now = 1 / with_most - b * (1 / most - 1 / STRETCHES)
    return b / (2 * STRETCHES) > WORTHWHILE_GAIN * now
