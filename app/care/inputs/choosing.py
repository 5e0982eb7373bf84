"""Choosing the input, and the one that stands in for it."""

from functools import partial
from typing import get_args

from PySide6.QtWidgets import QPushButton

from app.aid.aid import Aid
from app.care.brain.choosing import brain_form, start_on_headset
from app.care.form import Form, TurnTo, button
from app.care.inputs.tried import Back, applied
from app.i18n import tr
from app.inputs.kinds import INPUT_LABELS
from app.profile.input_names import OWN_INPUTS, BackupInput, InputName

_ROWS: tuple[tuple[InputName, ...], ...] = (
    ("mouse",),
    ("dwell", "eye"),
    ("head", "p300"),
    ("one-switch", "two-switches"),
    ("clocks", "narrowing"),
    ("simulated",),
)


def chosen_input(aid: Aid) -> InputName:
    """Not the backup that may be standing in for it."""
    return aid.brain.name or aid.settings.input


def add_backup_menu(form: Form, aid: Aid) -> None:
    names = {name: tr(INPUT_LABELS[name]) for name in get_args(BackupInput)}
    form.menu(tr("Backup input"), names, aid.settings.backup_input, applied(aid, "backup_input"))


class InputChooser:
    def __init__(self, aid: Aid, turn_to: TurnTo, back: Back) -> None:
        self._aid = aid
        self._turn_to = turn_to
        self._back = back

    def add_buttons(self, form: Form) -> None:
        for row in _ROWS:
            form.add(*map(self._button, row))
        others = partial(self._turn_to, partial(brain_form, self._aid, self._turn_to, self._back))
        chosen = chosen_input(self._aid)
        listed = any(chosen in row for row in _ROWS)
        form.add(_marked(button(tr("Other brain inputs"), others), not listed))

    def _button(self, name: InputName) -> QPushButton:
        return _marked(button(tr(INPUT_LABELS[name]), partial(self._use, name)), name == chosen_input(self._aid))

    def _use(self, name: InputName) -> None:
        aid = self._aid
        if name == chosen_input(aid):
            return
        if own := next((own for own in OWN_INPUTS if own == name), None):
            aid.try_input(own)
        else:
            start_on_headset(aid, name, self._turn_to, self._back)


def _marked(choice: QPushButton, in_use: bool) -> QPushButton:
    choice.setObjectName("input")
    choice.setCheckable(True)
    choice.setChecked(in_use)
    # The mark follows the input really in use, not the click.
    choice.clicked.connect(lambda checked: choice.setChecked(not checked))
    return choice
