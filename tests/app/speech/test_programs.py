import contextlib
import subprocess
import sys

import psutil

from app.speech import programs

NOISY_AID = """
import sys
from app.speech.bell import AlarmBell
from app.speech.contract import VoiceChoice
from app.speech.speaker import ProcessSpeaker
ProcessSpeaker().speak("On and on. " * 400, VoiceChoice("en"))
AlarmBell().ring(100)
sys.stdin.read()
"""


def is_alive(process):
    with contextlib.suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False


def test_even_hung_children_die_with_a_killed_aid(sound_server, until, children):
    with subprocess.Popen([sys.executable, "-c", NOISY_AID], stdin=subprocess.PIPE) as aid:
        until(lambda: len(children("paplay")) == 2)
        sound_server.freeze()
        noisy = children("paplay") + children("espeak-ng")
        try:
            for process in filter(is_alive, noisy):
                process.suspend()
            aid.kill()
            until(lambda: not any(map(is_alive, noisy)))
        finally:
            for process in filter(is_alive, noisy):
                process.kill()


def test_scripts_import_nothing_from_the_current_directory(tmp_path, monkeypatch):
    (tmp_path / "wave.py").write_text("open('imported', 'w')")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", ".")
    finished = subprocess.run(programs.script_command("play_wav"), input=b"", capture_output=True, timeout=30)
    assert b"EOFError" in finished.stderr
    assert not (tmp_path / "imported").exists()
