"""Calling someone for a person whose headset no longer works, and who may have no other way to."""

import math
from collections.abc import Callable

from app.brain.inputs import BrainInputs
from app.i18n import tr

# A headset that works for a moment now and then is still lost.
_STEADY_SECONDS = 5.0


class HeadsetWatch:
    def __init__(self, trouble: Callable[[str, str | None], None]) -> None:
        self._trouble = trouble
        self._faulty_at = -math.inf

    def tick(self, now: float, brain: BrainInputs, relied_on: bool, selecting: bool) -> None:
        """`relied_on`: a real headset is the person's input. `selecting`: it has cells to flash."""
        if not relied_on or brain.is_trial:
            self._trouble("headset", None)
        elif brain.loading:
            return
        elif fault := self._fault(brain, selecting):
            self._faulty_at = now
            self._trouble("headset", fault)
        elif now - self._faulty_at > _STEADY_SECONDS:
            self._trouble("headset", None)

    def _fault(self, brain: BrainInputs, selecting: bool) -> str:
        headset = brain.headset
        if headset is None:
            return tr("The headset’s input has failed and is stopped.")
        if not headset.source.streaming:
            return tr("The headset is not connected.")
        if not selecting:
            return tr("The headset needs a new calibration.")
        # Already loaded with the headset; most people never need the EEG code.
        from app.brain.advice import advise

        state = headset.state
        # Hum is worth mending, but selection goes on through it.
        faults = {name: fault for name, fault in state.lasting.items() if name in state.unusable}
        if not faults and state.strange:
            return tr("The signal is unlike the usual one: check the cap, and any electrical device nearby.")
        return advise(faults, len(headset.source.channels))
