"""One person's folder."""

from collections import deque
from concurrent.futures import Executor
from pathlib import Path
from typing import Any

from app.profile.files import Problem, describe
from app.profile.people import People
from app.profile.personal_models import PersonalModels
from app.profile.records import Records
from app.profile.settings import Draft, LearnedTiming, Settings
from app.profile.stored_file import StoredFile, Value


def default_folder() -> Path:
    """That of the person who used the aid last."""
    return People().last()


class Profile:
    """Opening never fails: what goes wrong is worked around, and told by `take_problems`."""

    def __init__(self, folder: Path, writer: Executor, first_language: str = "en") -> None:
        self.folder = folder
        self.writer = writer
        self._problems: deque[Problem] = deque()
        self._files: dict[Path, StoredFile[Any]] = {}
        defaults = Settings.model_validate({"language": first_language})
        self.settings = self._open(folder / "settings.json", defaults, writer)
        self.draft = self._open(folder / "draft.json", Draft(), writer)
        self.timing = self._open(folder / "timing.json", LearnedTiming(), writer)
        self.records = Records(folder, self._problems.append)
        self.personal_models = PersonalModels(self.records)

    def stored_file(self, name: str, default: Value) -> StoredFile[Value]:
        """A feature's own file, saved and reported on like the settings."""
        return self._open(self.folder / name, default, self.writer)

    def save_again(self) -> None:
        """Those files that could not be saved."""
        for file in tuple(self._files.values()):
            file.save_again()

    def calibrations(self, simulated: bool, kind: str = "p300") -> Path:
        """Kept apart, so that simulated signals can never train a model of the real person."""
        source = "simulated" if simulated else "headset"
        return self.folder / "calibrations" / (source if kind == "p300" else f"{source}-{kind}")

    def take_problems(self) -> list[str]:
        return [describe(self._problems.popleft()) for _ in range(len(self._problems))]

    def _open(self, path: Path, default: Value, writer: Executor) -> StoredFile[Value]:
        self._files[path] = file = StoredFile(path, default, writer, self._problems.append)
        return file
