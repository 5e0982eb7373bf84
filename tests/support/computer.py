"""A desktop with a window manager and other programs, and a person who types and clicks in them."""

import json
import os
import subprocess
import sys
import threading
import time
from collections import deque
from contextlib import ExitStack, contextmanager

from app.computer.aiming import SIDE, region_of
from app.computer.frame import COMPUTER
from app.pages.model import link
from input_devices.contract import Box
from tests.support.desk import ROOT

SENTENCE = "Perché no? Un caffè"
PROGRAMS = ("Xvfb", "xdotool", "openbox")


def eventually(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.01)
    return result


@contextmanager
def _running(x_server, *command, **options):
    process = subprocess.Popen(command, env=os.environ | x_server.env | {"QT_SCALE_FACTOR": "1"}, cwd=ROOT, **options)
    try:
        yield process
    finally:
        process.kill()
        process.wait()


@contextmanager
def window_manager(x_server):
    command = "openbox", "--sm-disable", "--startup", "echo"
    with _running(x_server, *command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as manager, manager.stdout:
        manager.stdout.readline()
        yield


class OtherProgram(ExitStack):
    """`state` is what `tests.support.other_program` last printed."""

    def __init__(self, x_server, name="Other", button=(700, 150)):
        super().__init__()
        self._command = x_server, sys.executable, "-m", "tests.support.other_program", name, *map(str, button)
        self.state = {}

    def __enter__(self):
        process = self.enter_context(_running(*self._command, stdout=subprocess.PIPE))
        threading.Thread(target=self._read, args=(process.stdout,), daemon=True).start()
        try:
            self.expect(active=True)
        except AssertionError:
            self.close()
            raise
        return self

    def expect(self, **wanted):
        try:
            eventually(lambda: wanted.items() <= self.state.items())
        except AssertionError:
            raise AssertionError(f"{wanted} is not in {self.state}") from None

    def _read(self, lines):
        with lines:
            for line in lines:
                self.state = json.loads(line)


class ReadyFrame:
    """In place of the window, for a `Rig`: it takes every shape at once."""

    pixels, area, board = Box(0, 0, 1280, 800), Box(0, 0.8, 1, 0.2), Box(0, 0.8, 1, 0.2)
    copied = None

    def has_taken(self, shape):
        return True

    def picture(self):
        return "a picture"

    def copy(self, text):
        self.copied = text


def path_to(x, y, width, height, within=8):
    """The parts to choose until the cross is `within` so many pixels of the place."""
    path = ""
    while True:
        region = region_of(path)
        if max(abs(region.centre[0] * width - x), abs(region.centre[1] * height - y)) <= within:
            return path
        column = int((x / width - region.left) / region.width * SIDE)
        path += str(int((y / height - region.top) / region.height * SIDE) * SIDE + column + 1)


def next_key(page, labels, written, wanted):
    """The label to select on the way to a text, mending any mistake; a suggested word if one fits."""
    if not wanted.startswith(written):
        key = "Delete letter"
    elif (word := wanted[written.rfind(" ") + 1 :].partition(" "))[1] and len(word[0]) > 1 and word[0] in labels:
        return word[0]
    else:
        key = wanted[len(written)].replace(" ", "Space")
    its_page = "keyboard" if key.isascii() and key[0].isalpha() else "accents" if key.isalpha() else "symbols"
    if page != its_page:
        key = {"accents": "Accents", "symbols": "Digits, marks"}[its_page] if page == "keyboard" else "Back"
    groups = (label for label in labels if key in label.split() and max(map(len, label.split())) == 1)
    return key if key in labels else next(groups, "More" if "More" in labels else "Back")


class NotingHands:
    """In place of the child process, where only the orders matter. The real one is in test_real_programs.py."""

    def __init__(self, orders):
        self.ready, self.busy, self.failed, self.ended = True, False, False, False
        self.send, self.news = orders.append, deque()

    def close(self):
        self.ended = True


def docked(rig):
    """Open Computer in a rig that has no window."""
    rig.aid.beyond.computer.frame = ReadyFrame()
    rig.aid.perform(link(COMPUTER))
    rig.wait(0.05)
    return rig
