"""How commands narrow the cells down."""

from pydantic import Field

from app.profile.input_settings import Part


class NarrowingSettings(Part):
    pause_seconds: float = Field(default=2, ge=0.5, le=10)
