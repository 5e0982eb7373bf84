"""One person's folder."""

from collections import deque
from concurrent.futures import Executor
from pathlib import Path

import platformdirs

from app.i18n import tr
from app.profile.settings import Draft, Settings
from app.profile.stored_file import Problem, StoredFile


def default_folder() -> Path:
    return platformdirs.user_data_path("Stillvoice", appauthor=False) / "profiles" / "default"


class Profile:
    """Opening never fails: what goes wrong is worked around, and told by `take_problems`."""

    def __init__(self, folder: Path, writer: Executor, first_language: str = "en") -> None:
        self.folder = folder
        self._problems: deque[Problem] = deque()
        defaults = Settings.model_validate({"language": first_language})
        self.settings = StoredFile(folder / "settings.json", defaults, writer, self._problems.append)
        self.draft = StoredFile(folder / "draft.json", Draft(), writer, self._problems.append)

    @property
    def simulated_calibrations(self) -> Path:
        """Kept apart, so that simulated signals can never train a model of the real person."""
        return self.folder / "calibrations" / "simulated"

    def take_problems(self) -> list[str]:
        problems = [self._problems.popleft() for _ in range(len(self._problems))]
        return [" ".join(tr(phrase.template, **phrase.values) for phrase in problem) for problem in problems]
