"""The real program through kills, hangs, a suspend, a changing screen and a full disk."""

import json
import os
import re
import signal
import subprocess
import time
from functools import partial
from pathlib import Path

import psutil
import pytest
from Xlib.display import Display

from tests.support.desk import Desk
from tests.support.kills import kill_while_typing, replaced, wait_until
from tests.support.needs import unavailable


@pytest.fixture
def desk(x_server, sound_server, tmp_path):
    return partial(Desk, x_server, sound_server, tmp_path / "profile")


def kill(aid, number=signal.SIGKILL):
    os.kill(pid := aid.aid_pid, number)
    return replaced(aid, pid)


def labels(aid):
    return {cell["label"] for cell in aid.shown["cells"]}


def test_crashes_keep_the_page_and_the_alarm_then_bring_the_safe_mode(desk, sound_server, tmp_path):
    ear = sound_server.listen()
    with desk() as aid:
        for label in ("Keyboard", "o", "k"):
            aid.click(label)
        aid.expect(message="Ok")
        # As a program that frees memory would ask.
        shown = kill(aid, signal.SIGTERM)
        assert (shown["title"], shown["message"]) == ("Keyboard", "Ok")
        assert "started again" in shown["notice"]

        aid.click("Alarm")
        aid.expect(title="Alarm")
        ear.wait_for_sound()
        assert kill(aid)["title"] == "Alarm"
        ear.clear()
        ear.wait_for_sound()
        aid.click_button("I am here")
        aid.expect(title="Keyboard")
        ear.wait_for_silence(1.5)

        assert kill(aid)["title"] == "Safe mode"
        ear.wait_for_sound()
        assert {"Alarm", "Yes / no", "Keyboard"} <= labels(aid)
        aid.click_button("I am here")
        for label in ("Keyboard", "s", "Back", "Full aid", "Yes, try it"):
            aid.click(label)
        aid.expect(title="Home", message="Oks")
        assert not (tmp_path / "profile" / "safe-mode").exists()

        for name in ("Caregiver", "Quit", "Yes, quit"):
            aid.click_button(name)
        assert aid.process.wait(30) == 0
        assert not psutil.pid_exists(aid.aid_pid)


def test_kills_while_typing_lose_at_most_the_last_letter(x_server, sound_server, tmp_path):
    # Slowly, since other tests keep the disk and the processor busy.
    kills = list(kill_while_typing(x_server, sound_server, tmp_path, 3, milliseconds_a_key=400))
    assert [kill.lost <= 1 for kill in kills] == [True] * 3


def test_a_suspend_is_no_hang_and_selects_nothing(desk):
    with desk(input="dwell", dwell_seconds=2) as aid:
        pid = aid.aid_pid
        aid.point_at("Keyboard")
        aid.wait_for(lambda shown: any(cell["look"] == "DWELL" for cell in shown["cells"]))
        for number, seconds in ((signal.SIGSTOP, 11), (signal.SIGCONT, 3)):
            os.kill(aid.process.pid, number)
            os.kill(pid, number)
            time.sleep(seconds)
        assert (aid.shown["title"], aid.aid_pid) == ("Home", pid)
        aid.point_at("Yes / no")
        aid.expect(title="Yes / no", pid=pid)

        # The aid alone stands still. The pointer rests on a cell of the page that comes back.
        aid.point_at("Yes")
        assert kill(aid, signal.SIGSTOP)["title"] == "Yes / no"
        time.sleep(3)
        assert "started again" in aid.shown["notice"]
        assert not psutil.pid_exists(pid)


def test_it_carries_on_through_a_read_only_and_then_a_full_disk(x_server, sound_server, tmp_path):
    profile = tmp_path / "profile"
    mount = ["unshare", "-rm", "sh", "-c", 'mount -t tmpfs -o ro,size=256k tmpfs "$0" && exec "$@"', profile]
    profile.mkdir()
    if subprocess.run([*mount, "true"]).returncode:
        unavailable("this needs a disk of its own, and `unshare -rm` does not work here")
    with Desk(x_server, sound_server, profile, "--input", "mouse", within=mount) as aid:
        inside = Path(f"/proc/{aid.process.pid}/root") / profile.relative_to("/")
        for label in ("Keyboard", "o"):
            aid.click(label)
        # Several files cannot be written, and the strip shows whichever failed last.
        aid.wait_for(lambda shown: shown["message"] == "O" and re.search("not be (saved|used)", shown["notice"]))
        assert kill(aid)["message"] == "O"

        fill = 'mount -o remount,rw tmpfs "$0" && cat /dev/zero > "$0/filler"'
        subprocess.run(
            ["nsenter", f"-t{aid.process.pid}", "-U", "-m", "--preserve-credentials", "sh", "-c", fill, profile]
        )
        aid.click("k")
        aid.expect(message="Ok")
        sound_server.stop()
        aid.click("Alarm")
        aid.wait_for(lambda shown: "cannot be heard" in shown["notice"])
        sound_server.start()
        sound_server.listen().wait_for_sound()

        assert b"Ok" not in b"".join(path.read_bytes() for path in inside.glob("draft.json"))
        (inside / "filler").unlink()
        wait_until(lambda: any(json.loads(path.read_bytes())["text"] == "Ok" for path in inside.glob("draft.json")))


def resize(x_server, width, height):
    display = Display(x_server.env["DISPLAY"])
    root = display.screen().root
    screen = root.xrandr_get_screen_resources()
    timing = dict.fromkeys(("h_sync_start", "h_sync_end", "h_total", "h_skew", "dot_clock", "flags", "id"), 0)
    timing |= dict.fromkeys(("v_sync_start", "v_sync_end", "v_total"), 0)
    mode = root.xrandr_create_mode(timing | {"width": width, "height": height, "name_length": 5}, "small").mode
    display.xrandr_add_output_mode(screen.outputs[0], mode)
    display.xrandr_set_crtc_config(screen.crtcs[0], screen.config_timestamp, 0, 0, mode, 1, screen.outputs)
    root.xrandr_set_screen_size(width, height, width // 4, height // 4)
    display.sync()
    return display


def test_the_cells_follow_a_scaled_screen_that_shrinks(desk, x_server, monkeypatch):
    monkeypatch.setenv("QT_SCALE_FACTOR", "2")
    with desk() as aid:
        aid.expect(size=[640, 400])
        display = resize(x_server, 1024, 600)
        aid.expect(size=[512, 300])
        aid.click("Keyboard")
        cells = aid.expect(title="Keyboard")["cells"]
        assert all(0 < x < 1024 and 0 < y < 600 for x, y in (cell["centre"] for cell in cells))
        aid.click("Alarm")
        aid.expect(title="Alarm")
        display.close()
