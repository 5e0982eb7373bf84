"""What a profile has set up, read without changing it, and what a running aid already knows."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from app.home.contract import Connection
from app.home.settings import HomeSettings
from app.messaging.settings import PostSettings
from app.profile.secrets import Secrets
from app.profile.settings import Settings
from app.profile.stored_file import UnusableError, Value, read_stored
from input_devices.camera.sight import CameraState


@dataclass(frozen=True)
class Live:
    """Noted on the drawing thread. None stands for a device that the aid does not have open."""

    screen: tuple[int, int]
    camera: CameraState | None = None
    streaming: bool | None = None
    hubs: Mapping[str, Connection] = field(default_factory=dict)


@dataclass(frozen=True)
class Setup:
    folder: Path
    settings: Settings
    home: HomeSettings
    post: PostSettings
    # Its own, since the aid's remembers passwords that a restart would lose.
    secrets: Secrets
    # The names of the files above that are there and cannot be used.
    unusable: tuple[str, ...]
    aid_is_open: bool
    # Only when the aid checks itself.
    live: Live | None


def read_setup(folder: Path, aid_is_open: bool, live: Live | None = None) -> Setup:
    unusable = []

    def read(name: str, default: Value) -> Value:
        for path in (folder / f"{name}.json", folder / f"{name}.last-good.json"):
            try:
                if (value := read_stored(path, default)) is not None:
                    return value
            except UnusableError:
                unusable.append(path.name)
        return default

    settings = read("settings", Settings())
    home, post = read("home", HomeSettings()), read("messages", PostSettings())
    return Setup(folder, settings, home, post, Secrets(folder), tuple(unusable), aid_is_open, live)
