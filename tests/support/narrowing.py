"""Confusion matrices, and a person who copies a sentence with the errors of one."""

import random
from typing import NamedTuple

from app.narrowing.plans import plan_for
from app.pages.model import ALARM, link
from input_devices.contract import Commanded, Pressed
from input_devices.methods.cursor import Cursor
from tests.support.typist import Typist

# D'Albis's subject P: left hand, right hand, both hands and feet.
SUBJECT_P = ((457, 5, 90, 8), (3, 496, 50, 11), (86, 36, 432, 6), (23, 16, 6, 515))
PHRASE = "what a wonderful day"
_MOST_COMMANDS = 3000


def evenly(commands, right=1.0):
    """The confusion matrix of someone whose errors go to all other commands alike."""
    wrong = (1 - right) / (commands - 1)
    return tuple(tuple(right if i == j else wrong for j in range(commands)) for i in range(commands))


class Effort(NamedTuple):
    commands: int
    selections: int
    wrong: int
    alarms: int


def effort_to_write(rig, settings, confusion, sentence, seed):
    """On the aid's own keyboard, from an empty message. A press of the cursor's switch counts as a command."""
    aid, chance, plan, typist = rig.aid, random.Random(seed), plan_for(settings, confusion), Typist(rig)
    aid.message.change("", str)
    aid.switchboard.set_own(plan.method, rig.clock.now)
    aid.perform(link("keyboard"))
    aid.change_settings()
    typist.begin(sentence)
    made, wanted, commands = [], None, 0
    aid.observers.append(lambda selection: made.append((selection.action, wanted)))
    while rig.text.lower().strip() != sentence:
        assert commands < _MOST_COMMANDS, f"“{sentence}” got as far as “{rig.text}”, on {rig.title}"
        cell, commands = typist.wanted_cell(), commands + 1
        wanted = rig.cells[cell].action
        if isinstance(plan.method, Cursor) and cell in plan.method.highlight.cells:
            aid.receive(Pressed(0))
            continue
        (decoded,) = chance.choices(range(len(confusion)), confusion[plan.commands[plan.method.command_for(cell)]])
        if decoded in plan.commands:
            aid.receive(Commanded(plan.commands.index(decoded)))
    aid.observers.pop()
    wrong = [action for action, meant in made if action != meant]
    return Effort(commands, len(made), len(wrong), wrong.count(ALARM))
