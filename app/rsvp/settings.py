"""How the cells are shown one at a time."""

from pydantic import Field

from app.profile.input_settings import Part


class RsvpSettings(Part):
    symbol_seconds: float = Field(default=0.2, ge=0.125, le=0.6)
