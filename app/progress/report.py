"""What a report holds, read from a profile's folder. It changes nothing there, and never opens the messages."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path

from pydantic import ValidationError

from app.errors import UserError
from app.evaluation.results import Evaluation, read_evaluations
from app.i18n import later
from app.profile.contents import is_profile, peek, refuse_newer
from app.profile.input_names import InputName
from app.profile.settings import Settings
from app.progress.trend import Decline, find_decline
from app.progress.use import Day, Use, totals
from app.progress.use_log import NAME, read_days


@dataclass(frozen=True)
class Report:
    """Days and evaluations are oldest first. `unreadable` names the evaluations' files that were left out."""

    settings: Settings
    today: date
    days: tuple[Day, ...]
    evaluations: tuple[Evaluation, ...]
    unreadable: tuple[str, ...]

    @property
    def decline(self) -> Decline | None:
        settings = self.settings
        return find_decline(self.days, settings.main_input, self.today)


def read_report(folder: Path, today: date) -> Report:
    try:
        if not (is_profile(folder) or (folder / NAME).exists() or (folder / "evaluations").exists()):
            raise UserError(later("There is no profile in {name}."), name=str(folder))
        refuse_newer(folder, folder.name)
    except OSError as error:
        raise UserError(later("{name} cannot be read: {reason}."), name=folder.name, reason=error.strerror) from error
    found = read_evaluations(folder)
    return Report(_settings(folder), today, tuple(read_days(folder)), found.readable, found.unreadable)


def by_week(days: Sequence[Day]) -> dict[tuple[date, InputName], Use]:
    """A week goes by its Monday."""
    return totals(days, lambda day: (day.date - timedelta(day.date.weekday()), day.input))


def _settings(folder: Path) -> Settings:
    """Damaged settings cost the report no more than its name and language."""
    for name in ("settings.json", "settings.last-good.json"):
        with suppress(ValidationError):
            if entries := peek(folder / name):
                return Settings.model_validate(entries)
    return Settings()
