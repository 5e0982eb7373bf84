"""A one-layer LSTM. A word's vector, for input and output alike, is the sum of the vectors of its parts."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

# Bounds the time of an answer.
LONGEST_CONTEXT = 12


@dataclass(frozen=True)
class Network:
    part_vectors: NDArray[np.float32]  # (parts, width); part 0 is padding, and all zeros
    token_parts: NDArray[np.uint16]  # (most parts in a word, tokens)
    token_bias: NDArray[np.float32]  # (tokens - 1,): the start token is never predicted
    input_weights: NDArray[np.float32]  # (4 * hidden, width): input, forget, candidate and output gates
    state_weights: NDArray[np.float32]  # (4 * hidden, hidden)
    gate_bias: NDArray[np.float32]
    output_weights: NDArray[np.float32]  # (width, hidden)
    output_bias: NDArray[np.float32]

    def after(self, tokens: Sequence[int]) -> NDArray[np.float32]:
        expected = np.vecdot(self.output_weights, self._read(tokens[-LONGEST_CONTEXT:])) + self.output_bias
        part_scores = np.vecdot(self.part_vectors, expected)
        scores = self.token_bias.copy()
        for parts in self.token_parts:
            scores += part_scores.take(parts[:-1])
        odds: NDArray[np.float32] = np.exp(scores - scores.max())
        odds /= odds.sum()
        return odds

    def _read(self, tokens: Sequence[int]) -> NDArray[np.float32]:
        state: NDArray[np.float32] = np.zeros(self.state_weights.shape[1], np.float32)
        memory = np.zeros_like(state)
        for token in tokens:
            # Unlike a large matrix product, vecdot starts no threads, which stall on a busy computer.
            gates = np.vecdot(self.input_weights, self.part_vectors[self.token_parts[:, token]].sum(axis=0))
            gates += np.vecdot(self.state_weights, state) + self.gate_bias
            admit, keep, candidate, show = gates.reshape(4, -1)
            memory = _sigmoid(keep) * memory + _sigmoid(admit) * np.tanh(candidate)
            state = _sigmoid(show) * np.tanh(memory)
        return state


def _sigmoid(values: NDArray[np.float32]) -> NDArray[np.float32]:
    squashed: NDArray[np.float32] = 0.5 + 0.5 * np.tanh(0.5 * values)
    return squashed
