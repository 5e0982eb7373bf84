"""Self-paced P300 selection: flash the cells, for as long as it takes, until the decoder is sure."""

import random
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from typing import Literal

from bci.erp.decoder import Decision, Model
from bci.erp.posterior import STANDBY_CAUTION
from bci.recordings import Event, Recording
from input_devices.contract import Choice, Highlight, Look, Method, Offer, Pressed, Signal
from input_devices.methods.flasher import RESPONSE_SECONDS, Flash, Flasher, FlashStyle
from input_devices.sources.eeg import Pump
from input_devices.sources.headset import Headset

CONFIRM_SECONDS = 4.0
# What is kept of a trial for self-calibration: its last flashes, and time for the filters to settle before them.
_TRIAL_SECONDS, _LEAD_IN_SECONDS = 30.0, 3.0


@dataclass
class Trial:
    """What lay behind a selection, labelled with what was selected.

    The worker adds `recording` a second later, when the last responses are in, and only if the signal was good.
    """

    confidence: float
    recording: Recording | None = None


@dataclass(frozen=True)
class _Progress:
    trial_number: int
    decision: Decision | None
    probabilities: Sequence[float] | None
    trial: Trial | None


class Flashing(Method):
    """With `confirming`, a selection waits for a press, unless it is urgent."""

    def __init__(
        self,
        headset: Headset,
        model: Model,
        style: FlashStyle,
        worker: Executor,
        chance: random.Random,
        confirming: bool = False,
    ) -> None:
        self._decoding = _Decoding(headset, model, style)
        self._style = style
        self.confirming = confirming
        self._flasher = Flasher(style, headset.source, chance)
        self._pump: Pump[_Progress] = Pump(worker)
        self._orders: list[Callable[[], object]] = []
        self._offer = Offer()
        self._trial_number = 0
        self._awaiting: tuple[Choice, Trial | None, float] | None = None
        self._last_trial: Trial | None = None
        self._stretches: deque[Recording] = deque()

    def offer(self, offer: Offer, now: float) -> None:
        self._offer = offer
        self._begin_trial(now)

    def receive(self, signal: Signal, now: float) -> int | None:
        if self._awaiting is None or not isinstance(signal, Pressed):
            return None
        return self._select(*self._awaiting[:2], now)

    def tick(self, now: float) -> int | None:
        progress = self._pump.turn(now, partial(self._next_job, now))
        # News of cells that have since been replaced means nothing.
        if progress is not None and progress.trial_number == self._trial_number:
            if progress.decision is not None:
                return self._decided(progress.decision, progress.trial, now)
            self._flasher.probabilities = progress.probabilities or self._flasher.probabilities
        if self._awaiting is not None and now > self._awaiting[2]:
            self._begin_trial(now)
        if flash := self._flasher.tick(now):
            self._orders.append(partial(self._decoding.flash, flash))
        return None

    @property
    def highlight(self) -> Highlight | None:
        if self._awaiting is not None:
            return Highlight(Look.CURSOR, frozenset({self._awaiting[0].cell}), centred=self._style.serial)
        return self._flasher.highlight

    def appeared(self, highlight: Highlight, now: float) -> None:
        self._flasher.appeared(highlight, now)

    def cue(self, cell: int) -> Highlight:
        return Highlight(Look.CUE, frozenset({cell}), centred=self._style.serial)

    def use(self, model: Model) -> None:
        """From the next trial on."""
        self._orders.append(partial(self._decoding.decoder.use, model))

    def take_trial(self) -> Trial | None:
        """What lay behind the selection just made, if it was made here."""
        trial, self._last_trial = self._last_trial, None
        return trial

    def take_stretch(self) -> Recording | None:
        """The flashes cut at the last call, which have still selected nothing; this call cuts the next."""
        self._orders.append(
            lambda: self._stretches.extend(
                filter(None, [self._decoding.cut(tuple(self._decoding.flashes), self._decoding.item_count, "idle")])
            )
        )
        return self._stretches.popleft() if self._stretches else None

    def _decided(self, decision: Decision, trial: Trial | None, now: float) -> int | None:
        choice = self._offer.choices[decision.selected]
        if not self.confirming or choice.urgent:
            return self._select(choice, trial, now)
        self._awaiting = choice, trial, now + CONFIRM_SECONDS
        self._flasher.start((), now)
        return None

    def _select(self, choice: Choice, trial: Trial | None, now: float) -> int | None:
        self._begin_trial(now)
        self._last_trial = trial
        return choice.cell

    def _begin_trial(self, now: float) -> None:
        self._trial_number += 1
        self._awaiting = None
        self._stretches.clear()
        self._orders.append(partial(self._decoding.begin, self._offer))
        self._flasher.start(self._offer.choices, now + self._style.pause)

    def _next_job(self, now: float) -> Callable[[], _Progress]:
        orders, self._orders, trial_number = self._orders, [], self._trial_number
        return partial(self._decoding.advance, orders, trial_number, now)


class _Decoding:
    """The part that lives on the worker. It is told things only through the jobs handed to it."""

    def __init__(self, headset: Headset, model: Model, style: FlashStyle) -> None:
        self._headset = headset
        self._style = style
        self.decoder = model.decoder(headset.source.channels, headset.source.rate)
        self._origin: float | None = None
        self.flashes: deque[Flash] = deque()
        self.item_count = 0
        self._unfinished: tuple[float, Trial, Callable[[], Recording | None]] | None = None

    def begin(self, offer: Offer) -> None:
        self.flashes.clear()
        self.item_count = len(offer.choices)
        if offer.choices:
            caution = STANDBY_CAUTION if offer.resting else 1.0
            self.decoder.begin(self.item_count, [choice.prior for choice in offer.choices], caution, self_paced=True)
        else:
            self.decoder.cancel()

    def flash(self, flash: Flash) -> None:
        self.decoder.flash(flash.onset - (self._origin or 0.0), flash.items)
        self.flashes.append(flash)
        while self.flashes[0].onset < flash.onset - _TRIAL_SECONDS:
            self.flashes.popleft()

    def advance(self, orders: list[Callable[[], object]], trial_number: int, now: float) -> _Progress:
        if self._origin is None:
            # The decoder counts time from the first sample that it is fed.
            self._origin = self._headset.position
        for order in orders:
            order()
        samples = self._headset.read(now)
        self.decoder.exclude(self._headset.state.unusable)
        decision = self.decoder.feed(samples)
        probabilities = self.decoder.probabilities()
        if self._unfinished is not None and self._headset.position >= self._unfinished[0]:
            (_, trial, cut), self._unfinished = self._unfinished, None
            trial.recording = cut()
        decided = None
        if decision is not None:
            decided = Trial(decision.confidence)
            cut = partial(self.cut, tuple(self.flashes), self.item_count, decision.selected)
            self._unfinished = self._headset.position + RESPONSE_SECONDS, decided, cut
        return _Progress(trial_number, decision, None if probabilities is None else probabilities.tolist(), decided)

    def cut(self, flashes: Sequence[Flash], item_count: int, target: int | Literal["idle"]) -> Recording | None:
        """These flashes as a recording, if their signal was good."""
        headset, source = self._headset, self._headset.source
        if not flashes or headset.state.troubled_at >= flashes[0].onset:
            return None
        samples, start = headset.recent(headset.position - flashes[0].onset + _LEAD_IN_SECONDS)
        return Recording(
            name="trial",
            samples=samples,
            rate=source.rate,
            channels=source.channels,
            paradigm=self._style.paradigm,
            # Numbers, so that no stored trial shows what the person wrote.
            labels=tuple(map(str, range(item_count))),
            rows=1,
            columns=item_count,
            line_frequency=headset.mains_hertz,
            events=tuple(Event(flash.onset - start, self._style.duration, 0, flash.items, target) for flash in flashes),
            simulated=source.simulated,
        )
