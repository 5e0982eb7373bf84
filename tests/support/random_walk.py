"""A person who selects at random, while a caregiver changes things and devices drop out."""

import random
from collections import Counter
from typing import get_args

from app.aid.observers import Selection
from app.pages.book import BACK, MENU
from app.pages.model import ALARM, OPEN_MENU, Action
from app.profile.input_names import InputName
from app.profile.settings import InputSettings
from input_devices.sources.head_pointer import PROOF
from tests.support import people
from tests.support.rig import STEP, ErrorLog
from tests.support.walk_events import PAD, Household

# How many selections a spell with each way lasts: fewer where one costs many ticks.
SPELLS = dict.fromkeys(people.PEOPLE, 60) | {"click": 1500, "arrows": 1000, "dwell": 300, "simulated": 15, "p300": 25}
GRIDS = [None, None, (2, 2), (2, 3), (3, 3), (5, 2), (4, 5), (6, 6)]
# In order of preference, what someone who wants to get out would choose.
WAYS_OUT = [Action("wake"), BACK, Action("ask_to_wake"), Action("ask_to_wake", "night"), OPEN_MENU]
_SCANNERS = {"automatic": people.by_one_switch, "step": people.by_stepping, "hold": people.by_holding}
_LONGEST_WAIT = 600


class ChangedError(Exception):
    """The cells or the input changed under the person, who must look again."""


class RandomWalk:
    """`run` raises AssertionError for a logged error, a dead end, or an alarm that is out of reach."""

    def __init__(self, folder, seed):
        self.chance = random.Random(seed)
        self.house = Household(folder, self.chance)
        self.rig, self.aid = self.house.rig, self.house.rig.aid
        self.inputs, self.pages, self.checks = Counter(), Counter(), Counter()
        self._tried, self._errors = Counter(), ErrorLog()
        self._way, self._facing, self._made = "click", None, None
        self._selected_at = self.rig.clock.now
        self._tick, self.rig.step = self.rig.step, self._step
        self.aid.observers.append(self._observe)

    def run(self, way, selections):
        with self._errors:
            self._change_to(way)
            end = self.inputs.total() + selections
            while self.inputs.total() < end:
                self.chance.choices((self._wander, self._disturb, self._call, self._go_home), (100, 8, 2, 1))[0]()
            self._call()
            self._go_home()

    def visit_rare_pages(self, way):
        """Chance hardly ever leads to these, so the walk is put down on each."""
        with self._errors:
            for arrive in self.house.rare_openings():
                for leave in (self._wander, self._call, self._go_home):
                    self._change_to(way)
                    arrive()
                    self.rig.wait(3 * STEP)
                    leave()

    def _change_to(self, way):
        self._way, aid, grid = way, self.aid, self.chance.choice(GRIDS)
        self.house.mend()
        aid.wizards.stop()
        aid.use_input("mouse")
        settings = dict(InputSettings()) | people.quick_settings("simulated" if way == "p300" else way)
        settings["grids"] = dict.fromkeys(get_args(InputName), grid) if grid else {}
        if self.chance.random() < 0.7:
            settings["first_switch"] = PAD
        aid.change_settings(**settings, flashing_allowed=True)
        if way in ("simulated", "p300"):
            aid.use_headset(way)
        self.rig.wait(3 * STEP)
        self._selected_at = self.rig.clock.now

    def _disturb(self):
        self.house.disturb()
        self.rig.wait(STEP)
        self._selected_at = self.rig.clock.now

    def _wander(self):
        """What has seldom been tried is likelier, so that the far pages are reached too."""
        page, actions = self.aid._book.place.page, list(self._offered())
        (action,) = self.chance.choices(actions, [1 / (1 + self._tried[page, action]) for action in actions])
        self._tried[page, action] += 1
        self._select(action)

    def _call(self):
        """It starts again after a change that the person did not make, or a selection that they did not mean."""
        for _ in range(50):
            if (ALARM in self._offered() or self._select(OPEN_MENU)) and self._select(ALARM):
                assert self.aid.alarm.open, "the alarm was selected, and calls nobody"
                assert self.rig.bell.volume is not None or self.aid.calls.is_real, "the bell is silent"
                self.checks["alarms rung"] += 1
                return
        raise AssertionError(f"the alarm cannot be selected on {self._where()}")

    def _go_home(self):
        for _ in range(200):
            if self.aid._book.place.page == MENU:
                self.checks["ways home"] += 1
                return
            self._select(next(action for action in WAYS_OUT if action in self._offered()))
        raise AssertionError(f"no way out of {self._where()}")

    def _offered(self):
        screen = self.aid.screen
        return {placed.cell.action: cell for cell, placed in enumerate(screen.cells) if screen.can_select(cell)}

    def _select(self, action):
        """True if that is what was selected."""
        offered, self._made = self._offered(), None
        assert ALARM in offered or (OPEN_MENU in offered and not self.aid._book._menu_open), self._where()
        self.pages[self.aid._book.place.page] += 1
        self._facing = self._situation()
        try:
            self._person()(self.rig, offered[action])
        except ChangedError:
            self._facing = None
            for number in range(len(people.working_switches(self.rig))):
                people.set_switch(self.rig, False, number)
        self._facing = None
        return self._made == action

    def _person(self):
        """Whoever can use the input that is in charge now, which may be a backup or a wizard's."""
        inputs = self.aid.inputs
        name = inputs.settings.input
        if self.aid.switchboard.lent:
            return people.by_pointing
        if inputs.fault is not None:
            return self._wait_for_the_backup
        if name == "head" and inputs.pointing.head.proof is not None:
            return _prove_the_head
        if name == "one-switch":
            return people.by_ear if inputs.settings.cues else _SCANNERS[inputs.settings.scan_advance]
        if name == "mouse":
            return people.by_click if self._way == "click" else people.by_arrows
        return people.PEOPLE[name][1]

    def _wait_for_the_backup(self, rig, _):
        while self._made is None:
            rig.wait(STEP)
        raise AssertionError(f"an input that had dropped out selected {self._made}, and is on {self._where()}")

    def _situation(self):
        board, inputs = self.aid.switchboard, self.aid.inputs
        cells = [(placed.cell.action, placed.box) for placed in self.aid.screen.cells]
        return cells, board.own, board.lent, inputs.fault, inputs.pointing.head.proof is None

    def _step(self):
        if self._facing is not None and self.chance.random() < 0.002:
            self.house.drop_or_restore()
        self._tick()
        assert not self._errors.records, self._errors.records[0]
        if self._facing is not None:
            assert self.rig.clock.now - self._selected_at < _LONGEST_WAIT, f"stuck on {self._where()}"
            if self._made is None and self._situation() != self._facing:
                raise ChangedError

    def _observe(self, event):
        if isinstance(event, Selection):
            self._made, self._selected_at = event.action, event.at
            self.inputs[event.input_name] += 1

    def _where(self):
        return f"{self.aid._book.place} by {self.aid.in_charge}, after {self.inputs.total()}: {self.rig.labels}"


def _prove_the_head(rig, _):
    while True:
        people.steer(rig, PROOF.x, PROOF.y)
