"""The message being written. Every change is saved and can be undone."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from app.i18n import tr
from app.pages.history import History, Step
from app.pages.model import Cell
from app.pages.notices import Notices
from app.profile.profile import Profile
from app.profile.settings import Draft
from app.profile.stored_file import StoredFile
from prediction.text import sentences

MAX_CHARACTERS = 5000
_SAVED_STEPS = 10


@dataclass(frozen=True)
class Errand:
    """Writing for somewhere else, such as a field or another program. `done` and `tools` take the place of Speak."""

    title: str
    done: Cell
    text: str = ""
    # A password: literal, and neither shown, predicted nor learned.
    secret: bool = False
    # An address or a number: no capital or space is added.
    literal: bool = False
    tools: tuple[Cell, ...] = ()
    # Told "space" or "backspace" when that key finds nothing written, since there may be older text over there.
    pass_on: Callable[[str], None] | None = None


class _Scrap:
    """A draft that is never saved."""

    value = Draft()

    def change(self, **changes: object) -> None:
        self.value = self.value.model_copy(update=changes)


class Message:
    def __init__(self, profile: Profile, history: History, notices: Notices, may_learn: Callable[[], bool]) -> None:
        self._kept = profile.draft
        self._draft: StoredFile[Draft] | _Scrap = profile.draft
        self._interrupted: StoredFile[Draft] | _Scrap = profile.draft
        self.errand: Errand | None = None
        self._history = history
        self._notices = notices
        self._may_learn = may_learn
        for earlier in self._draft.value.earlier:
            history.add(Step(partial(tr, "Last change"), partial(self._restore, earlier, False)))

    @property
    def text(self) -> str:
        """All that may be shown or said of it."""
        return "•" * len(self.written) if self.secret else self.written

    @property
    def written(self) -> str:
        return self._draft.value.text

    @property
    def secret(self) -> bool:
        return self.errand is not None and self.errand.secret

    @property
    def literal(self) -> bool:
        return self.errand is not None and (self.errand.literal or self.errand.secret)

    @property
    def unlearnable(self) -> bool:
        return self._draft.value.unlearnable

    @property
    def was_spoken(self) -> bool:
        return bool(self.text) and sentences(self.text) == sentences(self._draft.value.spoken_as)

    def change(self, text: str, label: Callable[[], str]) -> None:
        before = self._draft.value
        if text == before.text:
            return
        if len(text) > max(MAX_CHARACTERS, len(before.text)):
            self._notices.warn(tr("The message is full at {count} characters.", count=MAX_CHARACTERS))
            return
        label = partial(tr, "Last change") if self.secret else label
        self._history.add(Step(label, partial(self._restore, before.text, before.unlearnable)))
        unlearnable = before.unlearnable or self.secret or not self._may_learn()
        self._draft.change(
            text=text,
            earlier=() if unlearnable else (*before.earlier, before.text)[-_SAVED_STEPS:],
            unlearnable=unlearnable and bool(text),
            spoken_as=before.spoken_as if text else "",
        )

    def set_aside(self, aside: bool) -> None:
        """An empty message stands in, and the person's own stays on disk as it is."""
        self.give_back()
        self._draft = _Scrap() if aside else self._kept

    def lend(self, errand: Errand) -> None:
        """The message and its steps of Undo wait, and nothing written meanwhile is saved."""
        self.give_back()
        self.errand, self._interrupted, self._draft = errand, self._draft, _Scrap()
        self._draft.change(text=errand.text)
        self._history.set_aside(True)

    def give_back(self) -> str:
        """End the errand, if there is one, and return what was written for it."""
        if self.errand is None:
            return ""
        written, self.errand, self._draft = self.written, None, self._interrupted
        self._history.set_aside(False)
        return written

    def mark_spoken(self) -> str:
        """Return what may be learned from it: the message stays after it is spoken, and may be spoken again."""
        learned = sentences(self._draft.value.spoken_as)
        self._draft.change(spoken_as=self.text)
        return "" if self.unlearnable else "\n".join(new for new in sentences(self.text) if new not in learned)

    def _restore(self, text: str, unlearnable: bool) -> None:
        self._draft.change(text=text, earlier=self._draft.value.earlier[:-1], unlearnable=unlearnable)
