"""How soon the real window is ready, draws and sounds, and its memory: `python -m tests.benchmarks.window`.

Times run from starting the process, or from just before xdotool is started to make the click, so they include
xdotool's own start. Memory is the resident size of the aid and all its children.
"""

import statistics
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil

from tests.support.desk import Desk
from tests.support.display import XServer
from tests.support.rig import Rig
from tests.support.shared_data import SHARED
from tests.support.sound import SoundServer

REPEATS = 20


def report(name, values, unit="ms", scale=1000):
    print(f"{name}: median {statistics.median(values) * scale:.0f} {unit}, worst {max(values) * scale:.0f} {unit}")


def peak_megabytes(aid, seconds):
    parent, peak, end = psutil.Process(aid.process.pid), 0, time.monotonic() + seconds
    while time.monotonic() < end:
        with suppress(psutil.NoSuchProcess):
            peak = max(peak, sum(process.memory_info().rss for process in (parent, *parent.children(recursive=True))))
        time.sleep(0.02)
    return round(peak / 1e6)


def click_now(aid, label):
    aid.point_at(label)
    time.sleep(0.45)
    clicked = time.monotonic()
    aid.x.xdotool("click", "--delay", 0, 1)
    return clicked


def time_to_draw(aid, label):
    before = aid.shown["title"], aid.shown["message"]
    clicked = click_now(aid, label)
    return aid.wait_for(lambda shown: (shown["title"], shown["message"]) != before)["at"] - clicked


def time_to_sound(aid, ear, label):
    ear.wait_for_silence()
    clicked = click_now(aid, label)
    return ear.wait_for_sound() - clicked


def with_the_mouse(x, sound, profile):
    starts = []
    for _ in range(5):
        with Desk(x, sound, profile) as aid:
            starts.append(aid.ready - aid.started)
    report("window ready", starts)
    with Desk(x, sound, profile) as aid:
        ear = sound.listen()
        pages = ["Keyboard", "Back", "My rooms", "Bedroom", "Home", "Phrases", "Comfort", "Home"] * 3
        report("new page drawn", [time_to_draw(aid, label) for label in pages])
        aid.click("Keyboard")
        report("letter drawn", [time_to_draw(aid, letter) for letter in "anotherwordforwriting"[:REPEATS]])
        aid.click("Back")
        aid.click("Yes / no")
        report("speech heard", [time_to_sound(aid, ear, "Yes") for _ in range(REPEATS)])
        print(f"idle: {psutil.Process(aid.process.pid).cpu_percent(5):.1f}% of a core")
        bells = []
        for _ in range(5):
            bells.append(time_to_sound(aid, ear, "Alarm"))
            memory = peak_megabytes(aid, 1)
            aid.click_button("I am here")
        report("bell heard", bells)
        print(f"memory with the mouse: {memory} MB")


def with_eeg(x, sound, profile):
    Rig(profile, flashing_allowed=True).calibrate()
    with Desk(x, sound, profile, "--input", "simulated") as aid:
        print(f"memory with the simulated headset: {peak_megabytes(aid, 20)} MB")
    run = SHARED / "data" / "p300" / "bigp3bci" / "J01_run-1_eeg.edf"
    if run.exists():
        with Desk(x, sound, profile, "--run", run) as aid:
            print(f"memory replaying J01, training included: {peak_megabytes(aid, 20)} MB")


if __name__ == "__main__":
    with XServer(1920, 1080) as x_server, SoundServer() as sound_server, tempfile.TemporaryDirectory() as folder:
        with_the_mouse(x_server, sound_server, Path(folder))
        with_eeg(x_server, sound_server, Path(folder))
