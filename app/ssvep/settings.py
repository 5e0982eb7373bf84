"""How the patches flicker."""

from pydantic import Field

from app.profile.input_settings import Part


class SsvepSettings(Part):
    contrast: float = Field(default=1, ge=0.2, le=1)
