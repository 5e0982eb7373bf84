"""How sure an imagined movement must be, and the feedback on it."""

from pydantic import Field

from app.profile.input_settings import Part


class ImagerySettings(Part):
    # Multiplies the odds that the person is at rest.
    caution: int = Field(default=1, ge=1, le=10)
    sound: bool = False
    # The serial port of a board that drives vibrators.
    vibrator_port: str = ""
