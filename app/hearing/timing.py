"""When the suggestions may change by themselves: never under a selection that may be heading for one."""

import math
from dataclasses import replace
from typing import TYPE_CHECKING

from app.pages.model import Tone
from input_devices.contract import Look

if TYPE_CHECKING:
    from app.aid.aid import Aid

_SUGGESTING = (Tone.SUGGESTION, Tone.CHAIN_LETTER, Tone.CHAIN_WORD, Tone.CHAIN_NEXT)
_POINTING = ("mouse", "dwell", "eye", "head")
# A pointer that has lain on one cell for this long was left there.
_PARKED_SECONDS = 3.0
_WEIGHING = ("clocks", "narrowing")
# However many questions a television asks, a slow selection gets this long to reach the alarm.
_UNDISTURBED_SECONDS = 60.0


class Timing:
    """An input that weighs all cells at once, as flashing does, is never idle: it can only begin again."""

    def __init__(self, aid: "Aid") -> None:
        self._aid = aid
        self._pointed: int | None = None
        self._pointed_at = 0.0
        self._begun_again_at = -math.inf

    def tick(self) -> None:
        if (cell := self._aid.switchboard.cell_under_pointer()) != self._pointed:
            self._pointed, self._pointed_at = cell, self._aid.world.clock()

    @property
    def is_idle(self) -> bool:
        aid, lit = self._aid, self._aid.highlights
        changing = {index for index, placed in enumerate(aid.screen.cells) if placed.cell.tone in _SUGGESTING}
        if not changing or aid.switchboard.asleep:
            return True
        if aid.switchboard.flashing or any(light.progress or light.groups or light.cells & changing for light in lit):
            return False
        if aid.in_charge in _POINTING:
            return self._pointed not in changing or aid.world.clock() - self._pointed_at > _PARKED_SECONDS
        # The scan is passing over other groups.
        return bool(lit) and all(light.look is Look.GROUP for light in lit)

    @property
    def may_begin_again(self) -> bool:
        """No selection shows, and none has lately been interrupted."""
        aid = self._aid
        if not aid.switchboard.lent and aid.in_charge not in _WEIGHING:
            return False
        under_way = any(
            light.progress or light.steps.given or (light.cells and light.look is not Look.FLASH)
            for light in aid.highlights
        )
        return not under_way and aid.world.clock() - self._begun_again_at > _UNDISTURBED_SECONDS

    def begin_again(self) -> None:
        """What spoke for a cell under its old words must not select its new ones."""
        aid, now = self._aid, self._aid.world.clock()
        offer = replace(aid.screen.offer(aid.settings.prior_strength), asking=True)
        aid.switchboard.offer(offer, aid.screen.page.watched, now)
        self._begun_again_at = now

    def selected(self) -> None:
        self._begun_again_at = -math.inf
