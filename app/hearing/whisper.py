"""One utterance into words, by Whisper on CTranslate2. Only the child process imports this."""

import os
import zlib
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from app.hearing.utterances import RATE

# Whisper's spectrogram: 30 s in steps of 10 ms, in 80 bands.
_WINDOW, _STEP, _FRAMES, _BANDS = 400, 160, 3000, 80
# OpenAI's own thresholds for silence, for a guess and for a loop. Any one of them drops the words here.
_NO_SPEECH, _LEAST_LOG_CHANCE, _MOST_COMPRESSION = 0.6, -1.0, 2.4
_TOKENS_A_SECOND, _SPARE_TOKENS = 10, 16
# A token spells bytes: printable ones as themselves, and the others in order from U+0100.
_PRINTABLE = (*range(33, 127), *range(161, 173), *range(174, 256))
_BYTES = dict(enumerate((byte for byte in range(256) if byte not in _PRINTABLE), 256))


class Whisper:
    def __init__(self, folder: Path, language: str) -> None:
        from ctranslate2.models import Whisper as Engine

        # Half of the cores stay free for the person's input.
        threads = min(4, max(1, (os.cpu_count() or 1) // 2))
        self._engine = Engine(str(folder), compute_type="int8", intra_threads=threads)
        self._prompt = ["<|startoftranscript|>", f"<|{language}|>", "<|transcribe|>", "<|notimestamps|>"]

    def transcribe(self, samples: bytes) -> str:
        """Empty unless the model is fairly sure."""
        from ctranslate2 import StorageView

        sound = np.frombuffer(samples, "<i2") / 32768
        (result,) = self._engine.generate(
            StorageView.from_array(spectrogram(sound)[np.newaxis]),
            [self._prompt],
            beam_size=5,
            # CTranslate2 writes at most half of this.
            max_length=min(448, 2 * (_SPARE_TOKENS + round(_TOKENS_A_SECOND * len(sound) / RATE))),
            return_scores=True,
            return_no_speech_prob=True,
        )
        spelled = "".join(token for token in result.sequences[0] if not token.startswith("<|"))
        written = spelled.translate(_BYTES).encode("latin-1")
        loops = len(written) > _MOST_COMPRESSION * len(zlib.compress(written))
        if result.no_speech_prob > _NO_SPEECH or result.scores[0] < _LEAST_LOG_CHANCE or loops:
            return ""
        text = " ".join(written.decode(errors="ignore").split())
        return text if any(character.isalnum() for character in text) else ""


def spectrogram(sound: NDArray[np.floating]) -> NDArray[np.float32]:
    """Bands by frames, padded with silence."""
    padded = np.pad(np.pad(sound, (0, _WINDOW)), (_WINDOW // 2, 0), "reflect")
    frames = np.lib.stride_tricks.sliding_window_view(padded, _WINDOW)[::_STEP][:_FRAMES]
    power = np.abs(np.fft.rfft(frames * np.hanning(_WINDOW + 1)[:-1])) ** 2
    bands = np.zeros((_BANDS, _FRAMES))
    bands[:, : len(frames)] = _mel_filters() @ power.T
    level = np.log10(np.maximum(bands, 1e-10))
    return np.asarray((np.maximum(level, level.max() - 8) + 4) / 4, np.float32)


def _mel_filters() -> NDArray[np.float64]:
    """Slaney's triangles of equal area: evenly spaced up to 1 kHz, which is 15 mels, and by ratios above."""
    ratio = np.log(6.4) / 27
    mels = np.linspace(0, 15 + np.log(RATE / 2 / 1000) / ratio, _BANDS + 2)[:, np.newaxis]
    edges = np.where(mels < 15, mels * 200 / 3, 1000 * np.exp(ratio * (mels - 15)))
    low, peak, high, hertz = edges[:-2], edges[1:-1], edges[2:], np.fft.rfftfreq(_WINDOW, 1 / RATE)
    triangles = np.maximum(0, np.minimum((hertz - low) / (peak - low), (high - hertz) / (high - peak)))
    return np.asarray(triangles * 2 / (high - low))
