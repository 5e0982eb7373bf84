"""Turns the system's sound up for the bell, and afterwards puts it back."""

import contextlib
import time

from app.speech.errors import SoundError
from app.speech.mixers.mixer import Level, Mixer

_LEAST_PERCENT = 80
_RESTORE_WITHIN_SECONDS = 30.0  # any later, a sudden mute would be a surprise


class VolumeOverride:
    def __init__(self, mixer: Mixer) -> None:
        self._mixer = mixer
        self._originals: dict[str, Level] = {}  # by output, which can change while the bell rings
        self._applied_at = 0.0

    @property
    def applied(self) -> bool:
        return bool(self._originals)

    def apply(self) -> None:
        self._applied_at = time.monotonic()
        level = self._mixer.read()
        loud = Level(level.output, False, tuple(max(percent, _LEAST_PERCENT) for percent in level.percents))
        if loud != level:
            self._originals.setdefault(level.output, level)
            self._mixer.write(loud)

    def restore(self) -> None:
        """Put back what can be reached now; the rest stays `applied` for a while, to be tried again."""
        if time.monotonic() - self._applied_at > _RESTORE_WITHIN_SECONDS:
            self._originals.clear()
        for level in list(self._originals.values()):
            with contextlib.suppress(SoundError):
                self._mixer.write(level)
                del self._originals[level.output]
