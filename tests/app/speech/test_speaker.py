import logging

import psutil
import pytest

from app.speech.contract import Outcome, SpeechReport, VoiceChoice
from app.speech.speaker import ProcessSpeaker
from tests.support.sound import LOUD, SINK

ENGLISH = VoiceChoice("en", rate=300)
LONG = "I would like a glass of water, please. " * 130
SAID = [Outcome.STARTED, Outcome.FINISHED]


@pytest.fixture
def assert_speaks(speaker, sound_server, outcomes):
    def check(text="Yes", choice=ENGLISH):
        recorder = sound_server.listen()
        recorder.wait_for_silence(0.1)
        speaker.speak(text, choice)
        assert outcomes(speaker) == SAID
        recorder.wait_for_sound()
        assert speaker.healthy
        return recorder.peak()

    return check


@pytest.fixture
def mid_sentence(speaker, outcomes):
    speaker.speak(LONG, ENGLISH)
    assert outcomes(speaker, Outcome.STARTED) == [Outcome.STARTED]


def test_speak_stop_speak(speaker, sound_server, mid_sentence, assert_speaks):
    recorder = sound_server.listen()
    recorder.wait_for_sound()
    speaker.stop()
    assert speaker.poll() == [SpeechReport(LONG, Outcome.STOPPED)]
    recorder.wait_for_silence(0.6)
    assert_speaks()


def test_each_of_a_burst_of_messages_ends_once_and_nothing_is_left_open(speaker, until, children):
    until(lambda: speaker.voices("en"))
    descriptors = psutil.Process().num_fds()
    reports = []
    for number in range(40):
        speaker.speak(f"{number} {LONG}", ENGLISH)
        if number % 4 == 0:
            until(lambda: children("paplay"))
    speaker.speak("Yes", ENGLISH)
    until(lambda: reports.extend(speaker.poll()) or SpeechReport("Yes", Outcome.FINISHED) in reports)
    endings = [(report.text.split()[0], report.outcome) for report in reports if report.outcome != Outcome.STARTED]
    assert endings == [*((str(number), Outcome.STOPPED) for number in range(40)), ("Yes", Outcome.FINISHED)]
    until(lambda: psutil.Process().num_fds() <= descriptors and not children("espeak-ng") + children("paplay"))


@pytest.mark.parametrize(
    "text", ["--help", "[[_]]", "<!-- a -->", "Sì\nè", "?", "...", "\x00no", "\x010Ano", "a\ud800"]
)
def test_any_text_is_heard(assert_speaks, text):
    assert_speaks(text)


def test_one_endless_word_is_heard(speaker, sound_server):
    recorder = sound_server.listen()
    speaker.speak("a" * 5000, ENGLISH)
    recorder.wait_for_sound()


def test_an_empty_message_just_ends(speaker, outcomes):
    speaker.speak(" \n", ENGLISH)
    assert outcomes(speaker) == [Outcome.FINISHED]


def test_volume_is_obeyed(assert_speaks):
    quiet, loud = (assert_speaks("No", VoiceChoice("en", rate=300, volume=volume)) for volume in (25, 100))
    assert LOUD < quiet < loud / 2


def test_every_voice_sounds_different_and_a_missing_one_is_the_default(speaker, until, outcomes, stand_in, tmp_path):
    wav = tmp_path / "said.wav"
    stand_in("paplay", f"exec cat >{wav}")

    def sound_of(choice):
        speaker.speak("Water, per favore", choice)
        assert outcomes(speaker) == SAID
        return wav.read_bytes()

    for language in ("en", "it"):
        voices = until(lambda language=language: speaker.voices(language))
        sounds = [sound_of(VoiceChoice(language, voice.id)) for voice in voices]
        assert len(set(sounds)) == len(voices) >= 4
        assert sound_of(VoiceChoice(language, "from another computer")) == sounds[0]
        assert len(sound_of(VoiceChoice(language, rate=80))) > 1.5 * len(sounds[0])


def test_without_a_server_it_fails_then_recovers_unasked(sound_server, until, outcomes, caplog):
    caplog.set_level(logging.DEBUG)
    sound_server.stop()
    speaker = ProcessSpeaker()
    until(lambda: not speaker.healthy)
    speaker.speak("A secret", ENGLISH)
    assert outcomes(speaker) == [Outcome.FAILED]
    sound_server.start()
    until(lambda: speaker.healthy)
    speaker.close()
    assert caplog.text
    assert "secret" not in caplog.text


def test_server_dies_mid_sentence(speaker, sound_server, mid_sentence, outcomes, assert_speaks):
    sound_server.stop()
    assert outcomes(speaker) == [Outcome.FAILED]
    assert not speaker.healthy
    sound_server.start()
    assert_speaks()


def test_server_freezes_mid_sentence(speaker, sound_server, mid_sentence, outcomes, assert_speaks):
    sound_server.freeze()
    assert outcomes(speaker) == [Outcome.FAILED]
    speaker.speak("Hello", ENGLISH)
    assert outcomes(speaker) == [Outcome.FAILED]
    sound_server.thaw()
    assert_speaks()


@pytest.mark.parametrize("mishap", [psutil.Process.kill, psutil.Process.suspend], ids=["killed", "hung"])
def test_engine_fails_mid_sentence(speaker, mid_sentence, children, outcomes, assert_speaks, mishap):
    (engine,) = children("espeak-ng")
    mishap(engine)
    assert outcomes(speaker) == [Outcome.FAILED]
    assert_speaks()
    assert not engine.is_running()


def test_no_engine(sound_server, monkeypatch, until, outcomes, tmp_path):
    with monkeypatch.context() as patch:
        patch.setenv("PATH", str(tmp_path))
        speaker = ProcessSpeaker()
        until(lambda: not speaker.healthy)
        speaker.speak("Yes", ENGLISH)
        assert outcomes(speaker) == [Outcome.FAILED]
    speaker.speak("Yes", ENGLISH)
    assert outcomes(speaker) == SAID
    speaker.close()


@pytest.mark.parametrize(
    ("setting", "unheard", "heard"), [("set-sink-mute", "1", "0"), ("set-sink-volume", "0", "90%")]
)
def test_speaking_to_a_muted_system_fails(speaker, sound_server, outcomes, assert_speaks, setting, unheard, heard):
    sound_server.pactl(setting, SINK, unheard)
    speaker.speak("Yes", ENGLISH)
    assert outcomes(speaker) == [Outcome.FAILED]
    sound_server.pactl(setting, SINK, heard)
    assert_speaks()


def test_speaking_to_the_servers_dummy_output_fails(speaker, sound_server, outcomes, until):
    sound_server.pactl("load-module", "module-always-sink")
    sound_server.pactl("unload-module", "module-null-sink")
    until(lambda: "auto_null" in sound_server.pactl("info"))
    speaker.speak("Yes", ENGLISH)
    assert outcomes(speaker) == [Outcome.FAILED]


def test_a_broken_mixer_does_not_silence_speech(speaker, sound_server, until, stand_in, assert_speaks):
    stand_in("pactl", "exit 1")
    assert_speaks()
