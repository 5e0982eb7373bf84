"""Imagined movements in the real window, in real time: `python -m tests.benchmarks.imagery_window`.

It calibrates on the simulated headset, speaks a word, and turns off a light.
"""

import tempfile
import time
from pathlib import Path

from tests.support.desk import Desk
from tests.support.display import XServer
from tests.support.sound import SoundServer
from tests.support.steering import say_hi_and_turn_off_the_light

if __name__ == "__main__":
    with (
        tempfile.TemporaryDirectory() as folder,
        XServer(1024, 600) as display,
        SoundServer() as sound,
        Desk(display, sound, Path(folder), "--input", "simulated-imagery") as desk,
    ):
        desk.click("Start")
        started = time.monotonic()
        desk.wait_for(lambda shown: any(cell["label"] == "Use it" for cell in shown["cells"]), 300)
        desk.click("Use it")
        desk.point_away()
        desk.wait_for(lambda shown: "The new calibration is in use" in shown["text"])
        print(f"calibrated after {time.monotonic() - started:.0f} s", flush=True)
        say_hi_and_turn_off_the_light(desk)
        print(f"said a word and turned the light off after {time.monotonic() - started:.0f} s")
