"""All that is worked out from the runs of a calibration."""

from collections.abc import Sequence
from dataclasses import dataclass

from app.narrowing.advice import Recommendation, recommend
from app.profile.settings import Settings
from bci.commands import Skill
from bci.errors import EegError
from bci.motor.assessment import Assessment, assess
from bci.motor.maps import Maps, r_squared_maps
from bci.recordings import Recording

_QUICK_SECONDS = 4.0


@dataclass(frozen=True)
class Outcome:
    """There is `advice` only where the calibration can be used."""

    assessment: Assessment
    maps: Maps
    advice: Recommendation | None


def work_out(runs: Sequence[Recording], baseline: Recording | None, settings: Settings) -> Outcome | EegError:
    """On a worker. The error says why the runs cannot be learned from."""
    try:
        assessment = assess(runs, baseline)
    except EegError as error:
        return error
    return Outcome(assessment, r_squared_maps(runs, assessment.model), advise(assessment.skill, settings))


def is_strong(skill: Skill) -> bool:
    """Most trials end in a command."""
    return skill.seconds <= _QUICK_SECONDS


def advise(skill: Skill, settings: Settings) -> Recommendation | None:
    seconds = skill.seconds + settings.narrowing.pause_seconds
    return recommend(skill.confusion, seconds, settings.language) if skill.above_chance else None
