"""The message being written. Every change is saved and can be undone."""

from collections.abc import Callable
from functools import partial

from app.i18n import tr
from app.pages.history import History, Step
from app.pages.notices import Notices
from app.profile.profile import Profile

MAX_CHARACTERS = 5000
_SAVED_STEPS = 10


class Message:
    def __init__(self, profile: Profile, history: History, notices: Notices) -> None:
        self._draft = draft = profile.draft
        self._settings = profile.settings
        self._history = history
        self._notices = notices
        for earlier in draft.value.earlier:
            history.add(Step(partial(tr, "Last change"), partial(self._restore, earlier)))

    @property
    def text(self) -> str:
        return self._draft.value.text

    def change(self, text: str, label: Callable[[], str]) -> None:
        before = self._draft.value
        if text == before.text:
            return
        if len(text) > max(MAX_CHARACTERS, len(before.text)):
            self._notices.warn(tr("The message is full at {count} characters.", count=MAX_CHARACTERS))
            return
        self._history.add(Step(label, partial(self._restore, before.text)))
        earlier = () if self._settings.value.private else (*before.earlier, before.text)[-_SAVED_STEPS:]
        self._draft.change(text=text, earlier=earlier)

    def _restore(self, text: str) -> None:
        self._draft.change(text=text, earlier=self._draft.value.earlier[:-1])
