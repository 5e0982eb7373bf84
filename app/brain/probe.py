"""A short try of one input from a headset, for the screening."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import ClassVar

from app.brain.stage import Prompt, Stage
from app.pages.model import Page
from bci.acquisition.simulated import Activity
from bci.recordings import Recording
from input_devices.methods.recorder import Recorder
from input_devices.sources.headset import Headset


@dataclass(frozen=True)
class Finding:
    """`letters_per_minute` is 0 where the try was not above chance. `detail` is a few words, such as which switch."""

    letters_per_minute: float
    detail: str = ""


class Probe(ABC):
    """One recording of two or three minutes. The methods after `start` concern the run that it returned."""

    # The setting that must be true first, if it flashes or flickers.
    consent: ClassVar[str] = ""

    def __init__(self, stage: Stage) -> None:
        self._stage = stage

    @abstractmethod
    def title(self) -> str: ...

    @abstractmethod
    def instructions(self) -> str: ...

    @abstractmethod
    def fits(self, channels: Sequence[str]) -> bool:
        """The headset has the electrodes for it."""

    def activities(self, channels: Sequence[str], seed: int) -> tuple[Activity, ...]:
        """What a simulated headset needs in order to show this response. Asked for once, before `start`."""
        return ()

    @abstractmethod
    def start(self, headset: Headset, path: Path) -> Recorder: ...

    @abstractmethod
    def page(self) -> Page:
        """A watched page. It is asked for at every tick, and shown anew when it differs."""

    def prompt(self) -> Prompt | None:
        return None

    def pretend(self) -> int | None:
        """Called at every tick, and once after the run: set the activities. Returns the cell that is attended."""
        return None

    @abstractmethod
    def judge(self, recording: Recording) -> Finding:
        """On a worker, by held-out trials. The speed counts prediction, pauses and corrections."""
