"""A one-layer LSTM whose input and output share their word vectors."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

# Bounds the time of an answer.
LONGEST_CONTEXT = 14
# Word vectors stay in bytes and are widened a block at a time, which fits the processor's cache.
_BLOCK = 512


@dataclass(frozen=True)
class Network:
    vectors: NDArray[np.int8]  # (tokens, width)
    scales: NDArray[np.float32]  # (tokens,): what one step of each vector is worth
    token_bias: NDArray[np.float32]  # (tokens - 1,): the start token is never predicted
    input_weights: NDArray[np.float32]  # (4 * hidden, width): input, forget, candidate and output gates
    state_weights: NDArray[np.float32]  # (4 * hidden, hidden)
    gate_bias: NDArray[np.float32]
    output_weights: NDArray[np.float32]  # (width, hidden)
    output_bias: NDArray[np.float32]

    def after(self, tokens: Sequence[int]) -> NDArray[np.float32]:
        expected = np.vecdot(self.output_weights, self._read(tokens[-LONGEST_CONTEXT:])) + self.output_bias
        likeness = np.concatenate(
            [self.vectors[at : at + _BLOCK].astype(np.float32) @ expected for at in range(0, len(self.vectors), _BLOCK)]
        )
        scores = (likeness * self.scales)[:-1] + self.token_bias
        odds: NDArray[np.float32] = np.exp(scores - scores.max())
        odds /= odds.sum()
        return odds

    def _read(self, tokens: Sequence[int]) -> NDArray[np.float32]:
        state: NDArray[np.float32] = np.zeros(self.state_weights.shape[1], np.float32)
        memory = np.zeros_like(state)
        for token in tokens:
            # Unlike a large matrix product, vecdot starts no threads, which stall on a busy computer.
            gates = np.vecdot(self.input_weights, self.vectors[token] * self.scales[token])
            gates += np.vecdot(self.state_weights, state) + self.gate_bias
            admit, keep, candidate, show = gates.reshape(4, -1)
            memory = _sigmoid(keep) * memory + _sigmoid(admit) * np.tanh(candidate)
            state = _sigmoid(show) * np.tanh(memory)
        return state


def _sigmoid(values: NDArray[np.float32]) -> NDArray[np.float32]:
    squashed: NDArray[np.float32] = 0.5 + 0.5 * np.tanh(0.5 * values)
    return squashed
