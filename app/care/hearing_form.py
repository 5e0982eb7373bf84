"""Installing the listening extra, and switching it on."""

from collections.abc import Callable
from functools import partial

from app.aid.aid import Aid
from app.care.form import Form, TurnTo, button, label
from app.care.voice.chore_form import ChoreForm
from app.hearing import installing
from app.hearing.catalogue import MODELS, ModelName, is_installed
from app.i18n import tr
from app.voices.chores import Progress


def hearing_form(aid: Aid, turn_to: TurnTo, back: Callable[[], None]) -> Form:
    here, chores = partial(turn_to, partial(hearing_form, aid, turn_to, back)), aid.beyond.hearing.chores
    return _HearingForm(aid, here, back) if chores.current is None else ChoreForm(chores, here)


class _HearingForm(Form):
    def __init__(self, aid: Aid, here: Callable[[], None], back: Callable[[], None]) -> None:
        super().__init__()
        self._hearing, self._here = aid.beyond.hearing, here
        self._shown = settings = self._hearing.settings.value
        self.heading(tr("Listening"))
        self.add(label(tr("The aid shows what the other person has just said, and offers replies that fit.")))
        self.explain(tr("Nothing that is heard is stored or leaves this computer. Tell visitors that it listens."))
        if installed := {name: _title(name) for name in MODELS if is_installed(name)}:
            choices: dict[ModelName | None, str] = {None: tr("Not in use")}
            choices.update(installed.items())
            self.menu(tr("Model"), choices, settings.model, lambda name: self._hearing.change(model=name, on=False))
        if settings.model is not None:
            states = {False: tr("Microphone off"), True: tr("Microphone on")}
            self.menu(tr("Listening"), states, settings.on, lambda on: self._hearing.change(on=on))
            self.explain(tr("The person switches it under Who and where. It pauses at rest and in private."))
        self.heading(tr("Models"))
        self.explain(tr("Downloaded once from huggingface.co. After that they need no internet."))
        for name, model in MODELS.items():
            if name in installed:
                action = button(tr("Remove {name}", name=_title(name)), partial(self._remove, name))
            else:
                text = tr("Download {name} ({size} MB)", name=_title(name), size=round(model.weights.size / 1e6))
                action = button(text, partial(self._install, name))
            self.add_explained(action, tr(model.about))
        self.add(button(tr("Back"), back))

    def tick(self) -> None:
        self.outdated = self._hearing.settings.value != self._shown

    def _install(self, name: ModelName) -> None:
        def work(progress: Progress) -> str:
            installing.install(name, progress)
            return tr("{name} is ready. Go back and choose it under Model.", name=_title(name))

        self._hearing.chores.start(_title(name), work)
        self._here()

    def _remove(self, name: ModelName) -> None:
        def work(_: Progress) -> str:
            installing.remove(name)
            return tr("{name} has been removed.", name=_title(name))

        if self._shown.model == name:
            self._hearing.change(model=None, on=False)
        self._hearing.chores.start(_title(name), work)
        self._here()


def _title(name: ModelName) -> str:
    return name.replace("-", " ").capitalize()
