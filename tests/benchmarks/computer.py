"""Type an accented sentence into another program and click a 20-pixel button in it, in real time and a real window.

python -m tests.benchmarks.computer one-switch|simulated [SCALE]
"""

import os
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

from tests.support.computer import SENTENCE, OtherProgram, eventually, next_key, path_to, window_manager
from tests.support.desk import Desk
from tests.support.display import XServer
from tests.support.rig import Rig
from tests.support.sound import SoundServer

# Where the dock will be.
BUTTON = 903, 811
_MOST_SELECTIONS = 120


def gist(shown):
    return shown["title"], shown["message"], shown["place"], [cell["label"] for cell in shown["cells"]]


class Person:
    """They look at what is shown, and mend their mistakes."""

    def __init__(self, desk, way):
        self.desk, self.selections = desk, 0
        self._choose = self._scan_to if way == "one-switch" else desk.point_at

    def pursue(self, next_label):
        while (label := next_label(shown := self._settled())) is not None:
            self.selections += 1
            assert self.selections < _MOST_SELECTIONS, f"lost on {shown}"
            with suppress(AssertionError):
                self._choose(label)
                self.desk.wait_for(lambda now, before=shown: gist(now) != gist(before), 30)

    def _settled(self):
        time.sleep(0.3)
        return self.desk.wait_for(lambda shown: shown["cells"])

    def _scan_to(self, label):
        before = gist(self.desk.shown)
        while gist(self.desk.shown) == before:
            if self.desk.cell(label)["look"] in ("GROUP", "CURSOR") or not any(
                cell["look"] for cell in self.desk.shown["cells"]
            ):
                self.desk.x.xdotool("key", "space")
                time.sleep(0.25)
            time.sleep(0.15)


def way_back(shown):
    labels = [cell["label"] for cell in shown["cells"]]
    return next(label for label in ("Yes, wake", "Wake", "Computer", "Back") if label in labels)


def towards_sentence(shown):
    if shown["title"] not in ("Write", "Accents", "Digits and punctuation"):
        return "Write" if shown["title"] == "Computer" else way_back(shown)
    if shown["message"] == SENTENCE:
        return None
    return next_key(shown["place"][0], [cell["label"] for cell in shown["cells"]], shown["message"], SENTENCE)


def towards_click(shown, path, other):
    page, chosen = shown["place"]
    if page == "computer":
        # Time to see whether a click has just been made.
        with suppress(AssertionError):
            eventually(lambda: other.state["clicks"], 3)
        return None if other.state["clicks"] else "Click"
    if page != "computer_grid" or not path.startswith(chosen):
        return way_back(shown)
    return "Here" if chosen == path else path[len(chosen)]


def main(way, scale="1"):
    os.environ |= {"SIMULATION_MAY_ACT": "1", "QT_SCALE_FACTOR": scale}
    os.environ.pop("WAYLAND_DISPLAY", None)
    with tempfile.TemporaryDirectory() as folder, XServer(1920, 1080) as x, SoundServer() as sound, window_manager(x):
        profile, settings = Path(folder) / "profile", {"flashing_allowed": True, "scan_seconds": 0.8}
        if way == "simulated":
            Rig(profile, **settings).calibrate()
        with OtherProgram(x, button=BUTTON) as other, Desk(x, sound, profile, "--input", way, **settings) as desk:
            desk.wait_for(lambda shown: any(cell["look"] for cell in shown["cells"]))
            person, started = Person(desk, way), time.monotonic()
            person.pursue(towards_sentence)
            other.expect(text=SENTENCE)
            print(f"typed {SENTENCE!r}: {person.selections} selections, {time.monotonic() - started:.0f} s")
            person, started = Person(desk, way), time.monotonic()
            path = path_to(*other.state["button"], x.width, x.height)
            person.pursue(lambda shown: towards_click(shown, path, other))
            other.expect(clicks=1, text=SENTENCE)
            print(f"clicked the button: {person.selections} selections, {time.monotonic() - started:.0f} s")


if __name__ == "__main__":
    main(*sys.argv[1:])
