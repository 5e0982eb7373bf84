"""What every decoder of a few commands promises: SSVEP, motor imagery and the switches from a headset."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Protocol

from bci.erp.decoder import Decision
from bci.signals import Samples

# For each command that was meant, the shares of the decisions that went to each command.
Confusion = tuple[tuple[float, ...], ...]


@dataclass(frozen=True)
class Feedback:
    """`levels` run from 0 to 1, at which a command is taken. Under `muscle` activity nothing is decided."""

    levels: tuple[float, ...] = ()
    muscle: bool = False


@dataclass(frozen=True)
class Skill:
    """How well a person gives the commands, judged on trials that the model had not seen.

    `seconds` is the mean time to a decision, with that of the trials which ended in none.
    """

    above_chance: bool
    confusion: Confusion
    seconds: float
    false_per_minute: float


class CommandDecoder(Protocol):
    """Time 0 is the first sample ever fed. A trial may last for hours, and to abstain is to give no decision."""

    def feed(self, samples: Samples) -> Decision | None:
        """Take the next chunk (channels x time, microvolts). After a decision there is none until `begin`."""

    def begin(self, caution: float = 1.0, learn: bool = False) -> None:
        """Start a trial, on the samples fed from now on. `caution` multiplies the odds that nothing is meant.

        With `learn`, a model that can do so learns from this trial, if it ends in a confident decision.
        """

    def cancel(self) -> None:
        """End the trial without a decision."""

    def feedback(self) -> Feedback: ...

    def exclude(self, channels: Collection[str]) -> None:
        """These are faulty, in place of those named before: do without them, or abstain."""


class CommandModel(Protocol):
    @property
    def paradigm(self) -> str: ...

    @property
    def labels(self) -> tuple[str, ...]:
        """A decision is an index into these, which are those of the calibration."""

    def decoder(self, channels: Sequence[str], rate: float, source: str = "EEG") -> CommandDecoder:
        """Raises `EegError`, naming the `source`, for a stream that does not match the calibration."""
