"""A private X display, with real key and mouse events."""

import os
import select
import subprocess
from typing import Self

_TIMEOUT = 30.0


class XServer:
    """Runs inside a `with` block. `env` holds only the variables to add to a child's: `os.environ | server.env`."""

    PROGRAMS = ("Xvfb", "xdotool")

    def __init__(self, width: int = 1280, height: int = 800) -> None:
        self.width, self.height = width, height
        self.env: dict[str, str] = {}

    def __enter__(self) -> Self:
        # With -displayfd, Xvfb finds a free display and prints its number once it is ready.
        # Without -noreset, it would put the pointer back whenever its last client leaves.
        screen = f"{self.width}x{self.height}x24"
        command = ["Xvfb", "-displayfd", "1", "-screen", "0", screen, "-nolisten", "tcp", "-noreset"]
        self._process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
        assert self._process.stdout is not None
        ready, _, _ = select.select([self._process.stdout], [], [], _TIMEOUT)
        number = self._process.stdout.readline().strip() if ready else ""
        if not number:
            self.__exit__()
            raise RuntimeError("Xvfb did not start")
        self.env = {"DISPLAY": f":{number}", "QT_QPA_PLATFORM": "xcb"}
        return self

    def __exit__(self, *_: object) -> None:
        self._process.terminate()  # so that it removes its socket
        try:
            self._process.communicate(timeout=5)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.communicate()

    def xdotool(self, *arguments: object) -> str:
        """Run xdotool on this display and return what it printed."""
        command = ["xdotool", *map(str, arguments)]
        return subprocess.check_output(command, env=os.environ | self.env, text=True, timeout=_TIMEOUT).strip()
