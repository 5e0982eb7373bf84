"""What the ways of picking a cell with two to four commands have in common."""

from abc import ABC, abstractmethod

from input_devices.contract import Commanded, Highlight, Look, Method, Offer, Pressed, Signal, Steps
from input_devices.methods.narrow_strays import Confirmation, Strays

FADE_SECONDS = 40.0


class Narrowing(Method, ABC):
    """Half a selection that is left alone for `fade_seconds` is forgotten, so that stray commands do not add up.

    With `by_switches`, each switch gives the command of its number. Otherwise a press stands for all confirmations.
    """

    def __init__(self, commands: int, fade_seconds: float = FADE_SECONDS, by_switches: bool = False) -> None:
        self.commands = commands
        self.strays = Strays()
        self._fade_seconds = fade_seconds
        self._by_switches = by_switches
        self._offer = Offer()
        self._fades_at: float | None = None
        self._highlight: Highlight | None = None
        self._confirmation: Confirmation | None = None
        self._waits: list[float] = []
        self._waiting_since = 0.0

    def offer(self, offer: Offer, now: float) -> None:
        self._offer, self._fades_at, self._highlight = offer, None, None
        self._confirmation, self._waits, self._waiting_since = None, [], now
        self._begin()

    def receive(self, signal: Signal, now: float) -> int | None:
        if isinstance(signal, Pressed) and self._by_switches:
            signal = Commanded(signal.switch)
        elif isinstance(signal, Pressed) and (pending := self._confirmation) is not None:
            self.offer(self._offer, now)
            return pending.cell
        if not isinstance(signal, Commanded) or not 0 <= signal.command < self.commands or not self._offer.choices:
            return None
        self._highlight = None
        if self._confirmation is None:
            self._narrow(signal.command, now)
        else:
            self._confirmation.take(signal.command)
        if (confirmation := self._confirmation) is None:
            return None
        self._fades_at = now + self.strays.patience
        if confirmation.refused or not confirmation.left:
            self.offer(self._offer, now)
        return None if confirmation.left else confirmation.cell

    def tick(self, now: float) -> int | None:
        if self._fades_at is not None and now >= self._fades_at:
            self.offer(self._offer, now)
        return None

    @property
    def highlight(self) -> Highlight | None:
        if self._highlight is None and self._offer.choices:
            self._highlight = self._show() if self._confirmation is None else self._ask(self._confirmation)
        return self._highlight

    def command_for(self, cell: int) -> int | None:
        """What someone who wants this cell would give next."""
        if (confirmation := self._confirmation) is None:
            return self._command_for(cell)
        return confirmation.asked if cell == confirmation.cell else confirmation.given[-1]

    @property
    def _guarded(self) -> bool:
        """One stray command must select nothing."""
        return self._offer.resting or self._offer.asking

    def _narrow(self, command: int, now: float) -> None:
        self._waits.append(now - self._waiting_since)
        self._waiting_since, self._fades_at = now, now + self._fade_seconds
        if (cell := self._take(command)) is not None:
            urgent = any(choice.urgent and choice.cell == cell for choice in self._offer.choices)
            needed = self.strays.to_confirm(self._waits, self._offer.resting, urgent)
            self._confirmation = Confirmation(cell, self.commands, (command,), needed)

    def _ask(self, confirmation: Confirmation) -> Highlight:
        groups = tuple(frozenset([confirmation.cell] * (n == confirmation.asked)) for n in range(self.commands))
        faded = frozenset(choice.cell for choice in self._offer.choices if not choice.urgent) - {confirmation.cell}
        steps = Steps(confirmation.given, faded=faded, to_confirm=confirmation.left)
        return Highlight(Look.GROUP, frozenset(), groups=groups, steps=steps)

    @abstractmethod
    def _command_for(self, cell: int) -> int | None: ...

    @abstractmethod
    def _begin(self) -> None: ...

    @abstractmethod
    def _take(self, command: int) -> int | None: ...

    @abstractmethod
    def _show(self) -> Highlight: ...
