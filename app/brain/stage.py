"""What an input from a headset works with, and what the loop expects of it. Nothing here loads the EEG libraries."""

import random
from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass
from enum import Enum, auto
from pathlib import Path
from typing import TYPE_CHECKING

from app.aid.switchboard import Switchboard
from app.pages.book import Book
from app.pages.message import Message
from app.pages.model import Action, Cell
from app.pages.notices import Notices
from app.pages.screen import Screen
from app.pages.speaking import Speaking
from app.profile.profile import Profile
from app.profile.settings import Settings

if TYPE_CHECKING:
    from input_devices.sources.eeg import EegSource
    from input_devices.sources.headset import Headset


@dataclass(frozen=True)
class ReplayFiles:
    """With no calibration named, the one that lies beside the run is used."""

    run: Path
    calibration: tuple[Path, ...] = ()


class Opening(Enum):
    """What a headset is started for."""

    USE = auto()
    QUICK_CALIBRATION = auto()
    WIZARD = auto()
    SIGNAL = auto()
    PRACTICE = auto()


@dataclass(frozen=True)
class Prompt:
    """What is shown of the commands in use, around the board. Each tuple is empty, or has an entry for each."""

    names: tuple[str, ...] = ()
    icons: tuple[str, ...] = ()
    # Of the patches; one of 0 stays dark.
    hertz: tuple[float, ...] = ()
    # The EEG counts now. Otherwise the person is finding their next command.
    listening: bool = False
    levels: tuple[float, ...] = ()
    muscle: bool = False
    # The command that a wizard asks for.
    cue: int | None = None


@dataclass(frozen=True)
class Stage:
    book: Book
    profile: Profile
    switchboard: Switchboard
    speaking: Speaking
    notices: Notices
    # Reads and decodes; training has its own worker, so that it never holds the EEG up.
    worker: Executor
    training_worker: Executor
    clock: Callable[[], float]
    chance: random.Random
    connect: Callable[[Settings], "EegSource"]
    message: Message
    screen: Callable[[], Screen]
    rehearse: Callable[[bool], None]
    switch_is_lost: Callable[[], bool]

    @property
    def settings(self) -> Settings:
        return self.profile.settings.value


class BrainInput:
    """The defaults do nothing."""

    # The pages to close when it stops.
    pages: tuple[str, ...] = ()
    headset: "Headset | None" = None
    prompt: Prompt | None = None

    @property
    def recording(self) -> bool:
        """A run is under way, in which nobody selects anything."""
        return False

    def menu_cells(self) -> tuple[Cell, ...]:
        """What it adds to the home menu, such as its practice."""
        return ()

    def tick(self, now: float) -> bool:
        """False once the person has left it."""
        return False

    def open(self, opening: Opening) -> None:
        """Turn to something else with the same headset."""

    def note(self, action: Action) -> None:
        """A selection was made, by any input."""

    def close(self) -> None:
        """Let go of the device."""


Starter = Callable[[Stage], BrainInput]
