"""Reading a page aloud, a few lines at a time."""

from collections import deque
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from app.i18n import tr
from app.pages.mail_reader import parts_of

if TYPE_CHECKING:
    from app.aid.aid import Aid


class Aloud:
    """`reveal` is told the number of each passage as the voice reaches it."""

    def __init__(self, aid: "Aid", reveal: Callable[[int], None]) -> None:
        self._aid = aid
        self._reveal = reveal
        self._passages: deque[tuple[int, str]] = deque()
        self._parts: deque[str] = deque()
        self._said: str | None = None
        self.reading = False

    def start(self, passages: Sequence[str]) -> None:
        self._passages = deque((number, passage) for number, passage in enumerate(passages) if passage)
        self._parts.clear()
        self.reading, self._said = bool(self._passages), None
        if not self.reading:
            self._aid.notices.tell(tr("There are no words to read here."))

    def stop(self) -> None:
        if self.reading:
            self.reading = False
            self._aid.speaking.stop()

    def tick(self) -> None:
        if not self.reading or self._aid.speaking.busy:
            return
        healthy = self._aid.world.speaker.healthy
        if not healthy:
            self._aid.notices.warn(tr("There is no sound, so that was not heard."))
        # A part that was cut short was stopped by someone, or gave way to other words.
        goes_on = healthy and (self._said is None or self._aid.speaking.was_heard(self._said))
        if goes_on and not self._parts and self._passages:
            number, passage = self._passages.popleft()
            self._parts.extend(parts_of(passage))
            self._reveal(number)
        self.reading = goes_on and bool(self._parts)
        if self.reading:
            self._said = self._parts.popleft()
            self._aid.speaking.announce(self._said)
