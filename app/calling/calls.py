"""The one call that is open, from its first ring until someone has come."""

import logging
import random
from collections.abc import Callable, Mapping
from datetime import datetime

from app.calling.escalation import Escalation, Run
from app.calling.route import Progress, Route, Summons
from app.calling.settings import FIRST_CODE, LAST_CODE, Call, CallState, Plan, Reason, Way
from app.calling.troubles import Troubles
from app.calling.wording import step_name, summons_text
from app.i18n import tr
from app.pages.notices import Notices
from app.profile.profile import Profile
from app.profile.stored_file import StoredFile
from app.speech.contract import Bell

_TEST_SECONDS = 300.0
_TEST_BELL_SECONDS = 3.0
_CODES = LAST_CODE - FIRST_CODE + 1
# It shares no factor with their number, so every code is used before any comes back.
_CODE_STRIDE = 3571
_BY_THE_PERSON = (Reason.EMERGENCY, Reason.COME)

log = logging.getLogger(__name__)


class Calls:
    """An emergency takes the place of any other call, "come when you can" that of a trouble, and that of a test."""

    def __init__(
        self,
        profile: Profile,
        plan: StoredFile[Plan],
        state: StoredFile[CallState],
        routes: Mapping[Way, Route],
        bell: Bell,
        notices: Notices,
        clock: Callable[[], float],
        calendar: Callable[[], datetime],
    ) -> None:
        self._profile = profile
        self.plan = plan
        self._state = state
        self.routes = routes
        self._bell = bell
        self._notices = notices
        self._clock = clock
        self._calendar = calendar
        self._troubles = Troubles(clock)
        self._called_for: set[str] = set()
        self._broken: set[Route] = set()
        self._escalation: Escalation | None = None
        self._began = 0.0
        self.bell_on = False
        # How each step of the latest test went, and who answered it.
        self.tested: list[Run] = []
        self.test_answered_by: str | None = None
        self.test_was_silent = False
        self._resume()

    @property
    def call(self) -> Call | None:
        return self._state.value.call

    @property
    def silent(self) -> bool:
        """The bell should be ringing, but cannot be heard."""
        return self.bell_on and not self._bell.healthy

    @property
    def failed_steps(self) -> list[str]:
        runs = self._escalation.runs if self._escalation else []
        return [step_name(run.step) for run in runs if run.outcome.progress is Progress.FAILED]

    @property
    def troubles(self) -> list[str]:
        """The faults that need someone. A call that the person made tells of them too."""
        return list(self._troubles.pressing.values())

    @property
    def is_real(self) -> bool:
        """A call is open that simulated input must neither replace nor end."""
        return self.call is not None and not self.call.bell_only and not self._is(Reason.TEST)

    def ask(self, reason: Reason, bell_only: bool = False) -> None:
        """The person calls. Asking again while it rings changes nothing, so answers on their way stay good."""
        if bell_only and self.is_real:
            if reason is Reason.EMERGENCY:
                self._ring(reason)
            return
        if (call := self.call) is not None:
            reason = call.reason if call.reason is Reason.EMERGENCY else reason
            if call.reason is reason and not call.promised and (bell_only or not call.bell_only):
                self._ring(reason)
                return
        self._begin(reason, bell_only, again=self._is(reason) and call is not None and call.promised)

    def trouble(self, key: str, text: str | None) -> None:
        """Report a fault in a translated sentence, or with None that it is over. It may be called at every tick."""
        self._troubles.report(key, text)

    def test(self) -> None:
        if self.call is None or self._is(Reason.TEST):
            self._begin(Reason.TEST)

    def end(self) -> None:
        """Someone has come, or the call is cancelled."""
        if self._is(Reason.TROUBLE):
            self._troubles.see_to()
        self._enter(None)

    def tick(self) -> None:
        self._follow_troubles()
        self._hear_answers()
        if (call := self.call) is None:
            return
        now, plan = self._clock(), self.plan.value
        if call.promised and now - self._began > plan.pace(call.reason).arrive_minutes * 60:
            self._begin(call.reason, again=True)
        elif call.reason is Reason.TEST and now - self._began > _TEST_SECONDS:
            self.end()
        elif call.reason is Reason.TEST and now - self._began > _TEST_BELL_SECONDS and self.bell_on:
            self.test_was_silent = self.silent
            self._ring(None)
        elif self._escalation is not None:
            self._take_steps(self._escalation, Summons(call, summons_text(call, plan.caller, self.troubles)))

    def _take_steps(self, escalation: Escalation, summons: Summons) -> None:
        was_failing = bool(self.failed_steps)
        just_failed = escalation.tick(self._clock(), summons)
        if self._is(Reason.TEST):
            return
        for run in just_failed:
            self._notices.warn(f"{tr('Failed: {steps}.', steps=step_name(run.step))} {run.outcome.cause}")
        if was_failing and not self.failed_steps:
            self._notices.settle(tr("Calling someone."))

    def _is(self, reason: Reason) -> bool:
        return self.call is not None and self.call.reason is reason

    def _resume(self) -> None:
        """A trouble that is still there will be reported again. Steps whose time has passed go at once."""
        call = self.call if self.call is not None and self.call.reason in _BY_THE_PERSON else None
        # The two files are saved one after the other, and either is reason enough to ring.
        if self._profile.draft.value.alarm_ringing and not (call and self._is(Reason.EMERGENCY) and not call.promised):
            self._begin(Reason.EMERGENCY)
        else:
            self._enter(call, 0.0 if call is None else max(0.0, self._calendar().timestamp() - call.since))

    def _follow_troubles(self) -> None:
        if self.call is not None and self.call.reason in _BY_THE_PERSON and not self.call.bell_only:
            return
        pressing = set(self._troubles.pressing)
        if pressing and (not self._is(Reason.TROUBLE) or pressing - self._called_for):
            self._begin(Reason.TROUBLE)
        elif not pressing and self._is(Reason.TROUBLE):
            self.end()
        self._called_for = pressing

    def _hear_answers(self) -> None:
        for route in dict.fromkeys(self.routes.values()):
            call = self.call if self._escalation is not None else None
            try:
                helper = route.tick(call)
            except Exception:
                if route not in self._broken:
                    log.exception("A route for calls failed")
                self._broken.add(route)
                continue
            if helper is None or call is None:
                continue
            if call.reason is Reason.TEST:
                self.test_answered_by = helper
            else:
                answered = {"promised": True, "helper": helper, "since": self._calendar().timestamp()}
                self._enter(call.model_copy(update=answered))

    def _begin(self, reason: Reason, bell_only: bool = False, again: bool = False) -> None:
        last = self._state.value.last_code or random.randint(FIRST_CODE, LAST_CODE)
        code = FIRST_CODE + (last - FIRST_CODE + _CODE_STRIDE) % _CODES
        since = self._calendar().timestamp()
        self._enter(Call(reason=reason, code=code, since=since, bell_only=bell_only, again=again))

    def _enter(self, call: Call | None, seconds_gone: float = 0.0) -> None:
        ringing = None if call is None or call.promised else call.reason
        # The bell comes first: nothing that follows can hold it up.
        self._ring(ringing)
        self._began, self._escalation, plan = self._clock() - seconds_gone, None, self.plan.value
        self._state.change(call=call, last_code=self._state.value.last_code if call is None else call.code)
        self._profile.draft.change(alarm_ringing=ringing is Reason.EMERGENCY)
        if call is not None and ringing is not None and not call.bell_only:
            steps = [
                step for step in plan.steps if ringing in (Reason.EMERGENCY, Reason.TEST) or not step.emergency_only
            ]
            repeat_seconds = None if ringing is Reason.TEST else plan.pace(ringing).repeat_minutes * 60
            self._escalation = Escalation(steps, self.routes, self._began, self._clock(), repeat_seconds)
            if ringing is Reason.TEST:
                self.tested, self.test_answered_by, self.test_was_silent = self._escalation.runs, None, False
        for route in self.routes.values():
            route.stop()

    def _ring(self, reason: Reason | None) -> None:
        self.bell_on = reason is not None
        if reason is None:
            self._bell.silence()
        else:
            self._bell.ring(self._profile.settings.value.alarm_volume, gentle=reason in (Reason.COME, Reason.TROUBLE))
