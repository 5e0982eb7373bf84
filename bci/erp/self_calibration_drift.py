"""Follows two drifts that need no labels, so that old trials can be made to look like today's.

New trials alone would take dozens of selections to outweigh the old ones, and a drifted model may select nothing.
"""

from collections import deque
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from bci.erp.epochs import Montage
from bci.erp.self_calibration_checks import Witness
from bci.filters import BandPass
from bci.recordings import Recording
from bci.signals import Floats

STEP_MS = 20
LATENCIES_MS = range(-120, 160 + 1, STEP_MS)  # after the response of the calibration
TRIALS_FOLLOWED = 5
TELLING = 2.0  # log likelihood ratio for "someone attended", at the best latency
RELUCTANCE = 1.0  # to move at all, on the same scale
BAND_HZ = (1.0, 16.0)
LONGEST_MEASURED_SECONDS = 120
FLAT_BELOW, FADED_BELOW = 0.02, 0.7  # of a channel's amplitude in the calibration


class Latency:
    """How many milliseconds later than in the calibration the response now comes."""

    def __init__(self, milliseconds: int) -> None:
        self.milliseconds = milliseconds
        self._fits: deque[Floats] = deque(maxlen=TRIALS_FOLLOWED)

    def follow(self, witness: Witness, trial: Recording, gains: Floats, selected: bool) -> None:
        """Read the trial as if the flashes had come earlier or later."""
        latencies = np.array(LATENCIES_MS)
        shifts = latencies - self.milliseconds
        # A selection shows that it is not far out. Otherwise every second step is near enough for a start.
        tried = np.abs(shifts) <= STEP_MS if selected else shifts % (2 * STEP_MS) == 0
        fits = np.zeros(len(shifts))
        fits[tried] = [weighed.attention() for weighed in witness.weigh(trial, gains, latencies[tried].tolist())]
        if fits.max() < TELLING:
            return
        self._fits.append(fits)
        leads = np.array(self._fits) - np.array(self._fits)[:, shifts == 0]
        # No single trial may move it, and a longer move needs more evidence.
        for first in range(len(leads) - 1):
            support = leads[first:].sum(axis=0) - leads[first:].max(axis=0) - RELUCTANCE - np.abs(shifts) / STEP_MS
            if support.max() > 0:
                self.milliseconds = LATENCIES_MS[int(np.where(support > 0, leads[first:].sum(axis=0), 0).argmax())]
                return


class Gains:
    """How far each electrode's signal has shrunk since the calibration.

    Growth is not followed: that is noise, not a larger response, and the decoder already gives it less weight.
    """

    def __init__(self, calibration: Sequence[Recording]) -> None:
        self._montage = Montage(calibration[0].channels, calibration[0].rate)
        self._usual = np.median([self._amplitudes(source) for source in calibration], axis=0)

    def measure(self, trial: Recording) -> Floats:
        return np.asarray(self._amplitudes(trial) / np.where(self._usual > 0, self._usual, np.inf))

    def settled(self, measured: Sequence[Floats]) -> Floats:
        """From neighbouring trials. The EEG's own ups and downs count as 1, as does a channel too flat to use."""
        if len(measured) <= TRIALS_FOLLOWED // 2:
            return np.ones(len(self._usual))
        gains = np.median(measured, axis=0)
        return np.where((gains > FLAT_BELOW) & (gains < FADED_BELOW), gains, 1.0)

    def scaled(self, recording: Recording, factors: Floats) -> Recording:
        if (factors == 1).all():
            return recording
        samples = np.multiply(recording.samples[self._rows(recording)], factors[:, None], dtype=np.float32)
        return replace(recording, samples=samples, channels=self._montage.channels)

    def _rows(self, recording: Recording) -> list[int]:
        return self._montage.rows_in(recording.name, recording.channels, recording.rate)

    def _amplitudes(self, recording: Recording) -> Floats:
        samples = recording.samples[self._rows(recording), -round(LONGEST_MEASURED_SECONDS * recording.rate) :]
        return np.asarray(np.median(np.abs(np.nan_to_num(BandPass(*BAND_HZ, recording.rate).apply(samples))), axis=1))


def delayed(recording: Recording, milliseconds: int) -> Recording:
    """With later flashes, after which the response seems to come that much sooner."""
    events = tuple(replace(event, onset=event.onset + milliseconds / 1000) for event in recording.events)
    return replace(recording, events=events)
