import os
import select
import sys
import time

import pytest

from app.brain.stage import Opening
from app.imagery import outlets
from app.imagery.outlets import Pulse, Tones, Vibrator
from tests.support.motor import start_calibrated
from tests.support.rig import Rig

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs a pseudo-terminal and PulseAudio")


def until(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


@pytest.fixture
def board(tmp_path, monkeypatch):
    from tests.support.serial_board import SerialBoard

    monkeypatch.setattr(outlets, "RETRY_SECONDS", 0.02)
    board = SerialBoard(tmp_path)
    yield board
    board.unplug()


def received(board):
    end = board._ends[0]
    return os.read(end, 4096) if select.select([end], [], [], 0)[0] else b""


def test_the_vibrator_gets_a_long_pulse_for_the_command_that_is_taken(tmp_path, board):
    rig, lines = Rig(tmp_path / "profile", imagery={"vibrator_port": board.port}), []
    start_calibrated(rig)
    rig.aid.brain._running._pretend = lambda _: None
    rig.aid.brain._running._person.movement = 1

    def taken():
        rig.skip(0.25)
        lines.extend(received(board).splitlines())
        return b"2 2 500" in lines

    until(taken)
    rig.aid.brain.close()
    assert set(lines) <= {b"2 1 150", b"2 2 150", b"2 2 500"}


def test_a_missing_port_is_told_once_and_found_when_it_is_plugged_in(tmp_path, board):
    board.unplug()
    rig = Rig(tmp_path / "profile", imagery={"vibrator_port": board.port})
    start_calibrated(rig)
    until(lambda: rig.wait(0.025) or "vibrator" in rig.notice)
    rig.aid.notices.tell("other news")
    rig.wait(0.5)
    assert (rig.notice, rig.aid.switchboard.lent) == ("other news", True)
    board.plug_in()
    vibrator = rig.aid.brain._running._pulses._outlets[Vibrator]
    until(lambda: vibrator.send(Pulse(2, False, 150)) or b"3 1 150\n" in received(board))
    assert not vibrator.failing
    rig.aid.brain.close()


def test_a_board_that_is_pulled_out_is_noticed(board):
    vibrator = Vibrator(board.port)
    until(lambda: vibrator.send(Pulse(0, True, 150)) or received(board))
    board.unplug()
    until(lambda: vibrator.send(Pulse(0, True, 150)) or vibrator.failing)
    vibrator.close()


def test_the_cues_are_spoken_and_marked_by_real_tones(tmp_path, sound_server):
    rig, ear = Rig(tmp_path, imagery={"sound": True}), sound_server.listen()
    rig.aid.use_headset("simulated-imagery", Opening.QUICK_CALIBRATION)
    rig.wait_until(lambda: "Start" in rig.labels)
    rig.click("Start")
    rig.wait_until(lambda: rig.aid.brain._running._wizard.target is not None)
    rig.wait(0.1)
    assert rig.speaker.said[-1] == rig.aid.screen.page.text
    ear.wait_for_sound()
    rig.aid.brain.close()


def test_tones_that_cannot_be_played_are_noticed(monkeypatch):
    monkeypatch.setenv("PATH", "")
    tones = Tones(60, "")
    tones.send(Pulse(0, True, 150))
    until(lambda: tones.failing)
    tones.close()
