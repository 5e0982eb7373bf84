"""Starting and stopping the inputs that flash: consent first, and a way out at every step."""

import logging
import random
from collections.abc import Callable
from concurrent.futures import Executor, Future
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

from app.aid.switchboard import Switchboard
from app.i18n import tr
from app.pages.book import Book, question
from app.pages.model import Action, Page
from app.pages.notices import Notices
from app.profile.profile import Profile
from app.profile.settings import InputName
from bci.errors import EegError

_CONSENT = "flashing_consent"

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class ReplayFiles:
    """With no calibration named, the one that lies beside the run is used."""

    run: Path
    calibration: tuple[Path, ...] = ()


@dataclass(frozen=True)
class Stage:
    """What a flashing input works with."""

    book: Book
    profile: Profile
    switchboard: Switchboard
    worker: Executor
    clock: Callable[[], float]
    chance: random.Random
    say: Callable[[str], None]
    notices: Notices


class FlashingInput(Protocol):
    @property
    def pages(self) -> tuple[str, ...]:
        """The pages to close when it stops."""

    def tick(self, now: float) -> bool:
        """False once the person has left it."""


Starter = Callable[[Stage], FlashingInput]


class FlashingInputs:
    """The person's own input keeps working while one of these loads, and takes over again when it stops."""

    def __init__(self, stage: Stage) -> None:
        self._stage = stage
        self._asking: tuple[InputName, Callable[[], Starter]] | None = None
        self._loading: Future[Starter] | None = None
        self._running: FlashingInput | None = None
        self.name: InputName | None = None
        stage.book.add_page(_CONSENT, lambda _: _consent_page())
        stage.book.add_action("allow_flashing", lambda _: self._allow())

    @property
    def loading(self) -> bool:
        return self._loading is not None

    def start_simulated(self, recalibrate: bool = False) -> None:
        folder = self._stage.profile.simulated_calibrations

        def load() -> Starter:
            # Imported on the worker: the EEG libraries take a second, and most people never need them.
            from app.aid import simulated_input

            return simulated_input.prepare(folder, recalibrate)

        self._start("simulated", load)

    def start_replay(self, files: ReplayFiles) -> None:
        def load() -> Starter:
            from app.aid import replay_input

            return replay_input.prepare(files)

        self._start("replay", load)

    def stop(self) -> None:
        pages = () if self._running is None else self._running.pages
        self._asking = self._loading = self._running = self.name = None
        self._stage.book.close(_CONSENT, *pages)
        self._stage.switchboard.set_guest(None, self._stage.clock())

    def tick(self, now: float) -> int | None:
        """The cell that the flashing selected, if any."""
        try:
            return self._advance(now)
        except EegError as error:
            self._stage.notices.warn(tr(error.template, **error.values))
        except Exception:
            # Whatever failed, the person must get their own input back.
            log.exception("A flashing input failed")
            self._stage.notices.warn(tr("The P300 input has failed and is stopped."))
        self.stop()
        return None

    def _advance(self, now: float) -> int | None:
        if self._loading is not None and self._loading.done():
            loaded, self._loading = self._loading, None
            self._running = loaded.result()(self._stage)
            return None
        if self._running is not None and not self._running.tick(now):
            self.stop()
        # A selection is only meaningful for the cells on screen, so wait for a change of page to be drawn.
        return None if self._stage.book.stale else self._stage.switchboard.tick_guest(now)

    def _start(self, name: InputName, load: Callable[[], Starter]) -> None:
        self.stop()
        if self._stage.profile.settings.value.flashing_allowed:
            self.name, self._loading = name, self._stage.worker.submit(load)
        else:
            self._asking = name, load
            self._stage.book.open(_CONSENT)

    def _allow(self) -> None:
        if self._asking is not None:
            self._stage.profile.settings.change(flashing_allowed=True)
            self._start(*self._asking)


def _consent_page() -> Page:
    text = tr(
        "This input flashes the screen several times a second, which can bring on a seizure in people who are "
        "sensitive to light. If you have epilepsy, or have ever reacted to flashing light, ask your doctor "
        "first, and have someone beside you. They can stop the flashing at any time with the Esc key."
    )
    return question(
        tr("Flashing light"), text, tr("Do not flash"), tr("Flashing is safe for me"), Action("allow_flashing")
    )
