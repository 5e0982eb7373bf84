"""What Undo will take back."""

from collections.abc import Callable
from dataclasses import dataclass

_MOST_STEPS = 100


@dataclass(frozen=True)
class Step:
    """`label` is translated when shown, unless it is the person's own text or a device's name."""

    label: Callable[[], str]
    revert: Callable[[], None]
    moves_the_home: bool = False


class History:
    def __init__(self) -> None:
        self._steps: list[Step] = []
        self._aside: list[list[Step]] = []

    @property
    def last(self) -> Step | None:
        return self._steps[-1] if self._steps else None

    def add(self, step: Step) -> None:
        # One Undo too many while writing must not move the bed.
        kept = [old for old in self._steps if step.moves_the_home or not old.moves_the_home]
        self._steps = [*kept, step][-_MOST_STEPS:]

    def set_aside(self, aside: bool) -> None:
        """While the person's steps are aside, Undo sees only those made since. These can be set aside in turn."""
        if aside:
            self._aside.append(self._steps)
        self._steps = [] if aside else self._aside.pop()

    def undo(self) -> None:
        if self._steps:
            self._steps.pop().revert()
