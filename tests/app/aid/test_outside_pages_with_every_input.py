"""No dead end, and the alarm within two selections, with devices of every kind, contacts, mail and open calls.

An input knows only where the cells are, so it walks one screen of each arrangement; the mouse walks them all.
"""

import shutil
from collections import deque
from typing import get_args

import pytest

from app.calling.route import Route
from app.calling.settings import Reason, Way
from app.messaging.contract import Channel, Contact, Fate, Incoming, Outgoing
from app.messaging.settings import ModemPort
from app.pages import home_pages, mail
from app.pages.alarm import CALL
from app.pages.book import BACK, MENU
from app.pages.model import ALARM, OPEN_MENU, Action, link
from app.profile.input_names import InputName
from tests.support.people import EACH_INPUT, PEOPLE, by_click, quick_settings
from tests.support.rig import STEP, Rig
from tests.support.scripted_hub import ScriptedHub, set_up

pytestmark = pytest.mark.usefixtures("no_chance_errors")

PAGES = {*home_pages.PAGES, mail.MAIL, *mail.PAGES, CALL, "alarm", "cancel_alarm"}
MOVES = ("open", "turn", "enter_group")
# The open call, whether it has been answered from elsewhere, and the pages from which the walk starts.
SCENES = [
    (None, False, (home_pages.ROOMS, mail.MAIL, CALL)),
    *((Reason.COME, promised, (CALL,)) for promised in (False, True)),
    *((Reason.EMERGENCY, promised, ("alarm",)) for promised in (False, True)),
]
ANNA = Contact(name="Anna", email="anna@example.org", phone="+393331234567")


class Helper(Route):
    answers = False

    def tick(self, call):
        return "Anna" if self.answers else None


class Walk:
    def __init__(self, folder, way, grid):
        self.rig = rig = Rig(
            folder,
            saving=False,
            build_hub=lambda settings, secret, clock: ScriptedHub(clock),
            grids={} if grid is None else dict.fromkeys(get_args(InputName), grid),
            flashing_allowed=True,
            self_calibration=False,
            **quick_settings(way),
        )
        self.book, self.helper = rig.aid._book, Helper()
        rig.aid.calls.routes[Way.NOTIFY] = self.helper
        # The simulated headset stands for a real one, so it is let into the scripted home, and its calls are real.
        rig.aid.home.is_trial = lambda: False
        set_up(rig.aid.home)
        fill_the_post(rig.aid.post)
        rig.aid.message.change("I would like to see you. " * 20, str)
        if way == "simulated":
            rig.aid.use_headset("simulated")
            rig.wait_until(lambda: rig.aid.switchboard.lent)

    def go(self, reason, promised, route):
        aid = self.rig.aid
        aid.calls.end()
        if reason is not None:
            aid.calls.ask(reason)
        self.helper.answers = promised
        self.rig.wait(STEP)
        self.helper.answers = False
        for action in (Action("home"), *route):
            self.book.perform(action)
        self.rig.wait(STEP)

    def screens(self):
        """Stops at each screen, and gives what `go` needs to come back to it."""
        for reason, promised, starts in SCENES:
            seen, waiting = set(), deque((link(page),) for page in starts)
            while waiting:
                self.go(*(spot := (reason, promised, waiting.popleft())))
                if self.book.place.page in PAGES and self.book.place not in seen:
                    seen.add(self.book.place)
                    actions = [cell.action for cell in self.rig.cells if cell.action and cell.action.name in MOVES]
                    waiting += [(*spot[2], action) for action in actions]
                    yield spot

    def choose(self, person, action):
        if action not in (offered := [cell.action for cell in self.rig.cells]):
            assert person(self.rig, offered.index(OPEN_MENU)) == OPEN_MENU
        assert person(self.rig, [cell.action for cell in self.rig.cells].index(action)) == action

    def ring_and_leave(self, spot, person):
        self.choose(person, ALARM)
        assert (self.rig.bell.volume, self.rig.bell.gentle) == (100, False)
        self.go(*spot)
        before = self.book.place
        self.choose(person, BACK)
        assert self.book.place != before
        for _ in spot[2]:
            if self.book.place.page != MENU:
                self.choose(by_click, BACK)
        assert self.book.place.page == MENU


def fill_the_post(post):
    """Its modem is on a port that does not exist, and nothing is waiting to go."""
    post.settings.change(
        contacts=[ANNA, *(Contact(name=name, phone="+39333765432" + name[-1]) for name in ("B1", "C2"))]
    )
    post.use_sms(ModemPort(port="no-such-port"))
    words = {"channel": Channel.SMS, "text": "Hello there. " * 70, "time": 0}
    for name, address in (("friend", ANNA.phone), ("stranger", "+15555550100")):
        post.inbox.shelf.add(Incoming(id=name, address=address, reply_address=address, whole_text="All", **words))
    for fate in (Fate.SENT, Fate.FAILED, Fate.UNSURE):
        post.outbox.shelf.add(Outgoing(id=fate, address=ANNA.phone, fate=fate, **words))


@pytest.fixture
def walk(tmp_path, calibration):
    walks = []
    shutil.copytree(calibration.parents[1], tmp_path / "calibrations" / "simulated")
    yield lambda *arguments: walks.append(Walk(tmp_path, *arguments)) or walks[-1]
    for done in walks:
        done.rig.aid.outside.close()


@pytest.mark.parametrize("grid", [None, (2, 2)], ids=str)
@pytest.mark.parametrize("way", EACH_INPUT)
def test_every_screen_can_be_left_and_is_two_selections_from_the_alarm(walk, way, grid):
    person = PEOPLE[way][1]
    walk, reached, arrangements = walk(way, grid), set(), set()
    for spot in walk.screens():
        screen = walk.rig.aid.screen
        reached.add(walk.book.place.page)
        arrangement = screen.page.asking, *((choice.row, choice.column) for choice in screen.offer().choices)
        if way == "click" or arrangement not in arrangements:
            arrangements.add(arrangement)
            walk.ring_and_leave(spot, person)
    assert reached == PAGES
