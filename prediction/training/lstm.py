"""Trains the network. Only this module needs torch."""

import logging
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import torch
from numpy.typing import NDArray
from torch.nn import functional

from prediction.shipped.network import Network
from prediction.training.batches import Batch, batches, token_shares
from prediction.training.recipe import NetworkRecipe
from prediction.training.selection import WeighedText
from prediction.training.word_parts import choose_parts, parts_of_tokens

_log = logging.getLogger(__name__)

_RATE = 0.005
_WEIGHT_DECAY = 0.08
_REPORT_EVERY = 250


def pretrain(weighed: WeighedText, spellings: Sequence[str], recipe: NetworkRecipe, seed: int, path: Path) -> None:
    learner = _Learner(choose_parts(spellings), weighed, spellings, recipe, seed)
    learner.learn(weighed.with_target_share(recipe.target_share), recipe.steps, _RATE, recipe.dropout)
    torch.save({"parts": learner.parts, "layers": learner.layers.state_dict()}, path)


def fine_tune(weighed: WeighedText, spellings: Sequence[str], recipe: NetworkRecipe, seed: int, path: Path) -> Network:
    """The vocabulary may differ from that of pre-training, because the network knows only parts of words."""
    saved = torch.load(path, weights_only=True)
    learner = _Learner(saved["parts"], weighed, spellings, recipe, seed + 1)
    learner.layers.load_state_dict(saved["layers"])
    weights = weighed.with_target_share(recipe.tuning_target_share)
    learner.learn(weights, recipe.tuning_steps, recipe.tuning_rate, recipe.tuning_dropout)
    return learner.export()


class _Learner:
    def __init__(
        self, parts: list[str], weighed: WeighedText, spellings: Sequence[str], recipe: NetworkRecipe, seed: int
    ) -> None:
        torch.set_num_threads(1)
        torch.set_flush_denormal(True)
        torch.manual_seed(seed)
        self.parts = parts
        self._weighed = weighed
        self._recipe = recipe
        self._chance = np.random.default_rng(seed)
        self._token_parts = torch.from_numpy(parts_of_tokens(spellings, parts))
        self._token_bias = np.log(token_shares(weighed.text, weighed.weights)).astype(np.float32)
        self._vectors = torch.nn.Embedding(len(parts), recipe.width)
        # Told which sentences are the target's, the network can learn from the rest without copying their style.
        self._style = torch.nn.Embedding(2, recipe.width)
        self._lstm = torch.nn.LSTM(recipe.width, recipe.hidden)
        self._output = torch.nn.Linear(recipe.hidden, recipe.width)
        torch.nn.init.normal_(self._vectors.weight, std=0.04)
        torch.nn.init.zeros_(self._style.weight)
        self.layers = torch.nn.ModuleList([self._vectors, self._style, self._lstm, self._output])

    def learn(self, weights: NDArray[np.float64], steps: int, rate: float, dropout: float) -> None:
        optimiser = torch.optim.AdamW(
            self.layers.parameters(), betas=(0.9, 0.99), weight_decay=_WEIGHT_DECAY, fused=True
        )
        drawn = batches(self._weighed.text, weights, self._weighed.is_target, self._chance)
        losses = []
        for step in range(1, steps + 1):
            optimiser.param_groups[0]["lr"] = rate * min(1, step / (0.02 * steps), (steps + 1 - step) / (0.7 * steps))
            optimiser.zero_grad()
            loss = self._loss(next(drawn), dropout)
            loss.backward()
            torch.nn.utils.clip_grad_norm_(self._lstm.parameters(), 0.5)
            optimiser.step()
            losses.append(loss.item())
            if step % _REPORT_EVERY == 0:
                _log.info("step %d of %d: loss %.3f", step, steps, np.mean(losses[-_REPORT_EVERY:]))

    def export(self) -> Network:
        part_vectors = _array(self._vectors.weight)
        part_vectors[0] = 0
        style_bias = self._lstm.weight_ih_l0 @ torch.lerp(*self._style.weight, self._recipe.target_style)
        return Network(
            part_vectors=part_vectors,
            token_parts=np.ascontiguousarray(self._token_parts.numpy().T, np.uint16),
            token_bias=self._token_bias[:-1],
            input_weights=_array(self._lstm.weight_ih_l0),
            state_weights=_array(self._lstm.weight_hh_l0),
            gate_bias=_array(self._lstm.bias_ih_l0 + self._lstm.bias_hh_l0 + style_bias),
            output_weights=_array(self._output.weight),
            output_bias=_array(self._output.bias),
        )

    def _token_vectors(self, token_parts: Any) -> Any:
        present = token_parts > 0
        sizes = present.sum(dim=1)
        return functional.embedding_bag(token_parts[present], self._vectors.weight, sizes.cumsum(0) - sizes, mode="sum")

    def _connections(self, dropout: float) -> Any:
        """A mask that drops recurrent weights (Merity et al., 2018). numpy draws it faster than torch."""
        kept = self._chance.random(tuple(self._lstm.weight_hh_l0.shape), np.float32) >= dropout
        return torch.from_numpy(kept * np.float32(1 / (1 - dropout)))

    def _loss(self, batch: Batch, dropout: float) -> Any:
        vectors = self._token_vectors(self._token_parts[batch.candidates])
        rows = torch.from_numpy(batch.rows.T.copy())
        styles = torch.from_numpy(batch.from_target.T[:-1].astype(np.int64))
        inputs = _thinned(functional.embedding(rows[:-1], vectors), dropout) + self._style(styles)
        bias = torch.from_numpy(self._token_bias[batch.candidates] - batch.log_chances)
        is_word = rows[1:] != len(batch.candidates) - 1
        connections = self._connections(dropout) if self._recipe.drop_connections else 1
        state_weights = self._lstm.weight_hh_l0 * connections
        with torch.autocast("cpu", torch.bfloat16):
            states, _ = torch.func.functional_call(self._lstm, {"weight_hh_l0": state_weights}, inputs)
            expected = self._output(_thinned(states, dropout))
            scores = functional.linear(expected[is_word], vectors[:-1], bias[:-1])
        return functional.cross_entropy(scores.float(), rows[1:][is_word])


def _thinned(sequence: Any, dropout: float) -> Any:
    """Dropout with one mask for all the steps of a row."""
    return sequence * functional.dropout(torch.ones_like(sequence[:1]), dropout)


def _array(tensor: Any) -> NDArray[np.float32]:
    return np.array(tensor.detach().numpy(), np.float32)
