"""What the ways of picking a cell with two to four commands have in common."""

from abc import ABC, abstractmethod

from input_devices.contract import Commanded, Highlight, Method, Offer, Pressed, Signal

FADE_SECONDS = 40.0


class Narrowing(Method, ABC):
    """Half a selection that is left alone for `fade_seconds` is forgotten, so that stray commands do not add up.

    With `by_switches`, each switch gives the command of its number.
    """

    def __init__(self, commands: int, fade_seconds: float = FADE_SECONDS, by_switches: bool = False) -> None:
        self.commands = commands
        self._fade_seconds = fade_seconds
        self._by_switches = by_switches
        self._offer = Offer()
        self._fades_at: float | None = None
        self._highlight: Highlight | None = None

    def offer(self, offer: Offer, now: float) -> None:
        self._offer, self._fades_at, self._highlight = offer, None, None
        self._begin()

    def receive(self, signal: Signal, now: float) -> int | None:
        if isinstance(signal, Pressed) and self._by_switches:
            signal = Commanded(signal.switch)
        if not isinstance(signal, Commanded) or not 0 <= signal.command < self.commands or not self._offer.choices:
            return None
        self._fades_at, self._highlight = now + self._fade_seconds, None
        if (cell := self._take(signal.command)) is not None:
            self.offer(self._offer, now)
        return cell

    def tick(self, now: float) -> int | None:
        if self._fades_at is not None and now >= self._fades_at:
            self.offer(self._offer, now)
        return None

    @property
    def highlight(self) -> Highlight | None:
        if self._highlight is None and self._offer.choices:
            self._highlight = self._show()
        return self._highlight

    @abstractmethod
    def command_for(self, cell: int) -> int | None:
        """What someone who wants this cell would give next."""

    @property
    def _guarded(self) -> bool:
        """One stray command must select nothing."""
        return self._offer.resting or self._offer.asking

    @abstractmethod
    def _begin(self) -> None: ...

    @abstractmethod
    def _take(self, command: int) -> int | None: ...

    @abstractmethod
    def _show(self) -> Highlight: ...
