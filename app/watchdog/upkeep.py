"""What the aid does around each turn of its loop in order to stay up, and how it takes up where it left off."""

import logging
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Literal

from pydantic import ValidationError

from app.aid.aid import Aid
from app.i18n import tr
from app.pages.book import MENU
from app.pages.keyboard import KEYBOARD
from app.profile.profile import Profile
from app.watchdog.contract import Session

# Pages that ask nothing and do nothing by themselves. From any other, the person gets the one before it.
_CALM_PAGES = {
    *("keyboard", "symbols", "accents", "board", "company", "my_voice", "my_input"),
    *("rooms", "room", "device", "mail", "mail_inbox", "mail_sent"),
}
_STALL_SECONDS = 3.0
_SETTLING_SECONDS = 0.5
_SAVE_AGAIN_SECONDS = 5.0

log = logging.getLogger(__name__)


def take_up_draft(profile: Profile, session: Session) -> None:
    """Either copy may be the later by one selection, and either is reason enough to ring."""
    if session.draft:
        ringing = profile.draft.value.alarm_ringing or session.bell == "alarm"
        # The aid may have been upgraded under a watchdog that kept running.
        with suppress(ValidationError):
            profile.draft.change(**session.draft | {"alarm_ringing": ringing})


def take_up_page(aid: Aid, session: Session) -> None:
    """The alarm and Rest have opened their own pages, which stay open whatever the session says."""
    book = aid.wizards.book
    opened = {place.page: place.argument for place in book.trail[1:]}
    book.open(MENU)
    for page, argument in session.trail:
        # It was writing for another program, and the rest of a password must not go into the message.
        if page == KEYBOARD and argument:
            break
        if page in _CALM_PAGES or page in opened:
            book.open(page, argument)
    for page, argument in opened.items():
        if not book.is_open(page):
            book.open(page, argument)


def report_restart(aid: Aid, after: str) -> None:
    log.warning("Restarted after a %s", after)
    # The change on trial may be what failed, and its question must not meet a press meant for something else.
    aid.trial.revert()
    aid.notices.warn(tr("The aid had stopped, and has started again by itself."))


class Upkeep:
    """`folder` is the person's own, even where the aid runs on a stand-in."""

    def __init__(self, aid: Aid, folder: Path, beat: Callable[[Session | None], None]) -> None:
        self._aid = aid
        self._folder = str(folder)
        self._beat = beat
        self._told: object = None
        self._stepped_at: tuple[float, float] | None = None
        self._unsettled = False
        self._settled_at = self._save_at = 0.0

    def unsettle(self) -> None:
        """For a moment nothing is selected, and afterwards not the cell that the pointer happens to rest on."""
        self._unsettled = True

    def before_step(self) -> None:
        aid, now, last = self._aid, (time.monotonic(), time.time()), self._stepped_at
        # On some systems only the calendar shows a suspend.
        stalled = last is not None and max(now[0] - last[0], now[1] - last[1]) > _STALL_SECONDS
        self._stepped_at = now
        if stalled or self._unsettled:
            self._unsettled, self._settled_at = False, now[0] + _SETTLING_SECONDS
        if now[0] < self._settled_at:
            aid.inputs.switches.poll(aid.world.clock(), False)
            for suspended in (True, False):
                aid.switchboard.suspend(suspended, aid.world.clock())

    def after_step(self) -> None:
        aid, profile = self._aid, self._aid.world.profile
        state = aid.wizards.book.trail, profile.draft.value, aid.calls.call, aid.settings.alarm_volume
        self._beat(None if state == self._told else self._session())
        self._told = state
        if time.monotonic() >= self._save_at:
            self._save_at = time.monotonic() + _SAVE_AGAIN_SECONDS
            profile.save_again()
            aid.boards.save_again()
            for shelf in (aid.post.inbox.shelf, aid.post.outbox.shelf):
                profile.writer.submit(shelf.save_again)

    def _session(self) -> Session:
        aid, call = self._aid, self._aid.calls.call
        calling = aid.alarm.open and call is not None and not call.promised
        bell: Literal["", "chime", "alarm"] = "alarm" if aid.alarm.ringing else "chime" if calling else ""
        trail = [[place.page, place.argument] for place in aid.wizards.book.trail]
        draft = aid.world.profile.draft.value.model_dump(mode="json")
        return Session(self._folder, trail, draft, bell, aid.settings.alarm_volume)
