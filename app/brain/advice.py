"""Telling the caregiver what is wrong with the signal, and what to do."""

import math

from app.brain.stage import Stage
from app.i18n import later, tr
from app.pages.rest import REST
from bci.electrodes import position
from bci.quality.monitor import Fault
from input_devices.sources.headset import Headset

_ADVICE = {
    Fault.FLAT: later("The electrode {where}, {name}, gives no signal: check its lead."),
    Fault.LOST: later("The electrode {where}, {name}, gives no signal: check its lead."),
    Fault.SATURATED: later("The electrode {where}, {name}, is off the skin: press it back and add gel."),
    Fault.DRIFTING: later("The electrode {where}, {name}, has come loose: add gel."),
    Fault.NOISY: later("The electrode {where}, {name}, is noisy: part the hair under it and add gel."),
    Fault.MAINS: later("The electrode {where}, {name}, picks up mains hum: add gel, and move power cables away."),
}
# From the front to the back, and from the person's left to their right.
_WHERE = (
    (later("at the front left"), later("at the front"), later("at the front right")),
    (later("on the left"), later("on top"), later("on the right")),
    (later("at the back left"), later("at the back"), later("at the back right")),
)
_MIDDLE = 0.12
_REPEAT_SECONDS = 300.0
# A short break in the stream mends itself, and is not worth calling anyone for.
_LOST_SECONDS = 8.0


def advise(faults: dict[str, Fault], channel_count: int) -> str:
    if not faults:
        return ""
    if len(faults) > max(1, channel_count // 2):
        return tr("Most electrodes have a bad signal: check the reference and ground electrodes, and the cap.")
    name, fault = next(iter(faults.items()))
    if (place := position(name)) is None:
        return tr(_ADVICE[fault], where=tr("named"), name=name)
    across, along = ((value > _MIDDLE) - (value < -_MIDDLE) for value in place)
    return tr(_ADVICE[fault], where=tr(_WHERE[1 - along][1 + across]), name=name)


def why_not_streaming(headset: Headset) -> str:
    problem = headset.source.problem
    return tr(problem.template, **problem.values) if problem else ""


class Announcer:
    """A lasting fault is shown and spoken, and again every few minutes until it is mended."""

    def __init__(self, stage: Stage, headset: Headset) -> None:
        self._stage = stage
        self._headset = headset
        self._streaming_at = stage.clock()
        self._told_at = -math.inf
        self._told = ""
        self._told_streaming = True

    def tick(self, now: float) -> None:
        headset = self._headset
        if headset.source.streaming:
            self._streaming_at = now
            spoken = shown = advise(headset.state.lasting, len(headset.source.channels))
            if not spoken and headset.state.strange:
                spoken = shown = tr(
                    "The signal is unlike the usual one: check the cap, and any electrical device nearby."
                )
        elif now - self._streaming_at > _LOST_SECONDS:
            spoken = tr("The headset is not connected.")
            shown = f"{spoken} {why_not_streaming(headset)}"
        else:
            return
        if not spoken and self._told:
            self._told, self._told_at = "", -math.inf
            self._stage.notices.settle(tr("The signal is good again."))
        elif spoken and self._is_due(spoken, now) and not self._stage.speaking.busy:
            self._told, self._told_at, self._told_streaming = spoken, now, headset.source.streaming
            self._stage.notices.warn(shown)
            self._stage.speaking.announce(spoken)

    def _is_due(self, words: str, now: float) -> bool:
        if self._told_streaming != self._headset.source.streaming:
            return True
        # Some rooms always have hum, and the cap may be taken off for a rest: those are told only once.
        only_hum = set(self._headset.state.lasting.values()) == {Fault.MAINS}
        once = only_hum or self._stage.book.place.page == REST
        return now - self._told_at > _REPEAT_SECONDS and not (once and words == self._told)
