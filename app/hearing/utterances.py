"""Cutting what the microphone hears into utterances, at its pauses."""

from collections import deque

RATE = 16000
# What the voice detector judges at a time: 32 ms of 16-bit samples.
BLOCK_BYTES = 1024
BLOCKS_A_SECOND = 2 * RATE / BLOCK_BYTES

# Speech begins above the first chance and goes on above the second, as Silero advises.
_BEGINS, _GOES_ON = 0.5, 0.35
_LEAD_IN, _SHORTEST, _PAUSE, _BREATH = (round(seconds * BLOCKS_A_SECOND) for seconds in (0.3, 0.25, 0.7, 0.1))
# Someone who goes on and on is cut at a breath, and at the latest well within Whisper's 30 s.
_LONG, _LONGEST = (round(seconds * BLOCKS_A_SECOND) for seconds in (10, 20))


class Utterances:
    def __init__(self) -> None:
        self._before: deque[bytes] = deque(maxlen=_LEAD_IN)
        self._blocks: list[bytes] = []
        self._spoken = self._quiet = 0

    def add(self, block: bytes, speech: float) -> bytes:
        """Takes a block with its chance of being speech. Returns the utterance that it ends, if any."""
        if not self._blocks:
            if speech < _BEGINS:
                self._before.append(block)
                return b""
            self._blocks = list(self._before)
        self._blocks.append(block)
        self._spoken += speech >= _GOES_ON
        self._quiet = 0 if speech >= _GOES_ON else self._quiet + 1
        ended = self._quiet >= (_PAUSE if len(self._blocks) < _LONG else _BREATH)
        return self._take(True) if ended or len(self._blocks) >= _LONGEST else b""

    def interrupt(self) -> bytes:
        """The aid has begun to make a sound. Half a question would get the wrong replies, so it is dropped."""
        return self._take(self._quiet >= _BREATH)

    def _take(self, whole: bool) -> bytes:
        utterance = b"".join(self._blocks) if whole and self._spoken >= _SHORTEST else b""
        self._before.clear()
        self._blocks, self._spoken, self._quiet = [], 0, 0
        return utterance
