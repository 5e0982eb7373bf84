"""Plays the 16-bit WAV on standard input with miniaudio, and prints its position on standard error as paplay does."""

import os
import sys
import time
import wave
from collections.abc import Generator

_BUFFER_MILLISECONDS = 50
_TAIL_SECONDS = 0.2  # the device asks for sound before it plays it


def main() -> None:
    sys.modules["numpy"] = None  # type: ignore[assignment]  # miniaudio would load it, for 15 MB and no use
    import miniaudio

    with wave.open(sys.stdin.buffer) as wav:
        rate, channels = wav.getframerate(), wav.getnchannels()
        sound = wav.readframes(wav.getnframes())
    frame_bytes = 2 * channels
    played = 0

    def stream() -> Generator[bytes, int, None]:
        nonlocal played
        frames = yield b""
        while True:
            begin, played = played, played + frames * frame_bytes
            frames = yield sound[begin:played]

    # Left to choose, miniaudio ends at its null backend, which plays to nowhere without an error.
    backend = {"win32": "WASAPI", "darwin": "COREAUDIO"}.get(sys.platform, "PULSEAUDIO")
    device = miniaudio.PlaybackDevice(
        nchannels=channels,
        sample_rate=rate,
        buffersize_msec=_BUFFER_MILLISECONDS,
        backends=[miniaudio.Backend[backend]],
    )
    samples = stream()
    next(samples)
    device.start(samples)
    try:
        while played < len(sound) + _TAIL_SECONDS * rate * frame_bytes:
            print(f"Time: {played / frame_bytes / rate:.3f} sec", file=sys.stderr, flush=True)
            time.sleep(0.02)
    except OSError:  # nobody reads any more: the aid is gone
        os._exit(1)
    os._exit(0)  # closing a device that has gone away can hang


if __name__ == "__main__":
    main()
