"""A headset gives commands that nobody meant. They come slowly, and they do not follow the shapes."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

# In multiples of the person's usual time for a command.
_HESITANT, _LATE = 1.5, 3.0
_LEAST_PATIENCE_SECONDS = 12.0
# A call from standby is about three commands and their confirmations, and should take no longer than this.
_CALL_SECONDS, _CALL_COMMANDS = 35.0, 3


def affordable(usual_seconds: float, most: int) -> int:
    """Confirmations must not put the alarm out of the reach of someone whose commands come slowly."""
    return max(0, min(most, int(_CALL_SECONDS / usual_seconds) - _CALL_COMMANDS))


@dataclass(frozen=True)
class Strays:
    """A selection that they may have made needs `confirmations` more commands, each of them promptly."""

    confirmations: int = 0
    usual_seconds: float = 0.0

    @property
    def patience(self) -> float:
        return max(_LATE * self.usual_seconds, _LEAST_PATIENCE_SECONDS)

    def to_confirm(self, waits: Sequence[float], resting: bool, urgent: bool) -> int:
        # The wait for the first command is spent thinking, so it counts only if there was no other.
        if resting or fmean(waits[1:] or waits) > _HESITANT * self.usual_seconds:
            return self.confirmations
        return self.confirmations // 2 if urgent else 0


@dataclass
class Confirmation:
    """The command that is asked for changes each time, since a decoder that drifts gives the same one again."""

    cell: int
    commands: int
    given: tuple[int, ...]
    left: int
    slips: int = 0

    @property
    def asked(self) -> int:
        return (self.given[-1] + 1) % self.commands

    @property
    def refused(self) -> bool:
        """One slip is forgiven."""
        return self.slips > 1

    def take(self, command: int) -> None:
        if command == self.asked:
            self.given, self.left = (*self.given, command), self.left - 1
        else:
            self.slips += 1
