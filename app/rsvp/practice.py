"""Copying phrases, freely or in levels, on a keyboard of letters alone. Nothing is spoken or learned."""

import string
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass, field
from functools import cached_property

from app.brain.stage import Stage
from app.i18n import tr
from app.learning.vocabulary import shipped_model
from app.pages.model import Action, Cell, Page, Panel, Tone
from app.profile.stored_file import StoredFile
from app.rsvp.phrases import LEVELS, Phrase, Phrases
from app.rsvp.progress import FILE, Attempt, PracticeProgress
from prediction.predictor import Predictor

PRACTICE, COPYING = PAGES = ("rsvp_practice", "rsvp_copying")
_TYPE = "rsvp_type"
MOST_WRONG = 3
# Twice the published cap of 8 sequences of 14 symbols.
SYMBOLS_A_LETTER = 2 * 8 * 14
# Of the words in a level's set, so many pass it.
_SET, _TO_PASS = 3, 2


@dataclass
class _Level:
    number: int
    words: list[Phrase]
    copied: list[bool] = field(default_factory=list)


@dataclass
class _Copy:
    phrase: Phrase
    level: _Level | None
    began: float
    last_count: int
    symbols: int = 0


class Practice:
    """`symbols_shown` counts on from any number. A simulated person's progress is not stored."""

    def __init__(self, stage: Stage, simulated: bool, symbols_shown: Callable[[], int]) -> None:
        self._stage = stage
        self._simulated = simulated
        self._symbols_shown = symbols_shown
        self._language = ""
        self._loading: Future[Phrases] | None = None
        self._phrases: Phrases | None = None
        self._level: _Level | None = None
        self._copy: _Copy | None = None
        self._pretended = PracticeProgress()
        self._news = ""
        steps = {"open": self.open, "phrase": self._begin_phrase, "level": self._begin_word}
        stage.book.add_page(PRACTICE, lambda _: self._page())
        stage.book.add_page(COPYING, lambda _: self._keyboard())
        stage.book.add_action(PRACTICE, lambda step: steps[step]())
        stage.book.add_action(_TYPE, self._type)

    def menu_cell(self) -> Cell:
        return Cell(tr("Practice"), Action(PRACTICE, "open"), "school-outline", Tone.LINK)

    def open(self) -> None:
        if (language := self._stage.settings.language) != self._language:
            self._language, self._phrases, self._level = language, None, None
            self._loading = self._stage.training_worker.submit(lambda: Phrases(Predictor(shipped_model(language))))
        self._news = ""
        self._stage.book.open(PRACTICE)

    def tick(self, now: float) -> None:
        book = self._stage.book
        if self._loading is not None and self._loading.done():
            loaded, self._loading, book.stale = self._loading, None, True
            if loaded.exception() is None:
                self._phrases = loaded.result()
            else:
                self._language, self._news = "", tr("Word prediction could not be loaded. Spelling works as usual.")
        if (copy := self._copy) is None:
            return
        if book.place.page != COPYING:
            self.stop()
            return
        # The count starts again when the headset comes back.
        shown = self._symbols_shown()
        copy.symbols, copy.last_count = copy.symbols + max(0, shown - copy.last_count), shown
        text, goal = self._stage.message.text, copy.phrase.goal
        right = max(count for count in range(len(text) + 1) if goal.startswith(text[:count]))
        if text == goal:
            self._end(copy, right, tr("Copied."), now)
        elif len(text) - right >= MOST_WRONG:
            self._end(copy, right, tr("Not copied: three wrong letters."), now)
        elif copy.symbols > SYMBOLS_A_LETTER * len(goal) or now - copy.began > self._stage.settings.rsvp.phrase_seconds:
            self._end(copy, right, tr("Not copied: it took too long."), now)

    def stop(self) -> None:
        """Gives the person their own message back. A phrase that is left counts for nothing."""
        if self._copy is not None:
            self._copy = None
            self._stage.book.close(COPYING)
            self._stage.rehearse(False)

    @cached_property
    def _file(self) -> StoredFile[PracticeProgress]:
        return self._stage.profile.stored_file(FILE, PracticeProgress())

    @property
    def _progress(self) -> PracticeProgress:
        return self._pretended if self._simulated else self._file.value

    @property
    def _next_level(self) -> int:
        return min(self._progress.levels_passed + 1, LEVELS)

    def _keep(self, **changes: object) -> None:
        if self._simulated:
            self._pretended = self._pretended.model_copy(update=changes)
        else:
            self._file.change(**changes)

    def _begin_phrase(self) -> None:
        if self._phrases is not None:
            self._begin(self._phrases.pair(self._stage.chance), None)

    def _begin_word(self) -> None:
        if self._phrases is not None:
            number = self._next_level
            self._level = self._level or _Level(
                number, self._stage.chance.sample(self._phrases.levels[number - 1], _SET)
            )
            self._begin(self._level.words[len(self._level.copied)], self._level)

    def _begin(self, phrase: Phrase, level: _Level | None) -> None:
        self._copy, self._news = _Copy(phrase, level, self._stage.clock(), self._symbols_shown()), ""
        self._stage.rehearse(True)
        self._stage.book.open(COPYING)
        self._stage.notices.tell(phrase.marked)

    def _type(self, letter: str) -> None:
        message = self._stage.message
        message.change(message.text + letter, lambda: f"“{letter}”")

    def _end(self, copy: _Copy, right: int, outcome: str, now: float) -> None:
        copied = self._stage.message.text == copy.phrase.goal
        self.stop()
        attempt = Attempt(copied=copied, letters=right, seconds=max(1.0, round(now - copy.began, 1)))
        self._keep(attempts=self._progress.with_attempt(attempt))
        self._news = outcome if copy.level is None else f"{outcome} {self._count(copy.level, copied)}"

    def _count(self, level: _Level, copied: bool) -> str:
        level.copied.append(copied)
        if level.copied.count(True) >= _TO_PASS:
            self._level = None
            self._keep(levels_passed=level.number)
            return tr("Level {number} is passed.", number=level.number)
        if level.copied.count(False) > _SET - _TO_PASS:
            self._level = None
            return tr("Level {number} starts again, with new words.", number=level.number)
        return tr("Two words of three pass the level.")

    def _page(self) -> Page:
        progress, ready = self._progress, self._phrases is not None
        text = tr("Copy the marked words. Nothing is spoken, and your own message is kept.")
        if progress.attempts:
            text = tr(
                "Lately: {copied} of {count} copied, at {speed} letters a minute.",
                copied=sum(attempt.copied for attempt in progress.attempts),
                count=len(progress.attempts),
                speed=f"{progress.letters_per_minute:.1f}",
            )
        level = tr("Level {number} of {count}", number=self._next_level, count=LEVELS)
        cells = (
            Cell(tr("Copy a phrase"), Action(PRACTICE, "phrase") if ready else None, "content-copy", Tone.GO),
            Cell(level, Action(PRACTICE, "level") if ready else None, "stairs-up", Tone.GO),
        )
        return Page(tr("Practice"), cells, panel=Panel.TEXT, text=f"{self._news}\n{text}".strip(), caption="")

    def _keyboard(self) -> Page:
        if self._copy is None or self._phrases is None:
            return self._page()
        phrase = self._copy.phrase
        chances = self._phrases.predictor.letters(phrase.before + self._stage.message.text)
        keys = (Cell(key, Action(_TYPE, key), tone=Tone.KEY, weight=chances[key]) for key in string.ascii_lowercase)
        space = Cell(tr("Space"), Action(_TYPE, " "), "keyboard-space", weight=chances[" "])
        title = tr("Copy: {words}", words=phrase.goal)
        return Page(title, tuple(keys), (space,), grouped=True)
