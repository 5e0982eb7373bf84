"""One sitting: its parts in turn, the page between them, and the saving of what they found."""

from concurrent.futures import Future
from dataclasses import dataclass, replace
from datetime import timedelta
from typing import TYPE_CHECKING

from app.aid.observers import Abstention, Selection
from app.brain.inputs import consent_page
from app.evaluation.part import ANSWER, PAGE, PAUSE, Asking, Part
from app.evaluation.results import Evaluation, save_evaluation
from app.evaluation.scales import scales
from app.evaluation.screening import Letter, Screening
from app.evaluation.tasks import TASK_PAGES, NoControl, Task, goal_tasks
from app.i18n import tr
from app.pages.book import MENU, Book
from app.pages.model import Action, Cell, Page, Panel, Tone, link
from app.pages.screen import Screen

if TYPE_CHECKING:
    from app.aid.aid import Aid

# Only a caregiver opens these.
PAGES = (PAGE,)
ABANDONED_SECONDS = 900.0
# An input that selects by itself could otherwise keep a forgotten evaluation going.
LONGEST_SECONDS = 3 * 3600.0

_BEGIN = Action(PAUSE.name, "begin")
_SPEECH_STARTS_WITHIN_SECONDS = 2.0


@dataclass(frozen=True)
class Plan:
    copy: bool = False
    self_managed: bool = False
    # The length of each no-control period.
    no_control_minutes: tuple[float, ...] = ()
    scales: bool = False
    screening: bool = False


class Evaluating:
    """`latest` is the evaluation under way, or the one that ended last."""

    def __init__(self, aid: "Aid", book: Book) -> None:
        self._aid = aid
        self._book = book
        self._parts: list[Part] = []
        self._started_at = self._active_at = 0.0
        self._ended_at: float | None = None
        self._pause_wanted = False
        self._saving: list[Future[None]] = []
        self.latest: Evaluation | None = None
        steps = {
            "begin": self._begin,
            "skip": self.skip,
            "stop": self.stop,
            "allow_flashing": lambda: aid.change_settings(flashing_allowed=True),
            "take_back": self._take_back,
            "pause": self._ask_for_pause,
        }
        book.add_page(PAGE, lambda _: self._page())
        book.add_action(PAUSE.name, lambda step: steps[step]())
        book.add_action(ANSWER, self._answer)
        book.allows, book.dress = self._allows, self._dress
        aid.observers.append(self._observe)

    @property
    def part(self) -> Part | None:
        """The one that is under way or comes next; None when there is no evaluation."""
        return self._parts[0] if self._parts else None

    @property
    def flashes(self) -> bool:
        return isinstance(self._under_way, Screening)

    @property
    def letter(self) -> Letter | None:
        """What the screening shows at this moment."""
        part = self._under_way
        return part.letter if isinstance(part, Screening) and self._book.place.page == PAGE else None

    def start(self, plan: Plan) -> None:
        self.stop()
        aid, book, chance = self._aid, self._book, self._aid.world.chance
        parts: list[Part] = [
            *(goal_tasks(aid, book, cued=True) if plan.copy else ()),
            *(goal_tasks(aid, book, cued=False) if plan.self_managed else ()),
            *(NoControl(aid, book, minutes) for minutes in plan.no_control_minutes),
            *(scales(chance) if plan.scales else ()),
            *((Screening(chance, practice=True), Screening(chance, practice=False)) if plan.screening else ()),
        ]
        if parts:
            self._parts, self.latest = parts, self._blank()
            self._started_at = self._active_at = aid.world.clock()
            book.open(PAGE)

    def pause(self) -> None:
        """Gives the person their own message and home back, and saves what was found so far."""
        if (part := self._under_way) is None or self.latest is None:
            return
        part.under_way = self._pause_wanted = False
        if isinstance(part, Task):
            undisturbed = self._book.place.page in (MENU, *TASK_PAGES)
            self._book.close(*TASK_PAGES)
            self._aid.rehearse(False)
            if undisturbed:
                self._book.open(PAGE)
            if undisturbed and not part.finished:
                self._aid.notices.tell(tr("The task was cut short."))
        self._show_from_the_start()
        if (entered := part.entered_in(self.latest)) is not self.latest:
            profile, self.latest = self._aid.world.profile, entered
            self._saving.append(profile.writer.submit(save_evaluation, profile.folder, entered))

    def skip(self) -> None:
        self.pause()
        del self._parts[:1]
        self._active_at = self._aid.world.clock()
        self._show_from_the_start()
        if not self._parts:
            self._end()

    def stop(self) -> None:
        if self._parts:
            self.pause()
            self._end()

    def tick(self) -> None:
        self._report_failed_saves()
        if not self._parts:
            self._keep_the_end_in_view()
            return
        now = self._aid.world.clock()
        if (part := self._under_way) is not None:
            self._advance(part, now)
        waiting = not isinstance(self._under_way, Task) and now - self._active_at > ABANDONED_SECONDS
        declined = self._needs_consent and not self._book.is_open(PAGE)
        if waiting or declined or now - self._started_at > LONGEST_SECONDS:
            self.stop()

    @property
    def _under_way(self) -> Part | None:
        return self._parts[0] if self._parts and self._parts[0].under_way else None

    def _advance(self, part: Part, now: float) -> None:
        if part.tick(now):
            self._book.stale = True
        if part.finished:
            self.skip()
        elif self._pause_wanted or self._is_disturbed(part, now):
            self._active_at = now
            self.pause()

    def _is_disturbed(self, part: Part, now: float) -> bool:
        page = self._book.place.page
        if not isinstance(part, Task):
            return page != PAGE or self._needs_consent
        other_input = self.latest is not None and self.latest.input != self._aid.in_charge
        return page not in (MENU, *TASK_PAGES) or other_input or part.has_stalled(now)

    @property
    def _needs_consent(self) -> bool:
        return isinstance(self.part, Screening) and not self._aid.settings.flashing_allowed

    def _blank(self) -> Evaluation:
        started = self._aid.world.calendar()
        if self.latest is not None and started == self.latest.started:
            # The time names the file.
            started += timedelta(microseconds=1)
        return Evaluation(started=started, input=self._aid.in_charge, simulated=self._aid.pretending)

    def _note_pretence(self) -> None:
        if self._aid.pretending and self.latest is not None and not self.latest.simulated:
            self.latest = self.latest.model_copy(update={"simulated": True})

    def _begin(self) -> None:
        if (part := self.part) is None or part.under_way or self.latest is None:
            return
        if isinstance(part, Task):
            if self.latest.input != self._aid.in_charge:
                # What another input does, the backup for one, is never put down to this one.
                self.latest = self._blank()
            self._aid.rehearse(True)
        part.begin(self._aid.world.clock())
        self._show_from_the_start()

    def _ask_for_pause(self) -> None:
        # At the next tick: a task must not hand Undo back to the person in the middle of a selection.
        self._pause_wanted = self._under_way is not None

    def _answer(self, value: str) -> None:
        if isinstance(part := self._under_way, Asking) and not part.finished:
            part.answer(int(value), self._aid.world.clock())
            self._show_from_the_start()

    def _take_back(self) -> None:
        if isinstance(part := self._under_way, Asking) and not part.finished:
            part.take_back()
            self._show_from_the_start()

    def _show_from_the_start(self) -> None:
        """On a small grid, the sheet of the last answer must not stay open for the next question."""
        self._book.stale = True
        if self._book.place.page == PAGE:
            self._book.open(PAGE)

    def _end(self) -> None:
        self._parts, self._ended_at = [], self._aid.world.clock()
        self._book.close(PAGE)
        self._aid.notices.tell(tr("The evaluation is over."))

    def _keep_the_end_in_view(self) -> None:
        """The last task ends with Speak, whose own notice comes a moment later."""
        notices = self._aid.notices
        if self._ended_at is not None and notices.current is not None and notices.current.was_heard:
            if self._aid.world.clock() - self._ended_at < _SPEECH_STARTS_WITHIN_SECONDS:
                notices.tell(tr("The evaluation is over."))
            self._ended_at = None

    def _report_failed_saves(self) -> None:
        while self._saving and self._saving[0].done():
            if (error := self._saving.pop(0).exception()) is not None:
                reason = error.strerror if isinstance(error, OSError) else error
                self._aid.notices.warn(tr("{name} could not be saved: {reason}.", name=tr("Evaluation"), reason=reason))

    def _allows(self, action: Action) -> bool:
        return part.allows(action) if isinstance(part := self._under_way, Task) else True

    def _observe(self, event: Selection | Abstention) -> None:
        if isinstance(event, Selection) and event.action.name in (PAUSE.name, ANSWER):
            self._active_at = event.at
        if self._under_way is not None:
            self._note_pretence()
        began = isinstance(event, Selection) and event.action == _BEGIN
        if isinstance(part := self._under_way, Task) and not began:
            part.observe(event)

    def _dress(self, screen: Screen) -> Screen:
        if not self._parts:
            return screen
        if isinstance(part := self._under_way, Task):
            screen = part.dress(screen)
            way = Cell(tr("Stop the task"), PAUSE, "close", Tone.CONTROL)
        else:
            way = Cell(tr("Evaluation"), link(PAGE), "clipboard-text-outline", Tone.CONTROL)
        # On the home menu Back has nowhere to go, and lends its place, so that no cell moves.
        idle_back = Cell(tr("Back"), None, "arrow-left", Tone.CONTROL)
        cells = tuple(replace(placed, cell=way) if placed.cell == idle_back else placed for placed in screen.cells)
        return replace(screen, cells=cells)

    def _page(self) -> Page:
        if (part := self.part) is None:
            return Page(tr("Evaluation"), panel=Panel.TEXT, text=tr("The evaluation is over."))
        if self._needs_consent:
            return consent_page(Action(PAUSE.name, "allow_flashing"))
        if isinstance(part, Asking) and part.under_way:
            return part.page()
        cells = (
            Cell(tr("Start"), _BEGIN, "play", Tone.GO),
            Cell(tr("Skip this part"), Action(PAUSE.name, "skip"), "skip-next"),
            Cell(tr("End the evaluation"), Action(PAUSE.name, "stop"), "close", Tone.STOP),
        )
        return Page(tr("Evaluation"), cells, panel=Panel.TEXT, text=part.briefing, caption=part.title, asking=True)
