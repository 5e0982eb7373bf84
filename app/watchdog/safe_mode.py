"""After repeated failures: the alarm, yes and no, and the keyboard, on as little of the profile as they need."""

import logging
from collections.abc import Callable
from concurrent.futures import Executor, Future
from pathlib import Path
from typing import Any, TypeVar

from app.aid.aid import Aid
from app.calling.settings import Reason
from app.i18n import tr
from app.inputs.own import Loan
from app.pages.alarm import CALL
from app.pages.boards import BOARD, YES_NO
from app.pages.book import MENU, question
from app.pages.keyboard import KEYBOARD, SAVE_PHRASE
from app.pages.model import Action, Cell, Page, Panel, Tone, link
from app.pages.rest import REST
from app.profile.profile import Profile
from app.profile.stored_file import StoredFile, Value

Result = TypeVar("Result")

LEAVE = Action("leave_safe_mode")
_ASK = "ask_to_leave_safe_mode"

log = logging.getLogger(__name__)


class Idle(Executor):
    """Never does what it is given."""

    def submit(self, job: Callable[..., Result], /, *arguments: Any, **options: Any) -> Future[Result]:
        return Future()


class SafeProfile(Profile):
    """Only the settings, the draft, an open call and the calibrations are the person's. The rest is as if new."""

    def __init__(self, folder: Path, writer: Executor, first_language: str) -> None:
        super().__init__(folder, writer, first_language)
        self._own_folder, self._own_writer = folder, writer
        # Nothing is ever written there.
        self.folder, self.writer = folder / "safe-mode", Idle()
        self.records.hands_off = True

    def stored_file(self, name: str, default: Value) -> StoredFile[Value]:
        if name == "open-call.json":
            return self._open(self._own_folder / name, default, self._own_writer)
        return super().stored_file(name, default)

    def calibrations(self, simulated: bool, kind: str = "p300") -> Path:
        return self._own_folder / super().calibrations(simulated, kind).relative_to(self.folder)


def enter_safe_mode(aid: Aid, bare: bool, leave: Callable[[], None]) -> None:
    log.warning("Safe mode%s", ", with the backup input" * bare)
    book, settings = aid.wizards.book, aid.settings
    book.add_page(MENU, lambda _: _home_page())
    book.add_page(_ASK, lambda _: _leaving_page())
    book.add_action(LEAVE.name, lambda _: leave())
    book.add_action(SAVE_PHRASE.name, lambda _: aid.notices.tell(tr("Phrases cannot be saved in the safe mode.")))
    book.stale = True
    if bare and (settings.use_headset or aid.inputs.headsets.in_use or aid.inputs.webcam.camera is not None):
        aid.brain.close()
        aid.inputs.loan = Loan(settings.backup_changes())
    if not aid.alarm.open:
        aid.calls.ask(Reason.COME)


def explanation() -> str:
    return tr("The aid kept failing, so only the essentials are on. Calls sound only at this computer.")


def _home_page() -> Page:
    cells = (
        Cell(tr("Yes / no"), link(BOARD, YES_NO), "thumbs-up-down-outline", Tone.LINK),
        Cell(tr("Keyboard"), link(KEYBOARD), "keyboard-outline", Tone.LINK),
        Cell(tr("Call"), link(CALL), "bell-outline", Tone.LINK),
        Cell(tr("Rest"), link(REST), "pause-circle-outline", Tone.LINK),
        Cell(tr("Full aid"), link(_ASK), "restart", Tone.LINK),
    )
    return Page(tr("Safe mode"), cells, panel=Panel.TEXT, text=explanation())


def _leaving_page() -> Page:
    return question(tr("Safe mode"), tr("Try the full aid again?"), tr("No, stay here"), tr("Yes, try it"), LEAVE)
