"""How commands narrow the cells down."""

from typing import Literal

from pydantic import Field

from app.profile.input_settings import Part
from input_devices.methods.narrowing import FADE_SECONDS

Tree = Literal["weighted", "fixed", "cursor"]
LEAST_COMMANDS, MOST_COMMANDS = 2, 4
MOST_CONFIRMATIONS = 5


class NarrowingSettings(Part):
    tree: Tree = "weighted"
    # At most this many of a headset's commands are used: those that are best told apart.
    commands: int = Field(default=MOST_COMMANDS, ge=LEAST_COMMANDS, le=MOST_COMMANDS)
    switches: int = Field(default=LEAST_COMMANDS, ge=LEAST_COMMANDS, le=MOST_COMMANDS)
    # None leaves it to the input and the person's pace.
    confirmations: int | None = Field(default=None, ge=0, le=MOST_CONFIRMATIONS)
    pause_seconds: float = Field(default=2, ge=0.5, le=10)
    fade_seconds: float = Field(default=FADE_SECONDS, ge=20, le=120)
