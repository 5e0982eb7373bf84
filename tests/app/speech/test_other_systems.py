"""The code for Windows and macOS, as far as Linux can run it: the real libraries, on their Linux drivers."""

import subprocess

import pytest

from app.speech import programs
from app.speech.contract import Outcome, VoiceChoice
from app.speech.engines.system_voices import SystemVoicesEngine
from app.speech.errors import SoundError
from app.speech.mixers.macos import MacMixer
from app.speech.mixers.mixer import Level
from app.speech.playback import Playback
from app.speech.ring import ring_wav
from app.speech.speaker import ProcessSpeaker


def play_with_miniaudio(until):
    player = programs.start(programs.script_command("play_wav"), stderr=subprocess.PIPE)
    programs.feed(player, ring_wav(100))
    playback = Playback(player, patience=15)
    try:
        until(playback.finished)
        assert playback.started
    finally:
        playback.close()


def test_miniaudio_plays_the_ring(sound_server, until):
    recorder = sound_server.listen()
    play_with_miniaudio(until)
    recorder.wait_for_sound()


def test_miniaudio_does_not_play_to_nowhere(until):
    with pytest.raises(SoundError, match="status"):
        play_with_miniaudio(until)


def test_pyttsx3_speaks_stops_and_speaks(sound_server, stand_in, outcomes, until, monkeypatch, tmp_path):
    stand_in("aplay", 'exec paplay "$1"')  # how pyttsx3 plays on Linux
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    recorder = sound_server.listen()
    speaker = ProcessSpeaker(SystemVoicesEngine())
    try:
        until(lambda: speaker.voices("it"))
        speaker.speak("Never mind all that", VoiceChoice("en", rate=300))
        outcomes(speaker, Outcome.STARTED)
        speaker.stop()
        speaker.poll()
        recorder.wait_for_silence()
        speaker.speak("<b>Sì", VoiceChoice("it", "missing", rate=300))
        assert outcomes(speaker) == [Outcome.STARTED, Outcome.FINISHED]
        recorder.wait_for_sound()
    finally:
        speaker.close()


def test_a_waiting_pyttsx3_process_ends_when_the_aid_is_gone():
    finished = subprocess.run(programs.script_command("say_once"), input=b"", capture_output=True, timeout=30)
    assert finished.returncode == 1


@pytest.mark.parametrize(
    ("volume", "muted", "level"),
    [
        ("13", "true", Level("default", True, (13,))),
        ("missing value", "missing value", Level("default", False, (100,))),
    ],
)
def test_macos_volume_settings_are_read(monkeypatch, volume, muted, level):
    printed = f"output volume:{volume}, input volume:50, alert volume:100, output muted:{muted}\n"
    monkeypatch.setattr(programs, "ask", lambda _: printed)
    assert MacMixer().read() == level
