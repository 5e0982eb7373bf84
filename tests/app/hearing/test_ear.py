"""Real processes and a real sound server. One test downloads openai/whisper-tiny as the caregiver's form does."""

import sys
import time
import tomllib
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

from app.errors import UserError
from app.hearing import installing
from app.hearing.catalogue import LIBRARIES, is_installed
from app.hearing.ear import Ear, Fault
from app.learning.vocabulary import shipped_model
from app.pages.model import Tone
from app.speech.speaker import ProcessSpeaker
from tests.support.hearing import noises, play, synthesised
from tests.support.needs import unavailable
from tests.support.rig import Rig
from tests.support.sound import SINK
from tests.support.strings import ROOT
from tests.support.voices import add_microphone, until

ANSWERS_ONCE = [sys.executable, "-c", "import time; print(flush=True); time.sleep(600)"]


def children(word):
    found = []
    for child in psutil.Process().children():
        try:
            found += [child] * (word in child.cmdline())
        except psutil.Error:
            continue
    return found


def test_a_spoken_question_reaches_the_suggestions_and_nothing_else_does(tmp_path, sound_server):
    if not installing.has_libraries():
        unavailable("the extra `listening` is not installed")
    try:
        installing.install("whisper-tiny", lambda _: None)
    except UserError as error:
        if "server" not in str(error):
            raise
        pytest.skip(f"openai/whisper-tiny cannot be downloaded: {error}")
    # The microphone hears the loudspeakers, as in a room.
    sound_server.pactl("load-module", "module-remap-source", f"master={SINK}.monitor", "source_name=mic")
    sound_server.pactl("set-default-source", "mic")
    rig = Rig(tmp_path, model=shipped_model, reaches_out=True, speakers=lambda _: ProcessSpeaker())
    rig.run_in_real_time()
    hearing, heard = rig.aid.beyond.hearing, []
    hear = hearing.hear
    hearing.hear = lambda text: heard.append(text) or hear(text)

    def play_meanwhile(wav):
        with ThreadPoolExecutor(1) as player:
            until((playing := player.submit(play, wav, SINK)).done, rig.step)
            playing.result()

    try:
        hearing.change(model="whisper-tiny", on=True)
        until(lambda: children("app.hearing.child"), rig.step)[0].kill()
        until(lambda: "started again" in rig.notice, rig.step)
        until(lambda: "works again" in rig.notice, rig.step)
        rig.click("Keyboard")
        rig.aid.speaking.say("Is it raining or snowing?")
        until(lambda: not rig.aid.speaking.busy, rig.step)
        play_meanwhile(noises())
        # The smallest model now and then mishears this robot's voice, and a partner would ask again.
        asked = 0
        while not {"Tea", "Coffee"} <= {cell.label for cell in rig.cells if cell.tone is Tone.SUGGESTION}:
            assert (asked := asked + 1) <= 4, heard
            before, deadline = len(heard), time.monotonic() + 20
            play_meanwhile(synthesised("Do you want tea or coffee?"))
            while len(heard) == before and time.monotonic() < deadline:
                rig.step()
        assert len(heard) <= asked and hearing.microphone_open
        rig.click("Back", "Rest")
        until(lambda: not hearing.microphone_open, rig.step)
        assert not children("app.hearing.child") and not sound_server.pactl("list", "short", "clients").count("parec")
    finally:
        for close in (rig.aid.beyond.close, rig.speaker.close, rig.cue_speaker.close):
            close()


def test_a_child_that_hangs_is_ended_with_the_microphone(sound_server):
    add_microphone(sound_server)
    ear = Ear(ANSWERS_ONCE, patience=1.0)
    assert ear.ended.wait(60)
    assert (ear.fault, children(ANSWERS_ONCE[-1]), children("--rate=16000")) == (Fault.CHILD, [], [])


def test_a_missing_microphone_is_told_apart():
    ear = Ear(ANSWERS_ONCE)
    assert ear.ended.wait(60)
    assert (ear.fault, ear.hearing) == (Fault.MICROPHONE, False)


def test_with_the_microphone_unplugged_the_loudspeakers_are_not_recorded_in_its_place(sound_server):
    add_microphone(sound_server)
    ear = Ear([sys.executable, "-c", "import sys; print(flush=True); sys.stdin.buffer.read()"])
    until(lambda: ear.hearing)
    sound_server.pactl("unload-module", "module-remap-source")
    assert ear.ended.wait(60) and ear.fault is Fault.MICROPHONE
    assert (again := Ear(ANSWERS_ONCE)).ended.wait(60)
    assert (again.fault, again.hearing) == (Fault.MICROPHONE, False)


def test_a_download_that_fails_installs_nothing(monkeypatch):
    monkeypatch.setattr(installing, "has_libraries", lambda: True)
    with pytest.raises(UserError, match="cannot be reached"):
        installing.install("whisper-tiny", lambda _: None, address=(ROOT / "nowhere").as_uri())
    assert not is_installed("whisper-tiny")


def test_the_form_installs_the_same_libraries_as_the_extra():
    extras = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["optional-dependencies"]
    assert sorted(extras["listening"]) == sorted(LIBRARIES.values())
