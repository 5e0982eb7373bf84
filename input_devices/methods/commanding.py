"""Commands decoded from a headset, handed to a method that picks a cell with them."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial

from bci.commands import CommandModel, Feedback
from bci.erp.decoder import Decision
from bci.erp.posterior import STANDBY_CAUTION
from input_devices.contract import Commanded, Highlight, Method, Offer, Signal
from input_devices.sources.eeg import Pump
from input_devices.sources.headset import Headset


@dataclass(frozen=True)
class _Progress:
    trial_number: int
    decision: Decision | None
    feedback: Feedback


class Commanding(Method):
    """`commands` are those of the model that are in use; the `picker` knows them by their places in it.

    After each command the EEG is ignored for `pause` seconds, in which the person finds the next.
    """

    def __init__(
        self,
        headset: Headset,
        model: CommandModel,
        commands: Sequence[int],
        picker: Method,
        pause: float,
        worker: Executor,
    ) -> None:
        self._headset = headset
        self._decoder = model.decoder(headset.source.channels, headset.source.rate)
        self._pause = pause
        self._pump: Pump[_Progress] = Pump(worker)
        self._orders: list[Callable[[], None]] = []
        self._trial_number = 0
        self._listen_at: float | None = None
        self._resting = False
        self.commands = tuple(commands)
        self.picker = picker
        self.may_learn = False
        self.standby_caution = STANDBY_CAUTION
        self.listening = False
        self.feedback = Feedback()
        # The last command that was taken, and when.
        self.taken: tuple[int, float] | None = None

    def offer(self, offer: Offer, now: float) -> None:
        self._resting = offer.resting
        self.picker.offer(offer, now)
        self.hold(now)

    def receive(self, signal: Signal, now: float) -> int | None:
        return self.picker.receive(signal, now)

    def tick(self, now: float) -> int | None:
        if self._listen_at is not None and now >= self._listen_at:
            self._listen_at, self.listening = None, True
            caution = self.standby_caution if self._resting else 1.0
            self._orders.append(partial(self._decoder.begin, caution, self.may_learn and not self._resting))
        progress = self._pump.turn(now, partial(self._next_job, now))
        # News of cells that have since been replaced means nothing.
        if progress is None or progress.trial_number != self._trial_number:
            return self.picker.tick(now)
        levels = progress.feedback.levels
        shown = tuple(levels[command] for command in self.commands) if levels and self.listening else ()
        self.feedback = Feedback(shown, progress.feedback.muscle)
        if progress.decision is None:
            return self.picker.tick(now)
        self.hold(now)
        if progress.decision.selected not in self.commands:
            return None
        self.taken = self.commands.index(progress.decision.selected), now
        return self.picker.receive(Commanded(self.taken[0]), now)

    @property
    def highlight(self) -> Highlight | None:
        return self.picker.highlight

    def hold(self, now: float) -> None:
        """Ignore the EEG for another pause."""
        self._trial_number += 1
        self._listen_at, self.listening, self.feedback = now + self._pause, False, Feedback()
        self._orders.append(self._decoder.cancel)

    def _next_job(self, now: float) -> Callable[[], _Progress]:
        orders, self._orders, trial_number = self._orders, [], self._trial_number

        def advance() -> _Progress:
            for order in orders:
                order()
            samples = self._headset.read(now)
            self._decoder.exclude(self._headset.state.unusable)
            return _Progress(trial_number, self._decoder.feed(samples), self._decoder.feedback())

        return advance
