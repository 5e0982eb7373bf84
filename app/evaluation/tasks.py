"""Tasks on the real pages, and the counting of what the person selects there."""

from abc import abstractmethod
from dataclasses import replace
from math import ceil, inf, sqrt
from typing import TYPE_CHECKING

from app.aid.observers import Abstention, Selection
from app.evaluation.goals import SPEAK, Goal, HomeGoal, WordGoal
from app.evaluation.part import PAUSE, Part
from app.evaluation.results import Evaluation, TaskKind, TaskResult
from app.evaluation.routes import CLOSE_MENU, cell_towards
from app.i18n import tr
from app.pages import home_pages
from app.pages.book import MENU, Book
from app.pages.history import Step
from app.pages.keyboard import KEYBOARD
from app.pages.model import ALARM, UNDO, Action, Cell, Page
from app.pages.screen import Screen
from app.pages.suggestions import SENTENCES
from input_devices.contract import Look
from input_devices.methods.patterns import SHORTEST_SEQUENCE

if TYPE_CHECKING:
    from app.aid.aid import Aid

# Any other page that comes up, such as the alarm's, ends the task.
TASK_PAGES = (KEYBOARD, "symbols", "accents", SENTENCES, *home_pages.PAGES)
LONGEST_TASK_SECONDS = 600.0
IDLE_SECONDS = 180.0
# The thesis's classifier abstains after this many sequences. Ours flashes on, so they are counted for it.
_RESET_SEQUENCES = 10

# Only what is listed is performed, so that a feature added later cannot reach the person's things from a task.
_WAYS_OUT = {ALARM.name, PAUSE.name, "open_menu", "close_menu", "turn", "back"}
_HARMLESS = {
    *("home", "undo", "enter_group", "stop_speaking", "read_back", "spell_back"),
    *("type", "type_and_return", "edit", "word", "sentence"),
    *("home.on", "home.off", "home.raise", "home.lower"),
}


class Task(Part):
    """An attempt that is cut short is recorded as it stands, and the task can then be begun afresh."""

    def __init__(self, aid: "Aid", book: Book, blank: TaskResult) -> None:
        self._aid = aid
        self._book = book
        self._blank = self._result = blank
        self._began_at = self._active_at = 0.0
        self._on_offer: list[int] = []
        self._sequences = self._undecided = 0.0
        self._flash = 0

    @abstractmethod
    def allows(self, action: Action) -> bool:
        """Asked before every action."""

    @abstractmethod
    def dress(self, screen: Screen) -> Screen:
        """The screen, with the task's words in place of the message."""

    @abstractmethod
    def observe(self, event: Selection | Abstention) -> None: ...

    def begin(self, now: float) -> None:
        super().begin(now)
        self._result, self._on_offer = self._blank, []
        self._began_at = self._active_at = now
        self._sequences = self._undecided = 0.0
        self._book.open(MENU)

    def tick(self, now: float) -> bool:
        self._result = self._result.model_copy(update={"seconds": now - self._began_at})
        return False

    def has_stalled(self, now: float) -> bool:
        return False

    def entered_in(self, evaluation: Evaluation) -> Evaluation:
        tries, known = len(self._on_offer), dict[str, object](completed=self.finished)
        if tries:
            known |= {"choices": sum(self._on_offer) / tries, "sequences": max(1.0, self._sequences / tries)}
        return evaluation.model_copy(update={"tasks": (*evaluation.tasks, self._result.model_copy(update=known))})

    def _count(self, outcome: str, choices: int) -> None:
        self._result = self._result.model_copy(update={outcome: getattr(self._result, outcome) + 1})
        self._on_offer.append(choices)

    def _choices(self) -> int:
        return sum(placed.cell.action is not None for placed in self._aid.screen.cells)


class NoControl(Task):
    """The home menu is on offer while the person attends to something else. Only the ways out work."""

    def __init__(self, aid: "Aid", book: Book, minutes: float) -> None:
        super().__init__(aid, book, TaskResult(kind="no_control", subject="none", completed=False, seconds=0))
        self._minutes = minutes

    @property
    def title(self) -> str:
        return tr("No-control period")

    @property
    def briefing(self) -> str:
        return tr("Select nothing for {minutes} min. Relax, or listen to someone.", minutes=f"{self._minutes:g}")

    def allows(self, action: Action) -> bool:
        return action.name in _WAYS_OUT

    def dress(self, screen: Screen) -> Screen:
        return replace(screen, page=replace(screen.page, caption=self.briefing))

    def observe(self, event: Selection | Abstention) -> None:
        if isinstance(event, Selection) and not event.by_caregiver:
            self._count("errors", self._choices())

    def tick(self, now: float) -> bool:
        self.finished = now - self._began_at >= 60 * self._minutes
        return super().tick(now)


class GoalTask(Task):
    """Cued, only the cell that is named is right. Otherwise so is any selection that brings the goal nearer."""

    def __init__(self, aid: "Aid", book: Book, goal: Goal, cued: bool) -> None:
        kind: TaskKind = "copy" if cued else "self_managed"
        super().__init__(aid, book, TaskResult(kind=kind, subject=goal.subject, completed=False, seconds=0))
        self._goal = goal
        self._cued = cued
        self._page = Page("")
        self._right: list[Cell] = []
        # How many changes were left before each step of the history, which is where its Undo leads.
        self._left_before_step: dict[Step, int] = {}
        # Of the action just performed: whether it was on the way, and the choices and changes left before it.
        self._unjudged: tuple[bool, int, int] | None = None

    @property
    def title(self) -> str:
        return tr("Copy task") if self._cued else tr("Self-managed task")

    @property
    def briefing(self) -> str:
        how = tr("The top line will name each cell to select.") if self._cued else tr("Find your own way.")
        return f"{self._goal.words}\n{how}"

    def begin(self, now: float) -> None:
        super().begin(now)
        self._unjudged = None
        self._goal.set_up()

    def allows(self, action: Action) -> bool:
        # A key that is typed is performed without being selected.
        self._judge()
        if action not in (ALARM, PAUSE):
            on_the_way = any(cell.action is not None and _same(cell.action, action) for cell in self._right)
            self._unjudged = on_the_way, self._choices(), self._goal.changes_left
        self._goal.note(action)
        if action == SPEAK:
            # Said, but not remembered as the person's last words.
            self._aid.speaking.say(self._aid.message.text.strip())
            return False
        opens = action.argument.partition("/")[0] if action.name == "open" else ""
        if action.name in _WAYS_OUT | _HARMLESS or opens in TASK_PAGES:
            return True
        self._aid.notices.tell(tr("That is not used in this task."))
        return False

    def dress(self, screen: Screen) -> Screen:
        place, slots = self._book.place, self._book.grid.slots
        if all(placed.cell.action != CLOSE_MENU for placed in screen.cells):
            self._page = screen.page
        wanted = self._goal.next_actions(place, self._page)
        if not self._cued and self._undo_would_help():
            wanted.append(UNDO)
        cells = [cell for action in wanted if (cell := cell_towards(action, screen, self._page, slots, place.path))]
        self._right = cells[:1] if self._cued else cells
        told = tr("Select: {cell}", cell=cells[0].label) if self._cued and cells else self._goal.words
        written = self._aid.message.text
        # The title is what a person who scans by ear hears.
        title = told if self._cued else screen.page.title
        caption = f"{told}    [{written}]" if written else told
        return replace(screen, page=replace(screen.page, title=title, caption=caption))

    def observe(self, event: Selection | Abstention) -> None:
        if isinstance(event, Abstention):
            self._count("abstentions", self._choices())
        elif event.by_caregiver:
            self._unjudged, self._active_at = None, event.at
        else:
            self._judge()

    def tick(self, now: float) -> bool:
        self._judge()
        self._count_flashes()
        super().tick(now)
        self.finished = self._goal.is_reached(self._book.place)
        return False

    def has_stalled(self, now: float) -> bool:
        return now - self._active_at > IDLE_SECONDS or now - self._began_at > LONGEST_TASK_SECONDS

    def _undo_would_help(self) -> bool:
        if (last := self._book.history.last) is None:
            return False
        if self._unjudged is not None:
            self._left_before_step.setdefault(last, self._unjudged[2])
        return self._left_before_step.get(last, inf) < self._goal.changes_left

    def _judge(self) -> None:
        if self._unjudged is None:
            return
        (on_the_way, choices, left), self._unjudged = self._unjudged, None
        right = on_the_way or (not self._cued and self._goal.changes_left < left)
        self._count("correct" if right else "errors", choices)
        self._active_at, self._undecided = self._aid.world.clock(), 0.0

    def _count_flashes(self) -> None:
        """A sequence is what the rows and columns of a square of these cells take, so that patterns can be compared."""
        serials = [light.serial for light in self._aid.highlights if light.look is Look.FLASH and light.serial]
        if not serials or serials[0] == self._flash:
            return
        self._flash, choices = serials[0], self._choices()
        share = 1 / max(SHORTEST_SEQUENCE, 2 * ceil(sqrt(choices)))
        self._sequences += share
        self._undecided += share
        if self._undecided > _RESET_SEQUENCES:
            self._undecided -= _RESET_SEQUENCES
            self._count("abstentions", choices)


def _same(one: Action, other: Action) -> bool:
    """The predicted letter may be a capital, and types what its key does."""
    return (one.name, one.argument.lower()) == (other.name, other.argument.lower())


def goal_tasks(aid: "Aid", book: Book, cued: bool) -> list[Task]:
    goals: tuple[Goal, ...] = HomeGoal(aid.home, getting_up=cued), WordGoal(aid.message, rainy=cued)
    return [GoalTask(aid, book, goal, cued) for goal in goals]
