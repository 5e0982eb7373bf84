"""Which input is in charge of the cells."""

from collections.abc import Callable

from app.i18n import later
from app.profile.settings import InputName, OwnInput, Settings
from input_devices.contract import OFF_BOARD, Highlight, Method, Offer, Pointed, Pressed, Signal
from input_devices.methods.arrows import Arrows
from input_devices.methods.dwell import Dwell
from input_devices.methods.scanning import OneSwitchScan, TwoSwitchScan

INPUT_LABELS: dict[InputName, str] = {
    "mouse": later("Mouse, touch or arrow keys"),
    "dwell": later("Dwell"),
    "one-switch": later("One switch"),
    "two-switches": later("Two switches"),
    "p300": later("P300 headset"),
    "simulated": later("P300, simulated headset"),
    "replay": later("P300, replayed recording"),
}
_OWN_METHODS: dict[OwnInput, Callable[[Settings], Method]] = {
    "mouse": lambda _: Arrows(),
    "dwell": lambda settings: Dwell(settings.dwell_seconds),
    "one-switch": lambda settings: OneSwitchScan(settings.scan_seconds),
    "two-switches": lambda _: TwoSwitchScan(),
}
# The contacts of a mechanical switch bounce for less than this.
_BOUNCE_SECONDS = 0.04


class Switchboard:
    """The person's own input is always there. A flashing `guest` takes its place for a time.

    On a watched page both run: the guest flashes the matrix, and the person keeps back, undo and the alarm.
    """

    def __init__(self, settings: Settings) -> None:
        self._own = _OWN_METHODS[settings.input](settings)
        self._guest: Method | None = None
        self._offer = Offer()
        self._watched = False
        self._pointer = OFF_BOARD
        self._pressed_at: dict[int, float] = {}

    @property
    def lent(self) -> bool:
        """A guest has all the cells, and the person's own input has none."""
        return self._guest is not None and not self._watched

    @property
    def flashing(self) -> bool:
        return self._guest is not None

    @property
    def highlights(self) -> tuple[Highlight, ...]:
        return tuple(highlight for method in self._running() if (highlight := method.highlight) is not None)

    def cell_under_pointer(self) -> int | None:
        choice = self._offer.at(self._pointer.x, self._pointer.y)
        return None if choice is None else choice.cell

    def configure(self, settings: Settings, now: float) -> None:
        self._own = _OWN_METHODS[settings.input](settings)
        self._restart(now)

    def set_guest(self, guest: Method | None, now: float) -> None:
        # The mouse was left wherever the last click fell, which says nothing of what is wanted now.
        self._guest, self._pointer = guest, OFF_BOARD
        self._restart(now)

    def offer(self, offer: Offer, watched: bool, now: float) -> None:
        self._offer, self._watched = offer, watched
        self._restart(now)
        if offer.asking and self.lent:
            self._pointer = OFF_BOARD

    def receive(self, signal: Signal, now: float) -> int | None:
        if isinstance(signal, Pointed):
            self._pointer = signal
        elif isinstance(signal, Pressed):
            previous, self._pressed_at[signal.switch] = self._pressed_at.get(signal.switch), now
            if previous is not None and now - previous < _BOUNCE_SECONDS:
                return None
        return (self._guest if self.lent and self._guest else self._own).receive(signal, now)

    def tick_own(self, now: float) -> int | None:
        return None if self.lent else self._own.tick(now)

    def tick_guest(self, now: float) -> int | None:
        return None if self._guest is None else self._guest.tick(now)

    def appeared(self, highlight: Highlight, now: float) -> None:
        for method in self._running():
            method.appeared(highlight, now)

    def _running(self) -> list[Method]:
        own = [] if self.lent else [self._own]
        return own if self._guest is None else [*own, self._guest]

    def _restart(self, now: float) -> None:
        # Told first where the pointer already is, so that dwell does not start under a pointer at rest.
        self._own.receive(self._pointer, now)
        for method in self._running():
            method.offer(self._offer, now)
