"""Scanning by ear: a second voice says what is lit, and the light waits for it."""

from collections.abc import Sequence
from dataclasses import replace

from app.i18n import tr
from app.pages.book import Book
from app.pages.message import Message
from app.pages.model import Cell, Tone
from app.pages.notices import Notice, Notices
from app.pages.screen import Screen
from app.profile.settings import Settings
from app.speech.contract import Outcome, Speaker, VoiceChoice
from input_devices.contract import Highlight, Look

_MOST_NAMED = 7


class Cues:
    """News (a new page, a notice, what was typed) is said before the scan goes on, and a press skips it."""

    def __init__(self, speaker: Speaker, book: Book, message: Message, notices: Notices) -> None:
        self._speaker = speaker
        self._message = message
        self._notices = notices
        self._under_way = 0
        self._news: list[str] = []
        self._telling_news = False
        self._cued: Highlight | None = None
        self._page: tuple[str, str] | None = None
        self._text = message.text
        self._notice: Notice | None = None
        self._was_asleep = False
        book.add_action("read_back", lambda _: self._news.append(message.text.strip() or _nothing_written()))
        book.add_action("spell_back", lambda _: self._news.append(_spelled(message.text) or _nothing_written()))

    @property
    def busy(self) -> bool:
        return self._under_way > 0 or bool(self._news)

    @property
    def telling_news(self) -> bool:
        return bool(self._news) or (self._telling_news and self._under_way > 0)

    def skip(self) -> None:
        self._news, self._cued, self._telling_news = [], None, False
        if self._under_way:
            self._speaker.stop()

    def stay_silent(self) -> None:
        """For the person's own speech. What is lit is said again afterwards."""
        self._count_reports()
        self._cued = None
        if self._under_way:
            self._speaker.stop()

    def stay_off(self) -> None:
        self.stay_silent()
        self._news, self._page, self._text = [], None, self._message.text

    def tick(self, settings: Settings, screen: Screen, lit: Highlight | None, asleep: bool) -> None:
        self._count_reports()
        self._gather_news(screen, asleep)
        if self._news:
            self._say(". ".join(self._news), settings)
            self._news, self._cued, self._telling_news = [], None, True
        elif not self.telling_news and lit != self._cued:
            self._cued, self._telling_news = lit, False
            if lit is not None:
                secret = self._message.secret and not self._in_private(settings)
                self._say(_cue(screen, lit, secret), settings)

    def _in_private(self, settings: Settings) -> bool:
        """With the earpiece gone, the cues move to the main output."""
        return settings.cues_name_secrets and any(one.id == settings.cue_output for one in self._speaker.outputs())

    def _count_reports(self) -> None:
        self._under_way -= sum(report.outcome is not Outcome.STARTED for report in self._speaker.poll())

    def _gather_news(self, screen: Screen, asleep: bool) -> None:
        page, text, notice = screen.page, self._message.text, self._notices.current
        if text != self._text:
            self._news.append(tr("Key") if self._message.secret and text else _echo(self._text, text))
        words = "" if page.panel.shows_no_words else page.text
        if (page.title, words) != self._page:
            new_page = self._page is None or self._page[0] != page.title
            self._news += filter(None, (page.title * new_page, words))
        if notice is not None and notice is not self._notice and not notice.was_heard and not page.resting:
            self._news.append(notice.text)
        if asleep and not self._was_asleep and not page.resting:
            self._news.append(tr("Press the switch to go on."))
        self._page, self._text, self._notice, self._was_asleep = (page.title, words), text, notice, asleep

    def _say(self, text: str, settings: Settings) -> None:
        choice = VoiceChoice(settings.language, "", settings.cue_rate, settings.cue_volume, settings.cue_output)
        self._under_way += 1
        self._speaker.speak(text, replace(choice, voice=self._second_voice(settings)))

    def _second_voice(self, settings: Settings) -> str:
        """Never the person's own, so that nobody takes a cue for something they said."""
        voices = [voice.id for voice in self._speaker.voices(settings.language)]
        own = settings.voices.get(settings.language) or next(iter(voices), "")
        # Voices are listed in pairs of a lower and a higher one.
        return voices[(voices.index(own) + 1) % len(voices)] if own in voices else next(iter(voices[1:]), "")


def _nothing_written() -> str:
    return tr("Nothing has been written yet.")


def _cue(screen: Screen, lit: Highlight, secret: bool) -> str:
    if lit.look is Look.EXIT:
        return tr("None of these")
    placed = sorted((screen.cells[cell] for cell in lit.cells), key=lambda placed: (placed.row, placed.column))
    cells = [one.cell for one in placed]
    if secret:
        # The last cue before each press would spell the password aloud.
        return ", ".join(dict.fromkeys(tr("Key") if cell.tone is Tone.KEY else cell.label for cell in cells))
    if len(cells) > 1:
        return _group(cells)
    return ", ".join(filter(None, (_name(cells[0]), cells[0].detail * (cells[0].tone is not Tone.LINK))))


def _group(cells: Sequence[Cell]) -> str:
    names = [_name(cell) for cell in cells]
    letters = [name for name in names if len(name) == 1]
    if len(letters) > _MOST_NAMED // 2 and letters == sorted(letters):
        run = tr("{first} to {last}", first=letters[0], last=letters[-1])
        return ", ".join([run, *(name for name in names if len(name) > 1)])
    return ", ".join(names)


def _name(cell: Cell) -> str:
    return ", ".join(map(_character, cell.label.split())) if cell.tone is Tone.KEY else cell.label


def _character(character: str) -> str:
    """Voices skip a mark among other words, and read a small "a" as a word."""
    marks = {" ": tr("Space"), ".": tr("full stop"), ",": tr("comma"), "?": tr("question mark"), "'": tr("apostrophe")}
    return marks.get(character, character.upper())


def _spelled(text: str) -> str:
    """The last words only: an error further back is found by reading."""
    return ", ".join(map(_character, " ".join(text.split()[-3:])))


def _echo(before: str, after: str) -> str:
    if not after.strip():
        return _nothing_written()
    if len(after) == len(before) + 1 and after[-1] != " ":
        return _character(after[-1])
    return after.split()[-1]
