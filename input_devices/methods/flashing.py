"""P300 selection: flash the cells until the decoder is sure."""

import random
from collections.abc import Callable
from concurrent.futures import Executor
from functools import partial

from bci.erp.decoder import Decision, Decoder
from input_devices.contract import Highlight, Method, Offer
from input_devices.methods.flasher import Flasher, FlashTiming, row_column_groups
from input_devices.sources.eeg import EegSource, Pump

SEQUENCES_BEFORE_ABSTAINING = 10
RESTING_CAUTION = 100.0


class Flashing(Method):
    """The decoder lives on the worker: it is told things only through the jobs handed to it."""

    def __init__(
        self, source: EegSource, decoder: Decoder, timing: FlashTiming, worker: Executor, chance: random.Random
    ) -> None:
        self._source = source
        self._decoder = decoder
        self._timing = timing
        self._flasher = Flasher(timing, chance)
        self._pump: Pump[tuple[int, Decision | None]] = Pump(worker)
        self._orders: list[Callable[[], object]] = []
        self._offer = Offer()
        self._trial = 0

    def offer(self, offer: Offer, now: float) -> None:
        self._offer = offer
        self._begin_trial(now + self._timing.pause)

    def tick(self, now: float) -> int | None:
        trial, decision = self._pump.turn(now, partial(self._next_job, now)) or (None, None)
        # A decision about cells that have since been replaced means nothing.
        if decision is not None and trial == self._trial:
            self._begin_trial(now + self._timing.pause)
            return self._offer.choices[decision.selected].cell
        if self._flasher.finished(now):
            self._begin_trial(now)
        self._flasher.tick(now)
        return None

    @property
    def highlight(self) -> Highlight | None:
        return self._flasher.lit

    def appeared(self, highlight: Highlight, now: float) -> None:
        if self._flasher.appeared(highlight, now):
            items = [item for item, choice in enumerate(self._offer.choices) if choice.cell in highlight.cells]
            self._orders.append(partial(self._decoder.flash, self._source.flashed(highlight.cells, now), items))

    def _begin_trial(self, at: float) -> None:
        self._trial += 1
        choices = self._offer.choices
        if not choices:
            self._orders.append(self._decoder.cancel)
            self._flasher.start([], 0, at)
            return
        caution = RESTING_CAUTION if self._offer.resting else 1.0
        self._orders.append(partial(self._decoder.begin, len(choices), [choice.prior for choice in choices], caution))
        groups = row_column_groups({choice.cell: (choice.row, choice.column) for choice in choices})
        self._flasher.start(groups, SEQUENCES_BEFORE_ABSTAINING, at)

    def _next_job(self, now: float) -> Callable[[], tuple[int, Decision | None]]:
        orders, self._orders, trial = self._orders, [], self._trial

        def decode() -> tuple[int, Decision | None]:
            for order in orders:
                order()
            return trial, self._decoder.feed(self._source.read(now))

        return decode
