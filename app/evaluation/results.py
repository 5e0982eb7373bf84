"""What an evaluation leaves behind: counts and scores, never text. One small file each."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Literal

from pydantic import BaseModel, Field, NaiveDatetime

from app.profile.files import write_atomically
from app.profile.input_names import InputName
from app.profile.settings import Stored

_FOLDER = "evaluations"
_MAX_BYTES = 100_000

TaskKind = Literal["copy", "self_managed", "no_control"]
Subject = Literal["home", "word", "none"]
Count = Annotated[int, Field(ge=0, le=1_000_000)]
Score = Annotated[float, Field(ge=0, le=100)]


class TaskResult(BaseModel):
    """In a no-control period every selection is an error."""

    model_config = Stored.model_config

    kind: TaskKind
    subject: Subject
    completed: bool
    seconds: float = Field(ge=0, le=1e6)
    correct: Count = 0
    errors: Count = 0
    abstentions: Count = 0
    # Means over its tries: the cells on offer, and the rounds of flashes (1 for an input that does not flash).
    choices: float = Field(default=2, ge=1, le=1e4)
    sequences: float = Field(default=1, ge=1, le=1e4)

    @property
    def tries(self) -> int:
        return self.correct + self.errors + self.abstentions


class ScreeningResult(BaseModel):
    """Practice is left out. `both_correct` counts the trials in which both answers were right."""

    model_config = Stored.model_config

    completed: bool
    trials: Count
    first_correct: Count
    both_correct: Count
    # Trials left out because the screen did not keep time.
    mistimed: Count = 0

    @property
    def t1_percent(self) -> float | None:
        return 100 * self.first_correct / self.trials if self.trials else None

    @property
    def t2_percent(self) -> float | None:
        return 100 * self.both_correct / self.first_correct if self.first_correct else None


class Evaluation(Stored):
    """One sitting with one input. A part that was not done is empty or None."""

    version: Literal[1] = 1
    started: NaiveDatetime
    input: InputName
    # Some of its selections came from a simulation or a recording, so it says nothing of the person.
    simulated: bool
    tasks: tuple[TaskResult, ...] = ()
    sus: Score | None = None
    tlx: Score | None = None
    satisfaction: Annotated[float, Field(ge=1, le=10)] | None = None
    screening: ScreeningResult | None = None


@dataclass(frozen=True)
class Evaluations:
    """`readable` is oldest first. `unreadable` names the files that are damaged, too large or from a newer version."""

    readable: tuple[Evaluation, ...]
    unreadable: tuple[str, ...]


def save_evaluation(profile_folder: Path, evaluation: Evaluation) -> None:
    path = profile_folder / _FOLDER / f"{evaluation.started:%Y%m%d-%H%M%S-%f}.json"
    write_atomically(path, evaluation.model_dump_json(indent=2).encode() + b"\n")


def read_evaluations(profile_folder: Path) -> Evaluations:
    """Changes nothing on disk. One bad file does not hide the others."""
    readable, unreadable = [], []
    for path in sorted((profile_folder / _FOLDER).glob("*.json")):
        try:
            with path.open("rb") as file:
                # What lies past the limit is cut off, and so fails to parse.
                readable.append(Evaluation.model_validate_json(file.read(_MAX_BYTES)))
        except (OSError, ValueError):
            unreadable.append(path.name)
    return Evaluations(tuple(sorted(readable, key=lambda evaluation: evaluation.started)), tuple(unreadable))
