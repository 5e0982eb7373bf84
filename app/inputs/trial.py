"""A new input or timing is on trial: it is taken back unless someone confirms it in time."""

import math
from collections.abc import Callable

from app.i18n import tr
from app.inputs.kinds import INPUT_LABELS, timing_of
from app.pages.book import Book, question
from app.pages.model import Action, Page
from app.pages.notices import Notices
from app.profile.input_names import Paradigm
from app.profile.settings import InputSettings, Settings
from app.profile.stored_file import StoredFile

ON_TRIAL = "on_trial"
KEEP = Action("keep_input")

# Time to read the question, and for a camera to start.
_BASE_SECONDS = 45.0
# Enough dwells, steps or turns for several attempts.
_PERIODS = 30
_UNTIMED_SECONDS = 30.0
_HEADSET_SECONDS = 240.0


class Trial:
    """`apply` changes the stored settings, and the inputs with them."""

    def __init__(
        self,
        book: Book,
        settings: StoredFile[Settings],
        notices: Notices,
        clock: Callable[[], float],
        apply: Callable[..., None],
    ) -> None:
        self._book = book
        self._settings = settings
        self._notices = notices
        self._clock = clock
        self._apply = apply
        self._deadline = math.inf
        self._awaited: InputSettings | None = None
        # What a wizard found, for the therapist.
        self.findings = ""
        self._shown_findings = ""
        # Counts the trials that have ended, and the wizards: the settings may then have changed by themselves.
        self.outcomes = 0
        book.add_page(ON_TRIAL, lambda _: self._page())
        book.add_action(KEEP.name, lambda _: self.keep())
        if self.running:
            self._ask()

    @property
    def running(self) -> bool:
        return self._settings.value.before_trial is not None

    @property
    def seconds_left(self) -> int:
        return math.ceil(max(0.0, self._deadline - self._clock())) if self.running else 0

    def change(self, findings: str = "", /, **changes: object) -> None:
        """Further changes join a trial that is running, so what comes back is the last that was known to work."""
        before = self._settings.value
        self._apply(**changes, before_trial=before.before_trial or before.input_part())
        self.findings, self._shown_findings = findings or self.findings, findings
        self.outcomes += bool(findings)
        if self._settings.value.input_part() == self._settings.value.before_trial and not findings:
            self._end()
        else:
            self._ask()

    def await_headset(self, paradigm: Paradigm) -> None:
        """The trial begins once the headset is calibrated and has the cells."""
        if self._settings.value.main_input != paradigm:
            self._awaited = self._settings.value.input_part()

    def keep(self) -> None:
        if self.running:
            self._end()
            self._notices.tell(tr("The change is kept."))

    def revert(self) -> None:
        if (before := self._settings.value.before_trial) is not None:
            self._end(**dict(before))
            self._notices.tell(tr("The change was not confirmed, so the input is as it was before."))

    def leave_headset_off(self) -> None:
        """Flashing that someone has stopped must not come back when the trial ends."""
        if (before := self._settings.value.before_trial) is not None:
            self._settings.change(before_trial=before.model_copy(update={"use_headset": False}))

    def tick(self, headset_wanted: bool, headset_in_use: bool, in_a_wizard: bool) -> None:
        if in_a_wizard and self.running:
            self._deadline = self._clock() + _seconds_for(self._settings.value)
        if self._awaited is not None and (headset_in_use or not headset_wanted):
            awaited, self._awaited = self._awaited, None
            if headset_in_use:
                self._begin_from(awaited)
        if self.running and (self._clock() >= self._deadline or not self._book.is_open(ON_TRIAL)):
            self.revert()

    def _begin_from(self, before: InputSettings) -> None:
        self._settings.change(before_trial=self._settings.value.before_trial or before)
        self._shown_findings = ""
        self._ask()

    def _ask(self) -> None:
        self._deadline = self._clock() + _seconds_for(self._settings.value)
        self._book.open(ON_TRIAL)

    def _end(self, **changes: object) -> None:
        self._book.close(ON_TRIAL)
        self.outcomes += 1
        self._apply(**changes, before_trial=None)

    def _page(self) -> Page:
        settings = self._settings.value
        name = tr(INPUT_LABELS[settings.main_input])
        text = tr("{input}: does it work as it is now? If so, select Keep it. If not, just wait.", input=name)
        words = "\n".join(filter(None, (self._shown_findings, text)))
        return question(tr("On trial"), words, tr("Go back"), tr("Keep it"), KEEP)


def _seconds_for(settings: Settings) -> float:
    if settings.use_headset:
        return _HEADSET_SECONDS
    timing = timing_of(settings)
    seconds: float = _UNTIMED_SECONDS if timing is None else _PERIODS * getattr(settings, timing)
    # By ear, the question and every cell are read out first.
    return (_BASE_SECONDS + seconds) * (2 if settings.cues else 1)
