"""The output volume of macOS, through AppleScript."""

import re

from app.speech import programs
from app.speech.mixers.mixer import Level


class MacMixer:
    def read(self) -> Level:
        settings = programs.ask(["osascript", "-e", "get volume settings"])
        volume = re.search(r"output volume:(\d+)", settings)  # "missing value" where it is fixed, as on HDMI
        return Level("default", "output muted:true" in settings, (int(volume[1]) if volume else 100,))

    def write(self, level: Level) -> None:
        # Setting the volume unmutes, so the mute comes second.
        volume = f"set volume output volume {level.percents[0]}"
        mute = f"set volume output muted {str(level.muted).lower()}"
        programs.ask(["osascript", "-e", volume, "-e", mute])

    def unmute_stream(self, name: str) -> None:
        """macOS has no mute for a single program."""
