"""What every wizard works with. A wizard is a generator, which runs up to its next `yield` at each tick."""

from collections.abc import Callable, Generator, Iterator, Mapping
from dataclasses import dataclass, field

from app.aid.switchboard import Switchboard
from app.i18n import tr
from app.inputs.own import Loan, OwnInputs
from app.inputs.trial import Trial
from app.pages.book import BACK, Book
from app.pages.model import Action, Cell, Page, Panel, Tone
from app.pages.notices import Notices
from app.pages.speaking import Speaking
from app.profile.settings import Settings
from app.profile.stored_file import StoredFile
from input_devices.contract import Pointed

WIZARD = "input_wizard"
_ANSWER = "wizard_answer"


class GiveUpError(Exception):
    """Ends the wizard with these words, and changes nothing."""


@dataclass(frozen=True)
class Result:
    """With `changes` of None, nothing goes on trial."""

    changes: Mapping[str, object] | None
    findings: str


Wizard = Generator[None, None, Result]


@dataclass(frozen=True)
class Mark:
    """A circle on the board. Its radius is in board heights."""

    place: Pointed
    radius: float
    progress: float = 0.0
    # The others are only outlined.
    wanted: bool = True


@dataclass
class Guide:
    """What the window draws over a wizard's words."""

    marks: tuple[Mark, ...] = ()
    shows_camera: bool = False
    # Of a switch from the headset, from 0 to 1.
    level: float = 0.0
    # The board's width over its height, which the window sets.
    aspect: float = 2.1


def answer(name: str) -> Action:
    return Action(_ANSWER, name)


@dataclass
class Bench:
    book: Book
    stored: StoredFile[Settings]
    inputs: OwnInputs
    switchboard: Switchboard
    speaking: Speaking
    notices: Notices
    clock: Callable[[], float]
    trial: Trial
    guide: Guide = field(default_factory=Guide)
    # The cells that have been selected on the wizard's page, oldest first.
    answers: list[str] = field(default_factory=list)
    _running: Wizard | None = None
    _page: Page = field(default_factory=lambda: Page(""))

    def __post_init__(self) -> None:
        self.book.add_page(WIZARD, lambda _: self._page)
        self.book.add_action(_ANSWER, lambda name: self.answers.append(name))

    @property
    def running(self) -> bool:
        return self._running is not None

    def start(self, wizard: Callable[["Bench"], Wizard]) -> None:
        self.stop()
        self.inputs.end_simulation()
        self._running = wizard(self)
        self.book.open(WIZARD)
        self.tick()

    def stop(self) -> None:
        if self._running is not None:
            running, self._running, self.inputs.loan = self._running, None, Loan()
            running.close()
            self.guide.marks, self.guide.shows_camera = (), False
            self.answers.clear()
            self.book.close(WIZARD)

    def tick(self) -> None:
        """Leaving the page, for the alarm too, ends the wizard and gives the usual input back."""
        if self._running is None or self.book.place.page != WIZARD:
            self.stop()
            return
        try:
            next(self._running)
        except StopIteration as finished:
            self.stop()
            if finished.value.changes is None:
                self.notices.tell(finished.value.findings)
            else:
                self.trial.change(finished.value.findings, **finished.value.changes)
        except GiveUpError as reason:
            self.stop()
            self.notices.warn(f"{reason} {tr('Nothing was changed.')}")
            self.speaking.announce(str(reason))

    def show(self, page: Page) -> None:
        if page != self._page:
            self._page, self.book.stale = page, True

    def instruct(self, title: str, words: str, *, camera: bool = False) -> None:
        """Words to follow with the head or the face. They are spoken too, since the eyes may be elsewhere."""
        stop = Cell(tr("Stop"), BACK, "close", Tone.CONTROL)
        page = Page(title, tools=(stop,), panel=Panel.GUIDE, text=words, caption=words, resting=True, full_grid=True)
        if page != self._page:
            self.speaking.announce(words)
        self.guide.shows_camera = camera
        self.show(page)

    def during(self, seconds: float) -> Iterator[float]:
        """For a loop that yields once a turn: gives how far the time has run, from 0 to 1."""
        start = self.clock()
        while (elapsed := self.clock() - start) < seconds:
            yield elapsed / seconds
