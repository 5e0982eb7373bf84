"""What is kept of the practice."""

from typing import Literal

from pydantic import Field

from app.profile.input_settings import Part
from app.profile.settings import Stored

FILE = "rsvp-practice.json"
_ATTEMPTS_KEPT = 20


class Attempt(Part):
    """`letters` are those that stood right at its end."""

    copied: bool
    letters: int = Field(ge=0)
    seconds: float = Field(gt=0)


class PracticeProgress(Stored):
    version: Literal[1] = 1
    levels_passed: int = Field(default=0, ge=0)
    attempts: tuple[Attempt, ...] = ()

    @property
    def letters_per_minute(self) -> float:
        return 60 * sum(one.letters for one in self.attempts) / sum(one.seconds for one in self.attempts)

    def with_attempt(self, attempt: Attempt) -> tuple[Attempt, ...]:
        return (*self.attempts, attempt)[-_ATTEMPTS_KEPT:]
