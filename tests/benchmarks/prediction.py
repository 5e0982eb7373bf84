"""The predictor's letters, speed and memory: `python -m tests.benchmarks.prediction`. Needs the shared text."""

import gzip
import itertools
import math
import multiprocessing
import tempfile
import time
from pathlib import Path

import psutil

from app.learning.vocabulary import shipped_model
from app.profile.personal_models import PersonalModels
from app.profile.records import Records
from prediction.predictor import Predictor
from prediction.situation import Expectation, Said, Situation
from prediction.text import words
from tests.support.shared_data import SHARED

TEXT = SHARED / "data" / "text"
DEV = {"en": "aac_dev.txt", "it": "it_dev.txt"}
HISTORY = {"en": ["self_dialogue"], "it": ["common_voice", "tatoeba", "novels_speech"]}
HISTORY_WORDS = 1_000_000


def sentences(language):
    return [found for line in (TEXT / DEV[language]).read_text(encoding="utf-8").splitlines() if (found := words(line))]


def bits_per_character(predictor, language):
    bits = []
    for sentence in sentences(language):
        text = " ".join(sentence) + " "
        bits += [-math.log2(predictor.letters(text[:at]).get(letter, 1e-9)) for at, letter in enumerate(text)]
    return sum(bits) / len(bits)


def savings(predictor, language, learning):
    """Keystroke savings with five words, each sentence being learned after it is written if `learning`."""
    keys = characters = 0
    for sentence in sentences(language):
        for number, word in enumerate(sentence):
            before = "".join(earlier + " " for earlier in sentence[:number])
            offers = ([found.lower() for found in predictor.words(before + word[:at])] for at in range(len(word)))
            keys += 1 + next((at for at, offer in enumerate(offers) if word in offer), len(word))
            characters += len(word) + 1
        if learning:
            predictor.learn(Said(" ".join(sentence)))
    return 100 * (1 - keys / characters)


def write_history(folder, language):
    """Corpus text stands in for a person's million words."""
    files = (gzip.open(TEXT / language / f"{name}.txt.gz", "rt", encoding="utf-8") for name in HISTORY[language])  # noqa: SIM115
    lines = list(itertools.chain.from_iterable(files))
    enough = sum(total < HISTORY_WORDS for total in itertools.accumulate(len(words(line)) for line in lines))
    records = Records(folder, print)
    records.add_imported(language, lines[: enough + 1])
    started = time.perf_counter()
    PersonalModels(records).load(language)
    print(f"{language}: rebuilding from {HISTORY_WORDS:,} words: {time.perf_counter() - started:.1f} s")


def keyboard_times(folder, language):
    """All that the keyboard asks after one selection."""
    process, started = psutil.Process(), time.perf_counter()
    memory = process.memory_info().rss
    general = shipped_model(language)
    predictor, loaded = Predictor(general), time.perf_counter() - started
    if folder is not None:
        predictor = Predictor(general, PersonalModels(Records(folder, print)).load(language))
    predictor.set_situation(Situation("Mum", "home", "morning"), Expectation(("Mum",)))
    times, learning = [], []
    for sentence in sentences(language)[:200]:
        text = " ".join(sentence)
        for at in range(len(text)):
            started = time.perf_counter()
            predictor.forecast(text[:at])
            predictor.sentences(text[:at], 1)
            times.append(time.perf_counter() - started)
        if folder is not None and len(learning) < 20:
            started = time.perf_counter()
            predictor.learn(Said(text))
            learning.append(time.perf_counter() - started)
    print(
        f"{language}, {'a million words' if folder else 'no history'}: shipped model ready in {loaded:.2f} s, "
        f"99% of answers within {1000 * sorted(times)[int(0.99 * len(times))]:.1f} ms, "
        f"learning a message {1000 * max(learning, default=0):.0f} ms, "
        f"{(process.memory_info().rss - memory) / 1e6:.0f} MB more"
    )


def quality(language):
    general = shipped_model(language)
    print(f"{language}: {bits_per_character(Predictor(general), language):.2f} bits a character")
    for learning in (False, True):
        print(f"{language}, learning {learning}: {savings(Predictor(general), language, learning):.2f}% saved")


def in_a_fresh_process(job, *arguments):
    process = multiprocessing.get_context("spawn").Process(target=job, args=arguments)
    process.start()
    process.join()


if __name__ == "__main__":
    for code in DEV:
        in_a_fresh_process(quality, code)
        in_a_fresh_process(keyboard_times, None, code)
        with tempfile.TemporaryDirectory() as scratch:
            in_a_fresh_process(write_history, Path(scratch), code)
            in_a_fresh_process(keyboard_times, Path(scratch), code)
