"""Saying things aloud, and showing them large when that is wanted or sound has failed."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from app.i18n import tr
from app.pages.book import Book
from app.pages.message import Message
from app.pages.model import Page, Panel
from app.pages.my_voice import MyVoice
from app.pages.notices import Notices
from app.pages.rest import RESTING_PAGES
from app.profile.profile import Profile
from app.speech.contract import Outcome, Speaker, SpeechReport, VoiceChoice
from app.voices.bank import Bank
from app.voices.chores import Chores
from app.voices.pronunciation import Pronunciations

_LARGE = "large"
_LONGEST_QUOTE = 80


class Speaking:
    def __init__(
        self,
        book: Book,
        message: Message,
        speaker: Speaker,
        profile: Profile,
        notices: Notices,
        learn: Callable[[str], None],
    ) -> None:
        self._book = book
        self._learn = learn
        self.last_report: SpeechReport | None = None
        self._under_way = 0
        self._announced = ""
        self._told_of_stand_in = False
        self._last_spoken = profile.draft.value.last_spoken
        self._last_sound: Path | None = None
        self._speaker = speaker
        self._profile = profile
        self._notices = notices
        self.bank = Bank(profile.folder / "banked")
        self.pronunciations = Pronunciations(profile)
        self.chores = Chores()
        MyVoice(book, profile.settings, speaker, self.try_voice)
        book.add_page(_LARGE, lambda text: Page(tr("Shown large"), panel=Panel.LARGE, text=text, caption=""))
        book.add_action("say", self.say_phrase)
        book.add_action(
            "speak", lambda _: self._say_and_remember(message.text.strip(), message.mark_spoken(), message.unlearnable)
        )
        book.add_action("repeat", lambda _: self.say(self._last_spoken, self._last_sound))
        book.add_action("stop_speaking", lambda _: self.stop())
        book.add_action("show_large", lambda _: self._show(message.text.strip() or self._last_spoken))

    def say(self, text: str, sound: Path | None = None) -> None:
        """Play the sound, or else the person's recording of these words; without either, the voice says them."""
        self._say_or_show(text, sound or self.bank.place_of(text))

    def say_phrase(self, text: str, recording: Path | None = None) -> None:
        """As a board's cell does: it can be repeated, and is learned."""
        self._say_and_remember(text, new=text, sound=recording)

    def try_voice(self, text: str = "") -> None:
        """A sample of the synthetic voice, even if these words are recorded."""
        self._say_or_show(text or tr("Hello, this is my voice."), None)

    def play(self, sound: Path) -> None:
        """A recording that is being tried, and so is not yet the person's word."""
        self._announced = tr("The recording cannot be played.")
        self._utter(self._announced, sound)

    def was_heard(self, text: str) -> bool:
        """It was the last thing said, and to its end."""
        report = self.last_report
        return report is not None and (report.text, report.outcome) == (text, Outcome.FINISHED)

    def announce(self, text: str) -> None:
        """The aid's own words, which are already on screen."""
        self._announced = text
        self._utter(text)

    def stop(self) -> None:
        self._speaker.stop()

    @property
    def busy(self) -> bool:
        return self._under_way > 0

    def _say_or_show(self, text: str, recording: Path | None) -> None:
        if not text or self._profile.settings.value.speech_volume == 0:
            self._show(text)
        else:
            self._utter(text, recording)

    def _utter(self, text: str, recording: Path | None = None) -> None:
        settings = self._profile.settings.value
        self._under_way += 1
        voice = settings.voices.get(settings.language, "")
        choice = VoiceChoice(settings.language, voice, settings.speech_rate, settings.speech_volume)
        self._speaker.speak(text, replace(choice, recording=recording, spoken_as=self.pronunciations.respell(text)))

    def tick(self) -> None:
        for report in self._speaker.poll():
            self.last_report = report
            self._under_way -= report.outcome is not Outcome.STARTED
            if report.text == self._announced:
                continue
            if report.stand_in and not self._told_of_stand_in:
                self._notices.warn(tr("The chosen voice or recording did not work, so another voice spoke."))
            if report.outcome is Outcome.FINISHED:
                self._told_of_stand_in = report.stand_in
            if report.outcome is Outcome.STARTED:
                quote = report.text if len(report.text) <= _LONGEST_QUOTE else report.text[:_LONGEST_QUOTE] + "…"
                self._notices.tell(tr("Said: “{text}”", text=quote), was_heard=True)
            elif report.outcome is Outcome.FAILED:
                self._notices.warn(tr("There is no sound, so that was not heard."))
                self._show(report.text)

    def _say_and_remember(self, text: str, new: str, secret: bool = False, sound: Path | None = None) -> None:
        self.say(text, sound)
        if text:
            self._last_spoken, self._last_sound = text, sound
            self._profile.draft.change(last_spoken="" if secret or self._profile.settings.value.private else text)
            self._learn(new)

    def _show(self, text: str) -> None:
        if not text:
            self._notices.tell(tr("Nothing has been written yet."))
            return
        # Only the person ends a rest.
        if self._book.place.page not in RESTING_PAGES:
            self._book.close(_LARGE)
            self._book.open(_LARGE, text)
