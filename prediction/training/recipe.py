"""Everything that is particular to a language, read from the files in its folder."""

import re
import tomllib
from pathlib import Path
from typing import Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

from prediction.shipped.ngrams import HIGHEST_ORDER
from prediction.shipped.tokens import LARGEST_VOCABULARY


class _Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class Source(_Section):
    file: str
    target: bool = False  # the kind of text to predict
    weight: float = Field(default=1, gt=0)
    well_spelled: bool = False
    held_out: float = Field(default=0, ge=0, lt=1)


class NetworkRecipe(_Section):
    width: int = Field(default=192, gt=0)
    hidden: int = Field(default=512, gt=0)
    dropout: float = Field(default=0.15, ge=0, lt=1)
    drop_connections: bool = True
    target_style: float = Field(default=1, ge=0, le=1)
    steps: int = Field(gt=0)
    target_share: float = Field(default=0.1, gt=0, lt=1)
    tuning_steps: int = Field(gt=0)
    tuning_rate: float = Field(default=0.001, gt=0)
    tuning_dropout: float = Field(default=0.3, ge=0, lt=1)
    tuning_target_share: float = Field(default=0.5, gt=0, le=1)


class Recipe(_Section):
    letters: str = Field(min_length=1)
    vocabulary: int = Field(default=50_000, gt=0, le=LARGEST_VOCABULARY)
    order: int = Field(default=4, ge=2, le=HIGHEST_ORDER)
    seed: int = 1
    sources: list[Source]
    rewrites: list[tuple[re.Pattern[str], str]] = []
    network: NetworkRecipe | None = None
    corrections: dict[str, str]
    blocked: list[re.Pattern[str]]

    @model_validator(mode="after")
    def _can_be_tuned(self) -> Self:
        if not any(source.target and source.held_out for source in self.sources):
            raise ValueError("a source needs target = true and a held_out share")
        return self


def read_recipe(folder: Path) -> Recipe:
    settings = tomllib.loads((folder / "recipe.toml").read_text(encoding="utf-8"))
    corrections = {wrong: line[0] for line in _lines(folder / "corrections.txt") for wrong in line[1:]}
    blocked = [pattern for line in _lines(folder / "blocked.txt") for pattern in line]
    return Recipe.model_validate(settings | {"corrections": corrections, "blocked": blocked})


def _lines(path: Path) -> list[list[str]]:
    lines = path.read_text(encoding="utf-8").splitlines() if path.exists() else []
    return [line.split() for line in lines if not line.startswith("#")]
