"""What the speaker needs of a speech engine."""

from typing import Protocol

from app.speech.contract import Voice, VoiceChoice
from app.speech.playback import Playback


class Engine(Protocol):
    """Called from the speaker's thread only. Every wait is bounded, and every fault is a SoundError."""

    def find_voices(self) -> list[Voice]:
        """Return the voices of every language, each language's default before its others."""

    def check_output(self) -> None:
        """Raise InaudibleError if speech would play unheard, and SoundError if the output does not answer."""

    def start(self, text: str, choice: VoiceChoice) -> Playback:
        """Begin to speak. The choice is in range, and its voice is one of those found, or empty."""

    def close(self) -> None: ...
