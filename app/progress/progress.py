"""Watching the use log while the aid runs, and telling the person of a decline: once, and at a quiet moment."""

from concurrent.futures import Future
from dataclasses import dataclass
from datetime import date, timedelta
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from pydantic import BaseModel, Field

from app.aid.observers import Abstention, Selection
from app.errors import UserError
from app.i18n import tr
from app.inputs.tuning import MY_INPUT
from app.pages.book import MENU, Book
from app.pages.model import Action, Cell, Page, Panel, Tone, link
from app.profile.input_names import InputName
from app.profile.settings import Stored
from app.progress.advice import finding, suggestions
from app.progress.recorder import Recorder
from app.progress.trend import MEMORY, Decline, find_decline
from app.progress.use_log import read_days

if TYPE_CHECKING:
    from app.aid.aid import Aid

TRY_NEXT = "try_next"
# Reached only while there is advice.
PAGES = (TRY_NEXT,)
_THANKS = Action("advice_read")
_FIRST_LOOK_SECONDS, _LOOK_SECONDS = 10.0, 3600.0
_OFFERED, _QUIET, _TOLD_ABOUT = timedelta(days=7), timedelta(days=28), timedelta(days=14)


class Telling(BaseModel):
    model_config = Stored.model_config

    day: date
    read: bool = False


class Told(Stored):
    """When the person was last told about each input."""

    version: Literal[1] = 1
    inputs: dict[InputName, Telling] = Field(default={})


@dataclass(frozen=True)
class _Look:
    decline: Decline | None = None
    is_news: bool = False


class Progress:
    def __init__(self, aid: "Aid", book: Book) -> None:
        self._aid = aid
        self._book = book
        self._told = aid.world.profile.stored_file("advice.json", Told())
        self.recorder = Recorder(aid.world, self._is_ordinary_use, aid.notices.warn)
        self._look = _Look()
        self._looking: Future[_Look] | None = None
        self._looked_at = aid.input_name
        self._next_look = aid.world.clock() + _FIRST_LOOK_SECONDS
        self._offered = False
        aid.observers += [self.recorder.note, self._follow]
        book.add_page(TRY_NEXT, lambda _: self._page())
        book.add_action(_THANKS.name, lambda _: self._mark_read())

    @property
    def decline(self) -> Decline | None:
        """That of the present input, for as long as the rule holds."""
        decline = self._look.decline
        return decline if decline is not None and decline.input == self._aid.input_name else None

    def menu_cells(self) -> tuple[Cell, ...]:
        return (Cell(tr("What to try next"), link(TRY_NEXT), "lightbulb-on-outline", Tone.LINK),) * self._offered

    def tick(self) -> None:
        world, name = self._aid.world, self._aid.input_name
        self.recorder.tick()
        if name != self._looked_at:
            self._looked_at, self._next_look = name, world.clock() + _FIRST_LOOK_SECONDS
        if self._looking is None and world.clock() >= self._next_look:
            self._next_look = world.clock() + _LOOK_SECONDS
            look = partial(
                _look, world.profile.folder, name, world.calendar().date(), self._told.value.inputs.get(name)
            )
            self._looking = self.recorder.once_saved(look)
        if self._looking is not None and self._looking.done():
            looked, self._looking = self._looking, None
            self._look = looked.result()

    def close(self) -> None:
        self.recorder.save()

    def _is_ordinary_use(self) -> bool:
        aid = self._aid
        return not (aid.rehearsing or aid.wizards.running or aid.settings.private or aid.message.secret)

    def _follow(self, event: Selection | Abstention) -> None:
        """The home page gains or loses its cell only as the person arrives there, so that none moves under them."""
        aid = self._aid
        if not isinstance(event, Selection) or event.by_caregiver or event.pretending or aid.rehearsing:
            return
        if self._book.place.page != MENU or event.action.name not in ("back", "home"):
            return
        today, decline = aid.world.calendar().date(), self.decline
        if decline and self._look.is_news and aid.notices.current is None and not aid.alarm.open:
            self._look, self._looking = _Look(decline), None
            self._remember(decline.input, Telling(day=today))
            aid.notices.tell(tr("When you have a moment, see “What to try next”."))
        told = self._told.value.inputs.get(aid.input_name)
        offered = bool(decline and told and not told.read and abs(today - told.day) < _OFFERED)
        if offered != self._offered:
            self._offered, self._book.stale = offered, True

    def _mark_read(self) -> None:
        if (told := self._told.value.inputs.get(name := self._aid.input_name)) is not None:
            self._remember(name, Telling(day=told.day, read=True))
        self._offered = False
        self._book.close(TRY_NEXT)

    def _remember(self, name: InputName, telling: Telling) -> None:
        self._told.change(inputs=self._told.value.inputs | {name: telling})

    def _page(self) -> Page:
        decline = self.decline
        lines = (
            [finding(decline), *suggestions(decline, self._aid.settings)] if decline else [tr("Nothing to suggest.")]
        )
        cells = (
            Cell(tr("Thank you"), _THANKS, "check", Tone.GO),
            Cell(tr("My input"), link(MY_INPUT), "tune-variant", Tone.LINK),
        )
        return Page(tr("What to try next"), cells, panel=Panel.TEXT, text="\n".join(lines))


def _look(folder: Path, name: InputName, today: date, told: Telling | None) -> _Look:
    try:
        days = read_days(folder, today - MEMORY)
    except UserError:
        # Saving the log, and making a report, say what is wrong with it.
        return _Look()
    if (decline := find_decline(days, name, today)) is None or told is None or told.day - today > _QUIET:
        return _Look(decline, is_news=decline is not None)
    # Only a further decline is news: one from the days that the person was last told about.
    since = [day for day in days if told.day - day.date < _TOLD_ABOUT]
    return _Look(decline, today - told.day >= _QUIET and find_decline(since, name, today) is not None)
