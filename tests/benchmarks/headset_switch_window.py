"""In the real window, a switch calibrates on the simulated headset, speaks a word and turns off a light.

`python -m tests.benchmarks.headset_switch_window [blink|jaw|closed|foot]` takes a few minutes of real time.
"""

import sys
import tempfile
import time
from pathlib import Path

from app.inputs.switch_names import HEADSET_LABELS
from tests.support.desk import Desk
from tests.support.display import XServer
from tests.support.sound import SoundServer

WAY_THERE = "Other brain inputs", "Switches from the headset"


def choose(aid, label, done):
    aid.point_away()
    time.sleep(0.3)
    aid.point_at(label)
    aid.wait_for(done, 120)


def go(aid, label, title):
    choose(aid, label, lambda shown: shown["title"] == title)


def main(gesture="jaw"):
    with (
        XServer() as screen,
        SoundServer() as sound,
        tempfile.TemporaryDirectory() as folder,
        Desk(screen, sound, Path(folder) / "profile") as aid,
    ):
        for name in ("Caregiver", *WAY_THERE, f"{HEADSET_LABELS[gesture]}: Simulated", "Done"):
            aid.click_button(name)
            time.sleep(1)
        aid.expect(120, input="One switch, simulated headset")
        print(f"calibrated after {time.monotonic() - aid.started:.0f} s")
        go(aid, "Yes / no", "Yes / no")
        ear = sound.listen()
        choose(aid, "Yes", lambda shown: shown["notice"] == "Said: “Yes”")
        ear.wait_for_sound()
        for label, title in (("Back", "Home"), ("My rooms", "My rooms"), ("Bedroom", "Bedroom")):
            go(aid, label, title)
        assert aid.cell("Light")["detail"] == "On"
        choose(aid, "Light", lambda shown: True)
        aid.expect_detail("Light", "Off")
        print(f"spoke and turned the light off after {time.monotonic() - aid.started:.0f} s")
        screen.xdotool("key", "Escape")
        aid.expect(input="Mouse, touch or arrow keys")


if __name__ == "__main__":
    main(*sys.argv[1:])
