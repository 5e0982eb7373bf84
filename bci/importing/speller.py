"""Flashes, trials and targets from the states that BCI2000's P300 speller records beside each sample."""

from collections.abc import Mapping, Sequence

import numpy as np

from bci.importing.source import Speller, stretches
from bci.recordings import Event
from bci.signals import Floats

STATES = ("StimulusCode", "StimulusType", "PhaseInSequence", "CurrentTarget")
FLASHING_PHASE = 2
TRIAL_GAP_SECONDS = 1.0  # tells trials apart where the phase was not recorded


def read_speller(
    states: Mapping[str, Floats], rate: float, labels: Sequence[str], columns: int, lit: Sequence[Floats] = ()
) -> Speller | None:
    """`lit` says when each item was lit. Without it, codes count the rows from 1 and then the columns.

    None if nothing flashed, or if the codes do not fit this grid.
    """
    rows = -(-len(labels) // columns)
    codes = states["StimulusCode"]
    if not codes.any() or (not lit and not 0 <= codes.min() <= codes.max() <= rows + columns):
        return None

    def items(at: int) -> tuple[int, ...]:
        if lit:
            return tuple(item for item, state in enumerate(lit) if state[at])
        code = int(codes[at]) - 1
        return tuple(item for item in range(len(labels)) if code in (item // columns, rows + item % columns))

    flashes: list[Event] = []
    for number, trial in enumerate(_trials(stretches(codes), states.get("PhaseInSequence"), rate)):
        shown = {start: items(start) for start, _ in trial}
        target = _target(states, shown, len(labels))
        flashes += [Event(start / rate, (stop - start) / rate, number, shown[start], target) for start, stop in trial]
    return Speller(tuple(labels), rows, columns, tuple(flashes))


def _trials(flashes: list[tuple[int, int]], phase: Floats | None, rate: float) -> list[list[tuple[int, int]]]:
    trials = [flashes[:1]]
    for start, stop in flashes[1:]:
        previous = trials[-1][-1][0]
        if phase is not None and phase[start] == FLASHING_PHASE:
            is_new = bool(np.any(phase[previous:start] != FLASHING_PHASE))
        else:
            is_new = start - previous > TRIAL_GAP_SECONDS * rate
        if is_new:
            trials.append([])
        trials[-1].append((start, stop))
    return trials


def _target(states: Mapping[str, Floats], shown: dict[int, tuple[int, ...]], count: int) -> int | None:
    """The item that the file names, or else the only one lit by all the target flashes and by no other."""
    if "CurrentTarget" in states and 1 <= (named := int(states["CurrentTarget"][min(shown)])) <= count:
        return named - 1
    is_target = states.get("StimulusType")
    if is_target is None or not is_target[list(shown)].any():
        return None
    candidates = set(range(count))
    for start, items in shown.items():
        candidates = candidates & set(items) if is_target[start] else candidates - set(items)
    return candidates.pop() if len(candidates) == 1 else None
