"""Counting the person's own selections, and saving the counts away from the drawing thread."""

from collections import defaultdict, deque
from collections.abc import Callable
from concurrent.futures import Future
from datetime import date
from typing import TypeVar

from app.aid.observers import Abstention, Selection
from app.aid.world import World
from app.errors import UserError
from app.profile.input_names import InputName
from app.progress.use import Day, Meter, Use, totals
from app.progress.use_log import REAL_INPUTS, add_days

Result = TypeVar("Result")

_SAVE_SECONDS = 60.0


class Recorder:
    """`ordinary` is false during whatever is not everyday use. `warn` is told once of a log that cannot be saved."""

    def __init__(self, world: World, ordinary: Callable[[], bool], warn: Callable[[str], None]) -> None:
        self._world = world
        self._ordinary = ordinary
        self._warn = warn
        self._meters: dict[InputName, Meter] = defaultdict(Meter)
        self._counted: list[Day] = []
        self._next_save = 0.0
        self._errors: deque[UserError] = deque()
        # These two belong to the writer's thread.
        self._unsaved: list[Day] = []
        self._failing = False

    def note(self, event: Selection | Abstention) -> None:
        name = event.input_name
        own = name in REAL_INPUTS and not event.pretending and not (isinstance(event, Selection) and event.by_caregiver)
        counts = own and not event.page.resting and self._ordinary()
        for other, meter in self._meters.items():
            if other != name or not counts:
                meter.interrupt()
        if counts:
            meter = self._meters[name]
            use = meter.count(event.action, event.at) if isinstance(event, Selection) else Use(abstentions=1)
            if not self._counted:
                self._next_save = self._world.clock() + _SAVE_SECONDS
            self._counted.append(Day(self._world.calendar().date(), name, use))

    def tick(self) -> None:
        if self._counted and self._world.clock() >= self._next_save:
            self.save()
        if self._errors:
            self._warn(self._errors.popleft().text)

    def save(self) -> None:
        if self._counted:
            counted, self._counted = self._counted, []
            self._world.profile.writer.submit(self._write, counted)

    def once_saved(self, job: Callable[[], Result]) -> Future[Result]:
        """For a short job that reads the log."""
        self.save()
        return self._world.profile.writer.submit(job)

    def _write(self, counted: list[Day]) -> None:
        sums: dict[tuple[date, InputName], Use] = totals(self._unsaved + counted, lambda day: (day.date, day.input))
        self._unsaved = [Day(*key, use) for key, use in sums.items()]
        try:
            add_days(self._world.profile.folder, self._unsaved)
        except UserError as error:
            if not self._failing:
                self._errors.append(error)
            self._failing = True
        else:
            self._unsaved, self._failing = [], False
