"""How soon a question played into a real sound server's microphone reaches the suggestions:

    python -m tests.benchmarks.listening [whisper-tiny] [whisper-base] [whisper-small]

It installs each model as the caregiver's form does, unless it is there already. The speech is synthetic: eSpeak NG
for English and, if they are installed, Festival's two Italian voices (festvox-italp16k, festvox-itapc16k).
"""

import io
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
import wave
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import psutil

from app.hearing.catalogue import MODELS, is_installed, model_folder
from app.hearing.installing import install
from app.hearing.replies import overhear
from app.hearing.utterances import RATE
from app.hearing.whisper import Whisper
from app.learning.vocabulary import shipped_model
from prediction.text import fold
from tests.support.hearing import play, synthesised
from tests.support.rig import Rig
from tests.support.sound import SoundServer
from tests.support.voices import add_microphone, until

QUESTION = "Do you want tea or coffee?"
PATIENCE_SECONDS = 25
QUESTIONS = {
    "en": (
        QUESTION,
        "Are you comfortable?",
        "Would you like soup or a sandwich?",
        "Shall I open the window?",
        "Is the water too hot or too cold?",
        "Do you want music or television?",
    ),
    "it": (
        "Vuoi il tè o il caffè?",
        "Hai ancora freddo?",
        "Preferisci la pasta o il riso?",
        "Vuoi che apra la finestra?",
        "Vuoi la musica o la televisione?",
        "Andiamo in giardino o in cucina?",
    ),
}


def delays(model, server, room, repeats=8):
    """From the last loud sample in the room until both words are on the keyboard."""
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(1) as player:
        rig, found = Rig(Path(folder), model=shipped_model, reaches_out=True), []
        rig.run_in_real_time()
        hearing, listener = rig.aid.beyond.hearing, server.listen(room)
        hearing.change(model=model, on=True)
        rig.click("Keyboard")
        until(lambda: hearing.ready, rig.step)
        child = next(child for child in psutil.Process().children() if "app.hearing.child" in child.cmdline())
        worked = sum(child.cpu_times()[:2])
        for _ in range(repeats):
            player.submit(play, synthesised(QUESTION), room)
            deadline = time.monotonic() + PATIENCE_SECONDS
            while not (offered := {"Tea", "Coffee"} <= set(rig.labels)) and time.monotonic() < deadline:
                rig.step()
            found += [time.monotonic() - listener._last_loud] * offered
            for text in ("How are you?", "Well?", "Good."):  # until the question is forgotten
                hearing.hear(text)
            rig.wait(1)
        work = (sum(child.cpu_times()[:2]) - worked) / repeats
        child.cpu_percent()
        time.sleep(5)
        quiet, megabytes = child.cpu_percent(), child.memory_info().rss / 1e6
        hearing.close()
    print(f"{model}: offered {len(found)} times of {repeats}", end="; ")
    print(f"median {statistics.median(found):.1f} s, at worst {max(found):.1f} s", end="; ")
    print(f"{work:.1f} s of processor time, {megabytes:.0f} MB, {quiet:.0f}% of a core in silence")


def spoken(text, language):
    if language == "en":
        return [synthesised(text, voice) for voice in ("en-us", "en-gb+f3")]
    return [festival(text, voice) for voice in ("lp", "pc")] if shutil.which("text2wave") else []


def festival(text, voice):
    with tempfile.NamedTemporaryFile() as file:
        command = ["text2wave", "-eval", f"(voice_{voice}_diphone)", "-o", file.name]
        subprocess.run(command, input=text.encode("latin-1"), check=True, timeout=60)
        return Path(file.name).read_bytes()


def samples_of(wav):
    with wave.open(io.BytesIO(wav)) as file:
        rate, sound = file.getframerate(), np.frombuffer(file.readframes(file.getnframes()), "<i2")
    length = len(sound) * RATE // rate
    resampled = np.fft.irfft(np.fft.rfft(sound), length) * RATE / rate
    return np.pad(resampled.clip(-32767, 32767), RATE // 3).astype("<i2").tobytes()


def right_replies(model, language):
    def replies(text):
        return [fold(reply) for reply in overhear(text, language).replies]

    whisper = Whisper(model_folder(model), language)
    heard = [(q, whisper.transcribe(samples_of(wav))) for q in QUESTIONS[language] for wav in spoken(q, language)]
    wrong = [text for question, text in heard if replies(text) != replies(question)]
    right = len(heard) - len(wrong)
    print(f"  {language}: the right replies to {right} of {len(heard)} questions; for the others it heard {wrong}")


if __name__ == "__main__":
    with SoundServer() as server:
        os.environ.update(server.env)
        room = add_microphone(server)
        for model in sys.argv[1:] or MODELS:
            if not is_installed(model):
                install(model, lambda _: None)
            delays(model, server, room)
            for language in QUESTIONS:
                right_replies(model, language)
