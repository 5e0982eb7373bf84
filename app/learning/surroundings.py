"""Who is here, where we are, the time of day, and whether anything may be learned."""

from collections.abc import Callable
from datetime import datetime

from app.i18n import later, tr
from app.profile.profile import Profile
from prediction.situation import Expectation, Situation
from prediction.text import WORD, tidy

# Stored by these names and translated when shown. The caregiver adds real people and places beside them.
ROLES = {"role:family": later("Family"), "role:carer": later("Carer"), "role:friend": later("Friend")}
ROLES |= {"role:clinician": later("Doctor or nurse")}
PLACES = {"place:home": later("At home"), "place:out": later("Out"), "place:clinic": later("At the clinic")}

_DAYPARTS = ((6, "night"), (12, "morning"), (18, "afternoon"), (22, "evening"), (24, "night"))
_GREETING = later("Hello")
_BEFORE_A_NAME = (_GREETING, later("Hi"), later("Good morning"), later("Good evening"), later("Good night"))


class Surroundings:
    def __init__(self, profile: Profile, calendar: Callable[[], datetime], is_trial: Callable[[], bool]) -> None:
        self._profile = profile
        self._calendar = calendar
        self._is_trial = is_trial
        self._to_greet = False

    @property
    def situation(self) -> Situation:
        draft, hour = self._profile.draft.value, self._calendar().hour
        return Situation(draft.companion, draft.place, next(name for until, name in _DAYPARTS if hour < until))

    @property
    def may_learn(self) -> bool:
        """Never in private, and never from a simulated headset or a recording."""
        return not self._profile.settings.value.private and not self._is_trial()

    @property
    def expectation(self) -> Expectation:
        companion = self._profile.draft.value.companion
        opening = tr(_GREETING) if companion and self._to_greet else ""
        if not companion or companion in ROLES:
            return Expectation(opening=opening)
        # Each word of a name leads to the next, with a greeting before it or without.
        parts = WORD.findall(tidy(companion))
        names = [" ".join(parts[:count]) for count in range(1, len(parts) + 1)]
        greetings = [f"{tr(start)} {name}" for start in _BEFORE_A_NAME for name in names]
        return Expectation((companion,), (*names, *greetings), opening)

    def meet(self, companion: str) -> None:
        self._profile.draft.change(companion=companion)
        self._to_greet = True

    def go_to(self, place: str) -> None:
        self._profile.draft.change(place=place)

    def spoke(self) -> None:
        self._to_greet = False


def shown_name(name: str) -> str:
    built_in = ROLES | PLACES
    return tr(built_in[name]) if name in built_in else name
