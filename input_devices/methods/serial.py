"""P300 selection among cells that are shown one at a time, with breaks to blink and to read."""

import math
import random
from collections import deque
from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass, replace

from bci.erp.decoder import Model
from input_devices.contract import Box, Choice, Highlight, Look, Offer
from input_devices.methods.flasher import Flasher, FlashStyle
from input_devices.methods.flashing import Flashing, Trial
from input_devices.methods.serial_order import SerialOrder
from input_devices.sources.headset import Headset

# A cell of the stream alone, which no page has.
PAUSE = -1
_PAUSE_PRIOR = 0.004
# A selection that was read rightly may still be regretted.
SECOND_THOUGHTS = 0.01
_MOST_DOUBTS = 100
STREAM_SECONDS, BLINK_SECONDS = 10.0, 1.2
# The place is empty for this long before the symbols, so that no other response mixes with the first one's.
_QUIET_SECONDS = 0.5


@dataclass(frozen=True)
class Interlude(Highlight):
    """The symbols are held back: for these words to be read, or else for the person to decide."""

    words: str = ""


class _SerialFlasher(Flasher):
    order: SerialOrder

    def _new_pattern(self) -> SerialOrder:
        self.order = SerialOrder(self._choices, self._chance, self._style.interval)
        return self.order


class SerialFlashing(Flashing):
    """While there are `words`, they are shown in place of the cells; the evidence so far is kept.

    While `alarm_only`, the stream holds the alarm and plain shapes.

    If `pausable`, the stream of a page that is not resting also holds `PAUSE`, whose selection sets `paused`.
    """

    def __init__(
        self,
        headset: Headset,
        model: Model,
        style: FlashStyle,
        worker: Executor,
        chance: random.Random,
        confirming: bool = False,
    ) -> None:
        super().__init__(headset, model, style, worker, chance, confirming)
        self._flasher: _SerialFlasher = _SerialFlasher(style, headset.source, chance)
        self.words = ""
        self.alarm_only = False
        self.pausable: Callable[[], bool] = lambda: False
        self.paused = False
        # The chance that each selection was wrong, of those not yet taken back.
        self._doubts: deque[float] = deque(maxlen=_MOST_DOUBTS)
        self._stream_at = self._interlude_until = -math.inf
        self._between = False

    @property
    def symbols_shown(self) -> int:
        return self._flasher.count

    @property
    def alarm_rising(self) -> bool:
        """The evidence has taken the alarm more than half of the way from its prior to certainty."""
        chances = zip(self._offer.choices, self._flasher.probabilities, strict=False)
        return any(choice.urgent and chance**2 > choice.prior for choice, chance in chances)

    def offer(self, offer: Offer, now: float) -> None:
        choices = [
            replace(choice, prior=self._doubts[-1] + SECOND_THOUGHTS) if choice.corrects and self._doubts else choice
            for choice in offer.choices
        ]
        if self.pausable() and choices and not offer.resting:
            choices.append(Choice(PAUSE, -1, -1, Box(0, 0, 0, 0), _PAUSE_PRIOR))
        super().offer(replace(offer, choices=tuple(choices)), now)

    def tick(self, now: float) -> int | None:
        if self.words:
            self._hold(now)
        elif self.alarm_only and now < self._interlude_until:
            self._stream_at, self._interlude_until = now + _QUIET_SECONDS, now
        elif now >= self._stream_at + STREAM_SECONDS:
            self._stream_at = now + BLINK_SECONDS
        self._flasher.held = now < self._stream_at
        self._flasher.order.urgent_only = self.alarm_only
        selected = super().tick(now)
        self._between = now < self._interlude_until
        return selected

    @property
    def highlight(self) -> Highlight | None:
        lit = super().highlight
        if lit is not None and self._between and not lit.serial and not lit.cells:
            return Interlude(Look.FLASH, frozenset(), centred=True, words=self.words)
        return lit

    def _select(self, choice: Choice, trial: Trial | None, now: float) -> int | None:
        if choice.cell == PAUSE:
            self.paused = True
            self._begin_trial(now)
            return None
        if choice.corrects and self._doubts:
            self._doubts.pop()
        elif not choice.corrects and trial is not None:
            self._doubts.append(1 - trial.confidence)
        return super()._select(choice, trial, now)

    def _begin_trial(self, now: float) -> None:
        super()._begin_trial(now)
        self._hold(now)

    def _hold(self, now: float) -> None:
        self._stream_at = now + self._style.pause
        self._interlude_until, self._between = self._stream_at - _QUIET_SECONDS, True
