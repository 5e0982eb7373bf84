"""A simulated person who copies sentences: they pick their word once it is offered, and correct every error."""

import random

from app.pages.book import BACK
from app.pages.model import UNDO, Action, link
from prediction.text import words
from tests.support.shared_data import SHARED

WAYS_OUT = (Action("wake"), Action("ask_to_wake"), Action("ask_to_wake", "night"), Action("cancel_alarm"))


class Typist:
    def __init__(self, rig):
        self.rig, self.goal, self.spoken = rig, "", 0

    def begin(self, sentence):
        self.goal, self.spoken = sentence, len(self.rig.speaker.said)

    @property
    def finished(self):
        """The sentence has been spoken, and cleared."""
        return not self.rig.text and self.goal in (said.lower() for said in self.rig.speaker.said[self.spoken :])

    def wanted_cell(self):
        actions = [cell.action for cell in self.rig.cells]
        return next(actions.index(action) for action in self._wishes() if action in actions)

    def _wishes(self):
        """The best next selection first, then ways of getting to where it is."""
        rig, text = self.rig, self.rig.text.lower()
        if rig.title != "Keyboard":
            answer = [link("cancel_alarm")] * rig.aid.alarm.ringing
            return [
                *WAYS_OUT,
                *answer,
                link("keyboard"),
                *[Action("type_and_return", "'")] * self._needs_mark(text),
                BACK,
            ]
        if len(rig.speaker.said) > self.spoken and rig.speaker.said[-1].lower() == self.goal:
            return self._on_keyboard(Action("edit", "clear"))
        if text.strip() == self.goal:
            return self._on_keyboard(Action("speak"))
        if not self.goal.startswith(text):
            return [UNDO]
        word = self.goal[text.rfind(" ") + 1 :].split(" ")[0]
        picks = [
            cell.action
            for cell in rig.cells
            if cell.action and cell.action.name == "word" and cell.label.lower() == word
        ]
        letter = self.goal[len(text)]
        key = [Action("type", letter)]
        return [*picks, *key, *self._on_keyboard(link("symbols") if letter == "'" else key[0])]

    def _needs_mark(self, text):
        return self.goal.startswith(text + "'")

    def _on_keyboard(self, action):
        if self.rig.aid._book.place.path:
            return [action, BACK]
        groups = [cell for cell in self.rig.cells if cell.action and cell.action.name == "enter_group"]
        holding = [cell for cell in groups if action.name == "type" and action.argument in cell.label.lower().split()]
        return [action, *(cell.action for cell in (holding or groups)[-1:])]


def dev_sentences(count):
    lines = (SHARED / "data" / "text" / "aac_dev.txt").read_text(encoding="utf-8").splitlines()
    return [" ".join(word.strip("'") for word in words(line)) for line in random.Random(1).sample(lines, count)]
