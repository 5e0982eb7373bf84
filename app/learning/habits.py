"""How often each cell is used, and at what time of day."""

from collections import Counter
from concurrent.futures import Executor, Future
from dataclasses import replace

from app.learning.surroundings import Surroundings
from app.pages.model import Action, Cell, Page
from app.profile.records import Records

# A use at this time of day counts fully, and one at any time a little; a cell never used counts as this many uses.
_OTHER_TIMES = 0.25
_UNUSED = 3.0


class Habits:
    def __init__(self, records: Records, worker: Executor, surroundings: Surroundings) -> None:
        self._records = records
        self._worker = worker
        self._surroundings = surroundings
        self._by_daypart: Counter[tuple[Action, str]] = Counter()
        self._in_all: Counter[Action] = Counter()
        self._loading: Future[dict[tuple[str, str, str], int]] | None = worker.submit(records.uses)

    def tick(self) -> None:
        if self._loading is not None and self._loading.done():
            loaded, self._loading = self._loading, None
            for (name, argument, daypart), count in loaded.result().items():
                self._count(Action(name, argument), daypart, count)

    def note(self, page: Page, action: Action) -> None:
        if page.habitual and self._surroundings.may_learn and any(cell.action == action for cell in page.cells):
            daypart = self._surroundings.situation.daypart
            self._count(action, daypart, 1)
            self._worker.submit(self._records.count_use, action.name, action.argument, daypart)

    def weigh(self, page: Page) -> Page:
        """The page, with the weight of each cell raised by its use."""
        if not page.habitual:
            return page
        daypart = self._surroundings.situation.daypart

        def weighed(cell: Cell) -> Cell:
            if cell.action is None:
                return cell
            uses = self._by_daypart[cell.action, daypart] + _OTHER_TIMES * self._in_all[cell.action]
            return replace(cell, weight=cell.weight * (1 + uses / _UNUSED))

        return replace(page, cells=tuple(map(weighed, page.cells)))

    def _count(self, action: Action, daypart: str, count: int) -> None:
        self._by_daypart[action, daypart] += count
        self._in_all[action] += count
