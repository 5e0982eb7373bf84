"""The people and places on the person's "Who and where" page."""

from collections.abc import Callable
from functools import partial

from app.aid.aid import Aid
from app.care.form import Form, button, label, text_field
from app.i18n import tr
from app.profile.settings import LONGEST_NAME, MOST_NAMES


class NamesForm(Form):
    def __init__(self, aid: Aid, back: Callable[[], None]) -> None:
        super().__init__()
        self._aid = aid
        self.add(label(tr("Write each name as the person says it, such as Mum."), "hint"))
        self._add_list(tr("People"), tr("Add a person"), "people")
        self._add_list(tr("Places"), tr("Add a place"), "places")
        self.add(button(tr("Back"), back))

    def _add_list(self, title: str, adding: str, setting: str) -> None:
        names: tuple[str, ...] = getattr(self._aid.settings, setting)
        self.heading(title)
        for name in names:
            remove = button(tr("Remove"), partial(self._set, setting, [other for other in names if other != name]))
            remove.setAccessibleName(tr("Remove {name}", name=name))
            self.add(label(name), remove)
        if len(names) >= MOST_NAMES:
            self.add(label(tr("The list is full."), "hint"))
            return

        def add() -> None:
            if name := " ".join(field.text().split()):
                self._set(setting, list(dict.fromkeys([*names, name])))

        field = text_field(adding, add)
        field.setMaxLength(LONGEST_NAME)
        self.first_field = self.first_field or field
        self.add(field, button(adding, add))

    def _set(self, setting: str, names: list[str]) -> None:
        self._aid.change_settings(**{setting: names})
