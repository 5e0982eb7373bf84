"""Listening as the person meets it: the switch, what was just said, and the replies."""

import logging
from collections import deque
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from app.aid.observers import Abstention, Selection
from app.hearing.catalogue import ModelName, child_command, is_installed, model_folder
from app.hearing.ear import Ear, Fault
from app.hearing.replies import MOST_REPLIES, overhear
from app.hearing.timing import Timing
from app.i18n import tr
from app.pages.boards import BOARD, YES_NO
from app.pages.book import Book
from app.pages.keyboard import KEYBOARD
from app.pages.model import Action, Cell, Page, Panel, Tone, link
from app.pages.rest import RESTING_PAGES
from app.profile.settings import Stored
from app.voices.chores import Chores
from prediction.situation import Overheard
from prediction.text import words

if TYPE_CHECKING:
    from app.aid.aid import Aid

REPLIES = "replies"
_SWITCH, _LATEST = Action("switch_listening"), Action("latest_replies")
_CLOSE_MENU = Action("close_menu")
# An answer can take minutes to spell.
_REMEMBERED_SECONDS = 300.0
_REMEMBERED_UTTERANCES = 3
_FIRST_RETRY_SECONDS, _LAST_RETRY_SECONDS = 2.0, 60.0
_LONGEST_QUOTE, _LONGEST_SHOWN = 80, 300

_log = logging.getLogger(__name__)


class HearingSettings(Stored):
    version: Literal[1] = 1
    # None until the caregiver has installed one.
    model: ModelName | None = None
    on: bool = False


@dataclass(frozen=True)
class _Heard:
    text: str
    at: float
    suggests: Overheard


class Hearing:
    """What is heard stays in memory. It is shown at once, and reaches the cells when that disturbs no selection."""

    def __init__(self, aid: "Aid", book: Book) -> None:
        self._aid, self._book = aid, book
        self.settings = aid.world.profile.stored_file("listening.json", HearingSettings())
        self.chores = Chores()
        # The window says when it is minimised.
        self.sign_in_sight = True
        self._timing = Timing(aid)
        self._ear: Ear | None = None
        self._listening_with: tuple[ModelName, str] | None = None
        self._retry_at, self._retry_seconds = 0.0, _FIRST_RETRY_SECONDS
        self._fault: Fault | None = None
        self._heard: deque[_Heard] = deque(maxlen=_REMEMBERED_UTTERANCES)
        self._offered: tuple[_Heard, ...] = ()
        aid.company.tools = self._company_cells
        aid.observers.append(self._follow_selection)
        book.add_page(REPLIES, lambda _: self._replies_page())
        book.add_action(_SWITCH.name, lambda _: self.change(on=not self.settings.value.on))
        book.add_action(_LATEST.name, lambda _: self._offer())

    @property
    def microphone_open(self) -> bool:
        """From before it opens until it has closed."""
        return self._ear is not None

    @property
    def ready(self) -> bool:
        return self._ear is not None and self._ear.hearing

    @property
    def quote(self) -> str:
        """The latest utterance, for the strip."""
        return tr("Heard: “{text}”", text=_end_of(self._heard[-1].text, _LONGEST_QUOTE)) if self._heard else ""

    def change(self, **changes: object) -> None:
        self.settings.change(**changes)
        self._book.stale = True

    def hear(self, text: str) -> None:
        self._heard.append(_Heard(text, self._aid.world.clock(), overhear(text, self._aid.settings.language)))
        self._book.stale = True
        if (notice := self._aid.notices.current) is not None and not notice.is_problem:
            self._aid.notices.tell(self.quote, was_heard=True)

    def menu_cells(self) -> tuple[Cell, ...]:
        on = self.settings.value.on and self.settings.value.model is not None
        return (Cell(tr("Replies"), link(REPLIES), "forum-outline", Tone.LINK),) * on

    def tick(self) -> None:
        now, model = self._aid.world.clock(), self.settings.value.model
        wanted = (model, self._aid.settings.language) if model and self._may_listen else None
        if wanted != self._listening_with:
            self._listening_with, self._fault = wanted, None
            self._retry_at, self._retry_seconds = now, _FIRST_RETRY_SECONDS
            self._stop()
            self._heard.clear()
        if self._ear is not None:
            self._tend(self._ear, now)
        elif wanted is not None and now >= self._retry_at and self._aid.world.reaches_out:
            self._start(*wanted)
        while self._heard and now - self._heard[0].at > _REMEMBERED_SECONDS:
            self._heard.popleft()
        self._timing.tick()
        if tuple(self._heard) != self._offered and self._timing.is_idle:
            self._offer()
        elif self._is_waiting_to_answer and self._timing.may_begin_again:
            self._aid.perform(_LATEST)
            self._timing.begin_again()

    def close(self) -> None:
        self.chores.close()
        self._stop()

    def _stop(self) -> None:
        if self._ear is not None:
            self._ear.close()

    @property
    def _may_listen(self) -> bool:
        aid = self._aid
        apart = aid.settings.private or aid.message.secret or aid.rehearsing or not self.sign_in_sight
        return self.settings.value.on and not apart and self._book.place.page not in RESTING_PAGES

    @property
    def _is_waiting_to_answer(self) -> bool:
        """There are new replies, and the person is where they belong and not in the middle of a message."""
        replies, message, page = _replies_to(tuple(self._heard)), self._aid.message, self._book.place.page
        if not replies or _question_in(tuple(self._heard)) is _question_in(self._offered):
            return False
        # Inside a group, or the menu of a small grid, they are on their way somewhere: perhaps to the alarm.
        if self._book.place.path or any(placed.cell.action == _CLOSE_MENU for placed in self._aid.screen.cells):
            return False
        if page == REPLIES:
            return replies != _replies_to(self._offered)
        return page == KEYBOARD and message.errand is None and (not message.text or message.was_spoken)

    def _start(self, model: ModelName, language: str) -> None:
        if is_installed(model):
            self._ear = Ear(child_command("child", model_folder(model), language))
        else:
            self.change(model=None, on=False)
            self._aid.notices.warn(tr("Listening is not installed on this computer, and has been switched off."))

    def _tend(self, ear: Ear, now: float) -> None:
        aid = self._aid
        ear.cover(aid.speaking.busy or aid.cues.busy or aid.calls.bell_on)
        for text in ear.take():
            self._retry_seconds = _FIRST_RETRY_SECONDS
            self.hear(text)
        if ear.ended.is_set():
            self._ear = None
            if ear.fault is not None:
                self._retry_at = now + self._retry_seconds
                self._retry_seconds = min(2 * self._retry_seconds, _LAST_RETRY_SECONDS)
                self._report(ear.fault)
        elif ear.hearing and self._fault is not None:
            if (notice := aid.notices.current) is None or notice.text == tr(self._fault.value):
                aid.notices.settle(tr("Listening works again."))
            self._fault = None

    def _report(self, fault: Fault) -> None:
        if fault is not self._fault:
            self._fault = fault
            _log.warning("Listening failed: %s", fault.name)
            self._aid.notices.warn(tr(fault.value))

    def _follow_selection(self, event: Selection | Abstention) -> None:
        if isinstance(event, Selection) and not event.by_caregiver and event.action.name != "enter_group":
            self._timing.selected()
            self._offer()

    def _offer(self) -> None:
        if (heard := tuple(self._heard)) == self._offered:
            return
        vocabulary, replies = self._aid.vocabulary, _replies_to(heard)
        # A question that the person has answered stays answered.
        if _question_in(heard) is _question_in(self._offered):
            replies = vocabulary.overheard.replies
        telling = dict.fromkeys(word for utterance in heard for word in utterance.suggests.words)
        vocabulary.overheard = Overheard(tuple(telling), replies)
        self._offered, self._book.stale = heard, True

    def _company_cells(self) -> tuple[Cell, ...]:
        if self.settings.value.model is None:
            return ()
        if not self.settings.value.on:
            return (Cell(tr("Listening"), _SWITCH, "microphone-off", detail=tr("Microphone off")),)
        detail = tr("Paused: private") if self._aid.settings.private else tr("Microphone on")
        return (Cell(tr("Listening"), _SWITCH, "microphone", Tone.ON, detail),)

    def _replies_page(self) -> Page:
        """Empty cells hold the places of missing replies, so that nothing moves."""
        removed = self._aid.vocabulary.removed
        replies = [r[0].upper() + r[1:] for r in _replies_to(self._offered) if removed.isdisjoint(words(r))]
        cells = [Cell(reply, Action("say", reply), tone=Tone.SUGGESTION) for reply in replies]
        cells += [Cell("", None, tone=Tone.SUGGESTION)] * (MOST_REPLIES - len(cells))
        waiting = tuple(self._heard) != self._offered
        tools = (
            Cell(tr("Catch up"), _LATEST, "refresh", Tone.ON if waiting else Tone.PLAIN, tr("More was said") * waiting),
            Cell(tr("Keyboard"), link(KEYBOARD), "keyboard-outline", Tone.LINK),
            Cell(tr("Yes / no"), link(BOARD, YES_NO), "thumbs-up-down-outline", Tone.LINK),
        )
        said = _end_of("\n".join(utterance.text for utterance in self._offered), _LONGEST_SHOWN)
        return Page(tr("Replies"), tuple(cells), tools, panel=Panel.TEXT, text=said or tr("Nothing has been heard."))


def _question_in(heard: tuple[_Heard, ...]) -> _Heard | None:
    """The latest: "Take your time" leaves a question standing, and a new one ends it."""
    return next((one for one in reversed(heard) if one.suggests.replies or "?" in one.text), None)


def _replies_to(heard: tuple[_Heard, ...]) -> tuple[str, ...]:
    return question.suggests.replies if (question := _question_in(heard)) else ()


def _end_of(text: str, most: int) -> str:
    return text if len(text) <= most else "…" + text[-most:].partition(" ")[2]
