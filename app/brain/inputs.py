"""Starting and stopping the inputs from a headset: consent first, and a way out at every step."""

import logging
from collections.abc import Callable
from concurrent.futures import Future
from pkgutil import resolve_name
from typing import TYPE_CHECKING

from app.brain.stage import BrainInput, Opening, Prompt, ReplayFiles, Stage, Starter
from app.brain.wizard_pages import OTHER_INPUTS
from app.i18n import tr
from app.pages.book import question
from app.pages.model import Action, Cell, Page
from app.profile.input_names import PARADIGMS, InputName, is_pretence, is_simulated, paradigm_of
from app.profile.settings import Settings
from bci.errors import EegError

if TYPE_CHECKING:
    from input_devices.sources.eeg import EegSource
    from input_devices.sources.headset import Headset

_CONSENT = "flashing_consent"
# The setting that each input needs before it starts. The screening asks before each of its parts.
_CONSENTS = {"p300": "flashing_allowed", "rsvp": "flashing_allowed", "ssvep": "flicker_allowed"}
_RETRY_SECONDS = 15.0
# A simulated headset or a replay in which nothing happens for this long gives way to the person's real headset.
_FORGOTTEN_SECONDS = 180.0

log = logging.getLogger(__name__)


def connect_headset(settings: Settings) -> "EegSource":
    from bci.acquisition.headsets import HeadsetChoice
    from input_devices.sources.live_eeg import LiveEeg

    if (chosen := settings.headset) is None:
        raise EegError("No headset has been chosen yet")
    return LiveEeg(HeadsetChoice(chosen.kind, chosen.name, chosen.port, chosen.electrodes))


class BrainInputs:
    """The person's own input keeps working while one of these loads, and takes over again when it stops."""

    def __init__(self, stage: Stage) -> None:
        self._stage = stage
        self._asking: tuple[InputName, Callable[[], Starter]] | None = None
        self._loading: Future[Starter] | None = None
        self._running: BrainInput | None = None
        self._retry_at: float | None = None
        self._used_at = 0.0
        self.name: InputName | None = None
        stage.book.add_page(_CONSENT, lambda setting: consent_page(Action("allow_flashing"), setting))
        stage.book.add_action("allow_flashing", lambda _: self._allow())
        stage.book.add_action(OTHER_INPUTS.name, lambda _: self._screen_for_others())
        if stage.settings.use_headset:
            self.follow_settings()

    @property
    def loading(self) -> bool:
        return self._loading is not None

    @property
    def active(self) -> bool:
        """One is running, loading, or waiting to be tried again."""
        return self.name is not None or self._retry_at is not None

    @property
    def wants_headset(self) -> bool:
        """A real headset is running, loading, or waiting for consent."""
        return (self.name if self._asking is None else self._asking[0]) in PARADIGMS

    @property
    def headset_has_the_pages(self) -> bool:
        """A real headset is calibrated, and the person has left its wizard."""
        stage, running = self._stage, self._running
        calibrated = running is not None and self.name == stage.settings.paradigm and stage.settings.use_headset
        return (
            calibrated and stage.switchboard.lent and running is not None and stage.book.place.page not in running.pages
        )

    @property
    def headset(self) -> "Headset | None":
        return None if self._running is None else self._running.headset

    @property
    def prompt(self) -> Prompt | None:
        return None if self._running is None else self._running.prompt

    @property
    def allowed(self) -> bool:
        """The input that runs has the consent that it needs."""
        return self.name is None or not self._lacking_consent(self.name)

    @property
    def is_trial(self) -> bool:
        """The signals are not those of a real person here and now."""
        return is_pretence(self.name) or (self.headset is not None and self.headset.source.simulated)

    def start_headset(self, name: InputName, opening: Opening = Opening.USE) -> None:
        if self._running is not None and name == self.name:
            self._running.open(opening)
            return
        simulated, kind = is_simulated(name), paradigm_of(name) or "screening"
        root = self._stage.profile.calibrations(simulated, kind)

        def load() -> Starter:
            # Imported on the worker: most people never need the EEG code.
            starter: Starter = resolve_name(f"app.{kind}.session:Session").prepare(root, simulated, opening)
            return starter

        self._start(name, load)

    def start_replay(self, files: ReplayFiles) -> None:
        def load() -> Starter:
            from app.p300 import replay

            return replay.prepare(files)

        self._start("replay", load)

    def follow_settings(self) -> None:
        if self._stage.settings.use_headset:
            self.start_headset(self._stage.settings.paradigm)
        else:
            self.close()

    def menu_cells(self) -> tuple[Cell, ...]:
        return () if self._running is None else self._running.menu_cells()

    def note(self, action: Action) -> None:
        self._used_at = self._stage.clock()
        if self._running is not None:
            self._running.note(action)

    def stop(self) -> None:
        """It does not come back by itself, nor at the next start."""
        self._stage.profile.settings.change(use_headset=False)
        self.close()

    def close(self) -> None:
        running = self._running or BrainInput()
        self._asking = self._loading = self._running = self._retry_at = self.name = None
        self._stage.book.close(_CONSENT, *running.pages)
        self._stage.switchboard.set_guest(None, self._stage.clock())
        running.close()

    def tick(self, now: float) -> int | None:
        """The cell that the flashing selected, if any."""
        try:
            return self._advance(now)
        except EegError as error:
            self._stage.notices.warn(tr(error.template, **error.values))
        except OSError as error:
            self._stage.notices.warn(
                tr("{name} cannot be used: {reason}.", name=tr("The headset"), reason=error.strerror)
            )
        except Exception:
            # Whatever failed, the person must get their other input back.
            log.exception("An input from a headset failed")
            self._stage.notices.warn(tr("The headset’s input has failed and is stopped."))
        # The headset may be all that the person has, so it is tried again.
        self.close()
        self._retry_at = now + _RETRY_SECONDS if self._stage.settings.use_headset else None
        return None

    def _advance(self, now: float) -> int | None:
        if self._retry_at is not None and now >= self._retry_at:
            self.start_headset(self._stage.settings.paradigm)
        if self._loading is not None and self._loading.done():
            loaded, self._loading = self._loading, None
            self._running = loaded.result()(self._stage)
        if self._running is not None and self._running.recording:
            self._used_at = now
        in_its_place = self.name != self._stage.settings.paradigm and self._stage.settings.use_headset
        forgotten = in_its_place and now - self._used_at > _FORGOTTEN_SECONDS
        if self._running is not None and (forgotten or not self._running.tick(now)):
            self.close()
            if in_its_place:
                self.start_headset(self._stage.settings.paradigm)
        # A selection is only meaningful for the cells on screen, so wait for a change of page to be drawn.
        return None if self._stage.book.stale else self._stage.switchboard.tick_guest(now)

    def _start(self, name: InputName, load: Callable[[], Starter]) -> None:
        self.close()
        self._used_at = self._stage.clock()
        if setting := self._lacking_consent(name):
            self._asking = name, load
            self._stage.book.open(_CONSENT, setting)
        else:
            self.name, self._loading = name, self._stage.training_worker.submit(load)

    def _lacking_consent(self, name: InputName) -> str:
        setting = _CONSENTS.get("p300" if name == "replay" else paradigm_of(name) or "", "")
        return "" if not setting or getattr(self._stage.settings, setting) else setting

    def _screen_for_others(self) -> None:
        self.start_headset("simulated-screening" if is_simulated(self.name) else "screening")

    def _allow(self) -> None:
        if self._asking is not None:
            self._stage.profile.settings.change(**{self._stage.book.place.argument: True})
            self._start(*self._asking)


def consent_page(allow: Action, setting: str = "flashing_allowed") -> Page:
    if setting == "flicker_allowed":
        text = tr(
            "This input shows patterns that flicker all the time, at the very rates that most often bring on a "
            "seizure in people who are sensitive to light. Do not use it if you or a close relative have epilepsy, or "
            "you have ever reacted to flashing light. Have someone beside you: the Esc key stops it."
        )
        return question(tr("Flickering light"), text, tr("Do not flicker"), tr("Flicker is safe for me"), allow)
    text = tr(
        "This input flashes the screen several times a second, which can bring on a seizure in people who are "
        "sensitive to light. If you have epilepsy, or have ever reacted to flashing light, ask your doctor "
        "first, and have someone beside you. They can stop the flashing at any time with the Esc key."
    )
    return question(tr("Flashing light"), text, tr("Do not flash"), tr("Flashing is safe for me"), allow)
