"""The output volume of Windows, through a child process, so that a stuck audio service cannot hold up the bell."""

import json

from app.speech import programs
from app.speech.errors import SoundError
from app.speech.mixers.mixer import Level

_COMMAND = programs.script_command("windows_volume")
_LOADING_SECONDS = 5.0


class WindowsMixer:
    def read(self) -> Level:
        try:
            output, muted, percent = json.loads(programs.ask(_COMMAND, _LOADING_SECONDS))
        except ValueError as error:
            raise SoundError("the system's volume cannot be read") from error
        return Level(output, muted, (percent,))

    def write(self, level: Level) -> None:
        programs.ask([*_COMMAND, level.output, str(int(level.muted)), str(level.percents[0])], _LOADING_SECONDS)

    def unmute_stream(self, name: str) -> None:
        """Left alone: Windows knows the player only as Python, like any other Python program."""
