"""What a person at rest selects by mistake: `python -m tests.benchmarks.strays`. It needs the shared data.

Real EEG that a model has not seen is joined end to end in random order, and goes through the live decoder. The
commands that come of it, each with its wait, are then played for many hours to the default tree on the aid's pages.
"""

import random
import tempfile
from itertools import chain, cycle, islice
from pathlib import Path
from statistics import median

import numpy as np

from app.imagery import session as imagery
from app.narrowing.plans import live_plan
from app.narrowing.settings import NarrowingSettings
from app.pages.model import ALARM, link
from app.pages.rest import STANDBY
from app.ssvep import session as ssvep
from bci.erp.posterior import STANDBY_CAUTION
from bci.motor.assessment import assess
from bci.ssvep.validation import validate
from input_devices.contract import Commanded
from tests.benchmarks import motor_imagery
from tests.benchmarks.ssvep import subjects as flicker_subjects
from tests.support.rig import Rig

PAUSE = NarrowingSettings().pause_seconds
REST_SECONDS, EFFORT_SECONDS, JOIN_SECONDS = 900, 600, 0.1
STEP = 0.25
# Someone whose command is not taken rests for a moment, and tries again.
TRYING_SECONDS, BREAK_SECONDS = 8.0, 4.0
HOURS, CALLS = 100, 200
# Stray commands come in runs, so they are drawn so many in a row.
IN_A_ROW = 8


def trials(recording, target):
    spans = ((e.onset, e.onset + e.duration) for e in recording.events if e.target == target)
    return [recording.samples[:, round(start * recording.rate) : round(stop * recording.rate)] for start, stop in spans]


class Tape:
    """Pieces of EEG, played one after another. Each fades into the next, since a step would pass for muscle."""

    def __init__(self, rate):
        self._chance, self._step = random.Random(0), round(STEP * rate)
        self._rise = np.sin(np.linspace(0, np.pi / 2, round(JOIN_SECONDS * rate)))
        self._ahead = self._pieces = None

    def play(self, pieces):
        overlap = len(self._rise)
        if pieces is not self._pieces or self._ahead.shape[1] < self._step + overlap:
            piece = self._chance.choice(pieces)
            piece = piece - piece.mean(axis=1, keepdims=True)
            if self._ahead is not None:
                piece[:, :overlap] = piece[:, :overlap] * self._rise + self._ahead[:, :overlap] * self._rise[::-1]
            self._ahead, self._pieces = piece, pieces
        played, self._ahead = self._ahead[:, : self._step], self._ahead[:, self._step :]
        return played


def decoded(model, run, rests, caution, seconds, commands=(None,)):
    """For each command that was meant in turn, or for rest: what was decoded, with the seconds that it took."""
    decoder, tape, waited = model.decoder(run.channels, run.rate), Tape(run.rate), 0.0
    efforts, turns = {command: trials(run, command) or rests for command in commands}, cycle(commands)
    meant, found = next(turns), {command: [] for command in commands}
    for _ in range(round(seconds / STEP)):
        if waited == PAUSE:
            decoder.begin(caution)
        trying = waited >= PAUSE and (waited - PAUSE) % (TRYING_SECONDS + BREAK_SECONDS) < TRYING_SECONDS
        waited += STEP
        if decision := decoder.feed(tape.play(efforts[meant] if trying else rests)):
            found[meant].append((waited, decision.selected))
            meant, waited = next(turns), 0.0
    return found


class Subject:
    def __init__(self, model, commands, skill, run, rests, caution, most):
        """`caution` is that of standby, and `most` limits the confirmations."""
        self.commands, self.skill, self.most = commands, skill, most
        by_caution = {one: decoded(model, run, rests, one, REST_SECONDS)[None] for one in {1.0, caution}}
        self.strays = by_caution[1.0], by_caution[caution]
        self.efforts = list(decoded(model, run, rests, caution, EFFORT_SECONDS, commands).values())

    def tree(self, confirmations, offer):
        method = live_plan(NarrowingSettings(confirmations=confirmations), self.skill, self.most).method
        method.offer(offer, 0.0)
        return method

    def give(self, method, command, now):
        method.tick(now)
        return method.receive(Commanded(self.commands.index(command)), now) if command in self.commands else None

    def false_per_hour(self, confirmations, offer, alarm):
        """Selections, and the alarms among them."""
        method, strays, chance = self.tree(confirmations, offer), self.strays[offer.resting], random.Random(0)
        now, made = 0.0, []
        while strays and now < HOURS * 3600:
            start = chance.randrange(len(strays))
            for wait, command in islice(strays * 2, start, start + min(IN_A_ROW, len(strays))):
                made.append(self.give(method, command, now := now + wait))
        return (len(made) - made.count(None)) / HOURS, made.count(alarm) / HOURS

    def seconds_to_call(self, confirmations, offer, alarm, seed):
        method, chance, now = self.tree(confirmations, offer), random.Random(seed), 0.0
        while now < 3600:
            wait, command = chance.choice(self.efforts[method.command_for(alarm)] or [(EFFORT_SECONDS, None)])
            if self.give(method, command, now := now + wait) == alarm:
                break
        return now


def imagining():
    people, quiet = motor_imagery.subjects("left-right"), motor_imagery.subjects("rest")["S001"]
    for name, runs in (people | {"S001": motor_imagery.subjects("fists-feet")["S001"]}).items():
        if (found := assess(runs[:2])).skill.above_chance:
            rests = trials(runs[2], "idle") + [one.samples for one in quiet if name == "S001"]
            guards = imagery.standby_caution(found.skill), imagery.MOST_CONFIRMATIONS
            yield f"imagery, {name}", Subject(found.model, found.model.commands, found.skill, runs[2], rests, *guards)


def looking():
    guards = STANDBY_CAUTION, ssvep.MOST_CONFIRMATIONS
    for name, (calibration, *runs) in flicker_subjects():
        if (found := validate([calibration])).skill.above_chance:
            rests = [piece for run in runs for piece in trials(run, "idle")]
            yield f"SSVEP, {name}", Subject(found.model, found.commands, found.skill, runs[0], rests, *guards)


def pages():
    """Home and standby, each with the number of its alarm."""
    with tempfile.TemporaryDirectory() as folder:
        rig = Rig(Path(folder), saving=False)
        for _ in range(2):
            yield rig.aid.screen.offer(rig.aid.settings.prior_strength), [c.action for c in rig.cells].index(ALARM)
            rig.aid.perform(link(STANDBY))


def report(name, subject, home, standby):
    rates = [60 * len(strays) / REST_SECONDS for strays in subject.strays]
    print(f"{name}: {rates[0]:.1f} stray commands a minute, {rates[1]:.1f} in standby", flush=True)
    for count in (None, 0):
        false = (*subject.false_per_hour(count, *home), *subject.false_per_hour(count, *standby))
        call = median(subject.seconds_to_call(count, *standby, seed) for seed in range(CALLS))
        line = "home {:.2f} selections and {:.2f} alarms an hour, standby {:.2f} and {:.2f}".format(*false)
        confirmations = subject.tree(count, home[0]).strays.confirmations
        print(f"  {confirmations} confirming: {line}; a call from standby takes {call:.0f} s")


def main():
    home, standby = pages()
    for name, subject in chain(imagining(), looking()):
        report(name, subject, home, standby)


if __name__ == "__main__":
    main()
