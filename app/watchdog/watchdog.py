"""Runs the aid, and runs it again until someone quits. It loads no Qt, numpy or pydantic, and writes no file."""

import logging
import signal
import time
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from app.profile.input_names import is_pretence
from app.speech.bell import AlarmBell
from app.speech.contract import Bell
from app.watchdog.aid_process import AidProcess
from app.watchdog.contract import REFUSED, Mode, Orders, Session

HANG_SECONDS = 10.0
# For a start from a cold disk, or a change of profile.
SLOW_SECONDS = 60.0
_LOOK_SECONDS = 0.25
# A call is rung from here as soon as the aid seems stuck, since its own bell may be stuck with it.
_STAND_IN_SECONDS = 2.0
_CLOSING_SECONDS = 8.0
_REMEMBERED_SECONDS = 600.0
_SAFE_AFTER, _BARE_AFTER = 3, 5
_PAUSE_SECONDS = 5.0

log = logging.getLogger(__name__)


def watch(orders: Orders) -> int:
    with closing(AlarmBell()) as bell:
        watchdog = Watchdog(bell)
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, lambda *_: watchdog.stop())
        return watchdog.run(orders)


class Watchdog:
    def __init__(self, bell: Bell) -> None:
        self._bell = bell
        self._stopped = False
        # Seconds spent watching. A suspend adds next to nothing, whatever the system's clocks make of it.
        self._awake = 0.0
        self._looked_at = time.monotonic()
        self._failures: list[float] = []

    def stop(self) -> None:
        self._stopped = True

    def run(self, orders: Orders) -> int:
        while not self._stopped:
            try:
                aid = AidProcess(orders)
            except OSError as error:
                log.error("The aid cannot be started: %s", error.strerror)
                orders = self._after_failure(replace(orders, after="crash"))
                continue
            status = self._follow(aid)
            aid.end(_CLOSING_SECONDS if self._stopped else 0)
            if self._stopped or aid.phase == "quit":
                break
            # While the aid was down, another may have opened the profile. That one carries on.
            if status == REFUSED and not aid.beats:
                return REFUSED
            orders = _for_real(orders, aid)
            if aid.phase == "retry":
                # One more failure, and it is the safe mode again.
                self._failures = [self._awake] * (_SAFE_AFTER - 1)
                orders = replace(orders, mode="full", after="")
                self._sound(orders.session, False)
            else:
                orders = self._after_failure(replace(orders, after="hang" if status is None else "crash"))
        return 0

    def _follow(self, aid: AidProcess) -> int | None:
        """Its exit status, or None if it hangs or is to be stopped."""
        beats, heard_at = 0, self._awake
        while (status := aid.status_within(_LOOK_SECONDS)) is None and not self._stopped:
            self._count_time()
            if aid.beats != beats:
                beats, heard_at = aid.beats, self._awake
                self._bell.silence()
            silent = self._awake - heard_at
            if silent > (HANG_SECONDS if aid.phase in ("running", "retry") else SLOW_SECONDS):
                break
            if silent > _STAND_IN_SECONDS and aid.phase == "running":
                self._sound(aid.session, False)
        return status

    def _after_failure(self, orders: Orders) -> Orders:
        self._failures = [*(at for at in self._failures if self._awake - at < _REMEMBERED_SECONDS), self._awake]
        count = len(self._failures)
        mode: Mode = "bare" if count >= _BARE_AFTER else "safe" if count >= _SAFE_AFTER else "full"
        log.warning("After a %s, the aid starts again: %s", orders.after, mode)
        self._sound(orders.session, mode != "full")
        resume_at = self._awake + _PAUSE_SECONDS * (count > _BARE_AFTER)
        while self._awake < resume_at and not self._stopped:
            time.sleep(_LOOK_SECONDS)
            self._count_time()
        return replace(orders, mode=mode)

    def _sound(self, session: Session, needs_someone: bool) -> None:
        if session.bell or needs_someone:
            # With no aid at all the person cannot call, so a chime is no longer enough.
            stranded = needs_someone and len(self._failures) > _BARE_AFTER
            self._bell.ring(session.volume, gentle=session.bell != "alarm" and not stranded)

    def _count_time(self) -> None:
        before, self._looked_at = self._looked_at, time.monotonic()
        self._awake += min(self._looked_at - before, 2 * _LOOK_SECONDS)


def _for_real(orders: Orders, aid: AidProcess) -> Orders:
    """The next start has the person's last input: no replay, simulation or video file."""
    is_video = orders.camera is not None and Path(orders.camera).is_file()
    # An aid that has run has stored the input that was asked for, and it may have been changed since.
    name = None if aid.beats or is_pretence(orders.input_name) else orders.input_name
    return replace(orders, session=aid.session, input_name=name, replay=[], camera=None if is_video else orders.camera)
