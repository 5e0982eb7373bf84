"""The parts that reach beyond this computer, put together: the home, e-mail and SMS, and calls for help."""

from typing import TYPE_CHECKING

from app.aid.ticks import GuardedTicks
from app.calling.battery import BatteryWatch
from app.calling.calls import Calls
from app.calling.headset import HeadsetWatch
from app.calling.letters import Letters
from app.calling.notifications import Heartbeat, Notifications
from app.calling.settings import CallState, Plan, Way
from app.calling.signals import Signals
from app.home.home import Home
from app.i18n import tr
from app.inputs.handover import Fault
from app.messaging.post import Post
from app.pages.alarm import Alarm
from app.pages.book import Book
from app.pages.home_actions import HomeControl
from app.pages.mail import MailPages
from app.profile.secrets import Secrets

if TYPE_CHECKING:
    from app.aid.aid import Aid


class Outside:
    """It is made before the aid's inputs are, so it asks about those only later."""

    def __init__(self, aid: "Aid", book: Book) -> None:
        self._aid = aid
        world, profile, notices, clock = aid.world, aid.world.profile, aid.notices, aid.world.clock
        secrets = Secrets(profile.folder)
        self.home = home = Home(profile, secrets, clock, self._spares_home, world.hub, world.build_hub)
        self.post = post = Post(profile, profile.writer, secrets, clock, notices, home.messengers, self._is_trial)
        self.home_control = HomeControl(book, home, notices, clock)
        self.mail = MailPages(book, post, aid.message, aid.speaking, world.speaker, aid.vocabulary.learn)

        plan, state = profile.stored_file("calls.json", Plan()), profile.stored_file("open-call.json", CallState())
        letters = Letters(post)
        routes = {
            Way.DEVICE: Signals(home, state, notices, clock),
            Way.NOTIFY: Notifications(home),
            Way.MAIL: letters,
            Way.SMS: letters,
        }
        self.calls = calls = Calls(profile, plan, state, routes, world.bell, notices, clock, world.calendar)
        self.alarm = Alarm(book, calls, aid.speaking, notices, self._selects_by_trial)
        battery = BatteryWatch(world.read_charge, calls.trouble)
        headset = HeadsetWatch(calls.trouble)
        heartbeat = Heartbeat(home, lambda: plan.value.heartbeat)
        self.tick = GuardedTicks(
            aid.notices,
            lambda: battery.tick(clock()),
            lambda: headset.tick(clock(), aid.brain, aid.settings.use_headset, aid.switchboard.flashing),
            lambda: calls.trouble("input", self._lost_input()),
            lambda: calls.trouble("vital", " ".join(home.vital_off.values()) or None),
            lambda: heartbeat.tick(clock()),
            calls.tick,
            self.alarm.tick,
            post.tick,
            self.mail.tick,
            self.home_control.tick,
        )

    def close(self) -> None:
        """The home goes first, to stop its motors. An open call is left to be taken up at the next start."""
        try:
            self.home.close()
        finally:
            self.post.close()

    def _lost_input(self) -> str | None:
        aid, cause = self._aid, self._aid.inputs.handover.cause
        # A face that turns into the pillow at night is no reason to wake the house; a camera that has gone is.
        if cause is None or aid.trial.running or aid.wizards.running or aid.inputs.camera_for_now is not None:
            return None
        return None if cause is Fault.NO_FACE and aid.screen.page.resting else tr(cause.text)

    def _is_trial(self) -> bool:
        return self._aid.pretending

    def _spares_home(self) -> bool:
        return self._aid.pretending or self._aid.rehearsing

    def _selects_by_trial(self) -> bool:
        """During a replay or a calibration the person's own input works the alarm, and that call is real."""
        return self._aid.inputs.replayed or (self._aid.brain.is_trial and self._aid.switchboard.lent)
