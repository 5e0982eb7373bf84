"""Says one message with pyttsx3, or with --voices lists the voices as JSON.

The message is one line of JSON on standard input, which then stays open: its closing means that the aid is gone.
Progress goes to standard error. Exit status 0 means that the message was said to its end.
"""

import itertools
import json
import os
import queue
import sys
import threading
from typing import Any

import pyttsx3


def list_voices(engine: Any) -> list[dict[str, str]]:
    try:
        voices = engine.getProperty("voices")
    except ValueError:  # pyttsx3 cannot parse a Windows voice of several languages; the default voice still speaks
        return []
    default = engine.getProperty("voice")
    return [
        {"id": str(voice.id), "name": str(voice.name), "language": str(voice.languages[0])[:2].lower()}
        for voice in sorted(voices, key=lambda voice: (voice.id != default, not _is_everyday(voice)))
        if voice.languages
    ]


def _is_everyday(voice: Any) -> bool:
    """macOS lists its novelty voices (bells, whispers) among the rest, under these older identifiers."""
    return not str(voice.id).startswith("com.apple.speech.synthesis.voice.")


def say(engine: Any, request: dict[str, Any]) -> bool:
    words = itertools.count(1)
    endings: queue.SimpleQueue[bool] = queue.SimpleQueue()
    engine.connect("started-word", lambda **_: print(f"Time: {next(words)}.0 sec", file=sys.stderr, flush=True))
    engine.connect("finished-utterance", lambda completed, **_: endings.put(completed))
    engine.connect("error", lambda **_: endings.put(False))
    if request["voice"]:
        engine.setProperty("voice", request["voice"])
    engine.setProperty("rate", request["rate"])
    engine.setProperty("volume", request["volume"] / 100)
    engine.say(request["text"])
    engine.runAndWait()
    return endings.get()  # some drivers return before the end; if it never comes, the aid times out


def _read_until_orphaned(lines: queue.SimpleQueue[bytes]) -> None:
    for line in sys.stdin.buffer:
        lines.put(line)
    os._exit(1)


def main() -> None:
    # Loading comes first: on Windows a pending read of standard input can block the loading of a library.
    engine = pyttsx3.init()
    if "--voices" in sys.argv:
        print(json.dumps(list_voices(engine)))
        return
    lines: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    threading.Thread(target=_read_until_orphaned, args=(lines,), daemon=True).start()
    os._exit(0 if say(engine, json.loads(lines.get())) else 1)  # a normal exit would wait on the reader's lock


if __name__ == "__main__":
    main()
