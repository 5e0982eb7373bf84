"""The sound of one ring of the bell."""

import array
import functools
import io
import math
import wave

_RATE = 22050
_STRIKE_SECONDS = 0.0625
_STRIKES_A_NOTE = 6
_NOTES_HZ = (784.0, 523.0, 784.0, 523.0)
# Ratio to the note, and weight. The low partial carries through doors and reaches ears that have lost the high
# ones; the high ones lie where hearing is keenest and small loudspeakers are loudest.
_PARTIALS = ((1.0, 1.0), (2.0, 0.6), (3.0, 0.7), (4.2, 0.5))


@functools.lru_cache(maxsize=1)
def ring_wav(volume: int) -> bytes:
    """Return a second and a half of a two-note electric bell, whose peak is `volume` percent of full scale."""
    strikes = {note: _strike(note, volume / 100).tobytes() for note in set(_NOTES_HZ)}
    file = io.BytesIO()
    with wave.open(file, "wb") as wav:
        wav.setnchannels(1)
        wav.setsampwidth(2)
        wav.setframerate(_RATE)
        wav.writeframes(b"".join(strikes[note] * _STRIKES_A_NOTE for note in _NOTES_HZ))
    return file.getvalue()


def _strike(note_hz: float, peak: float) -> "array.array[int]":
    samples = []
    for index in range(round(_STRIKE_SECONDS * _RATE)):
        seconds = index / _RATE
        tone = sum(weight * math.sin(math.tau * note_hz * ratio * seconds) for ratio, weight in _PARTIALS)
        edge = min(1.0, seconds / 0.002, (_STRIKE_SECONDS - seconds) / 0.002)  # no clicks between strikes
        samples.append(math.tanh(tone) * edge * math.exp(-seconds / 0.09))  # tanh: louder for the same peak
    scale = 32000 * peak / max(map(abs, samples))
    return array.array("h", (round(sample * scale) for sample in samples))
