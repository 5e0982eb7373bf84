"""From a switch's contact, which bounces and trembles, to the presses that were meant."""

from dataclasses import dataclass
from enum import Enum, auto

# A contact that opens for less than this has only bounced.
BOUNCE_SECONDS = 0.04
# A switch that was down for this long was lain on, and letting it go means nothing.
_LAIN_ON_SECONDS = 15.0


class Happening(Enum):
    TOUCH = auto()
    PRESS = auto()
    LONG_PRESS = auto()
    RELEASE = auto()
    TOO_SHORT = auto()
    TOO_LONG = auto()
    TOO_SOON = auto()


@dataclass(frozen=True)
class Event:
    """`seconds` is how long the switch was held or, for TOO_SOON, how long after the last press it came."""

    happening: Happening
    at: float
    seconds: float = 0.0


@dataclass(frozen=True)
class PressRules:
    hold: float = 0.0
    repeat: float = 0.0
    on_release: bool = False
    # With a long press, a short one can only be told when it ends.
    long: float | None = None


class PressFilter:
    def __init__(self, rules: PressRules, pressed_at: float | None = None) -> None:
        self._rules = rules
        self._down_at: float | None = None
        self._up_at: float | None = None
        self.pressed_at = pressed_at
        self._too_soon = self._settled = self._was_long = False

    @property
    def down(self) -> bool:
        return self._down_at is not None

    def is_recovering(self, now: float) -> bool:
        """After a press: it has not been let go yet, or another would come too soon."""
        too_soon = self.pressed_at is not None and now - self.pressed_at < self._rules.repeat
        return too_soon or (self.down and self._settled)

    def feed(self, down: bool, at: float) -> list[Event]:
        events = self.tick(at)
        if not down:
            if self._down_at is not None and self._up_at is None:
                self._up_at = at
        elif self._down_at is None:
            events += self._close(at) + self.tick(at)
        else:
            self._up_at = None
        return events

    def tick(self, now: float) -> list[Event]:
        if self._down_at is None:
            return []
        rules, events = self._rules, []
        held = (now if self._up_at is None else self._up_at) - self._down_at
        if rules.long is not None and held >= rules.long and not self._was_long:
            # Never filtered as a repeat: it may be the alarm.
            self._was_long = self._settled = True
            events.append(Event(Happening.LONG_PRESS, now, held))
        if rules.long is None and not rules.on_release and held >= rules.hold and not self._settled:
            events.append(self._press(self._down_at + rules.hold, held))
        if self._up_at is not None and now - self._up_at >= BOUNCE_SECONDS:
            events += self._open(self._up_at, held)
        return events

    def abandon(self) -> None:
        """The release will never be seen, and must not be made up."""
        self._down_at = self._up_at = None

    def _close(self, at: float) -> list[Event]:
        self._down_at, self._was_long = at, False
        since = None if self.pressed_at is None else at - self.pressed_at
        self._too_soon = self._settled = since is not None and since < self._rules.repeat
        if self._too_soon:
            return [Event(Happening.TOO_SOON, at, since or 0.0)]
        return [] if self._rules.on_release else [Event(Happening.TOUCH, at)]

    def _open(self, at: float, held: float) -> list[Event]:
        self.abandon()
        events = []
        if not self._settled:
            ignored = Happening.TOO_SHORT if held < self._rules.hold else Happening.TOO_LONG
            meant = self._rules.hold <= held < _LAIN_ON_SECONDS
            events.append(self._press(at, held) if meant else Event(ignored, at, held))
        elif not self._too_soon:
            # A tremor comes as the switch is let go, however long it was held.
            self.pressed_at = at
        return [*events, Event(Happening.RELEASE, at, held)]

    def _press(self, at: float, held: float) -> Event:
        self._settled, self.pressed_at = True, at
        return Event(Happening.PRESS, at, held)
