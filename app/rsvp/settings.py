"""How the cells are shown one at a time."""

from pydantic import Field

from app.profile.input_settings import Part


class RsvpSettings(Part):
    symbol_seconds: float = Field(default=0.2, ge=0.125, le=0.6)
    # For each word of a question or a notice.
    word_seconds: float = Field(default=0.4, ge=0.2, le=1.5)
    # Off a web page or a book. Someone who cannot follow it there would lose the alarm.
    card_moves_aside: bool = False
    # After which a phrase of the practice has failed.
    phrase_seconds: float = Field(default=300, ge=60, le=900)
