"""Kills the real aid at random moments while someone types."""

import json
import os
import random
import signal
import subprocess
import time
from dataclasses import dataclass

import psutil

from tests.support.desk import Desk


@dataclass
class Kill:
    # The watchdog too, as in a power cut, so that only the disk remembers.
    everything: bool
    # Letters that had been on screen, and did not come back.
    lost: int
    seconds: float


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def replaced(aid, pid):
    return aid.wait_for(lambda shown: shown["pid"] != pid)


def kill_while_typing(x_server, sound_server, profile, count, milliseconds_a_key=150):
    """Every third kill takes the watchdog too, and so none leads to the safe mode."""
    chance, aid = random.Random(8), Desk(x_server, sound_server, profile).__enter__()
    try:
        for number in range(count):
            if aid.shown["title"] == "Home":
                aid.click("Keyboard")
            before = aid.expect(title="Keyboard")
            seen = [before["message"]]
            aid.watcher = lambda shown, pid=aid.aid_pid, seen=seen: (
                shown["pid"] == pid and seen.append(shown["message"])
            )
            keys = ["xdotool", "type", "--delay", str(milliseconds_a_key), "".join(chance.choices("etaoinshr", k=400))]
            with subprocess.Popen(keys, env=os.environ | x_server.env) as typist:
                try:
                    aid.wait_for(lambda shown, before=before: shown["message"] != before["message"])
                    time.sleep(chance.uniform(0, 0.4))
                    process, everything, killed_at = psutil.Process(aid.aid_pid), number % 3 == 2, time.monotonic()
                    os.kill(aid.process.pid if everything else aid.aid_pid, signal.SIGKILL)
                finally:
                    typist.kill()
            # It may have been stopped with a key down.
            x_server.xdotool("keyup", "--delay", 0, *"etaoinshr")
            if everything:
                aid.__exit__()
                wait_until(lambda process=process: _has_ended(process))
                aid = Desk(x_server, sound_server, profile).__enter__()
            after = replaced(aid, process.pid)
            assert after["title"] == ("Home" if everything else "Keyboard")
            assert after["message"].startswith(seen[-1]) or seen[-1].startswith(after["message"])
            assert not list(profile.glob("*.damaged-*"))
            assert json.loads((profile / "draft.json").read_bytes())["version"]
            yield Kill(everything, max(0, len(seen[-1]) - len(after["message"])), after["at"] - killed_at)
    finally:
        aid.__exit__()


def _has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
