"""A child process that turns OpenAI's weights into CTranslate2's format, at eight bits.

CTranslate2's own converter needs PyTorch and Transformers, several gigabytes, only to read the same arrays.
"""

import json
import os
import sys
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Weights = dict[str, NDArray[np.float32]]


def convert(source: Path, target: Path) -> None:
    from ctranslate2.specs import WhisperSpec
    from safetensors.numpy import load_file

    config = json.loads((source / "config.json").read_bytes())
    weights = {name.removeprefix("model."): array for name, array in load_file(source / "model.safetensors").items()}
    spec = WhisperSpec(
        *(config[f"{half}_{n}"] for half in ("encoder", "decoder") for n in ("layers", "attention_heads"))
    )
    for name in ("conv1", "conv2"):
        _set_linear(getattr(spec.encoder, name), weights, f"encoder.{name}")
    for name in ("encoder", "decoder"):
        _set_half(getattr(spec, name), weights, name)
    spec.decoder.embeddings.weight = weights["decoder.embed_tokens.weight"]
    spec.decoder.projection.weight = spec.decoder.embeddings.weight
    spec.register_vocabulary(_tokens(source / "tokenizer.json"))
    spec.config.suppress_ids, spec.config.suppress_ids_begin = (
        config["suppress_tokens"],
        config["begin_suppress_tokens"],
    )
    spec.validate()
    spec.optimize("int8")
    spec.save(str(target))
    for path in target.iterdir():
        with path.open("rb+") as file:
            os.fsync(file.fileno())


def _tokens(path: Path) -> list[str]:
    tokenizer = json.loads(path.read_bytes())
    numbers = tokenizer["model"]["vocab"] | {token["content"]: token["id"] for token in tokenizer["added_tokens"]}
    return sorted(numbers, key=numbers.__getitem__)


def _set_half(spec: Any, weights: Weights, half: str) -> None:
    spec.position_encodings.encodings = weights[f"{half}.embed_positions.weight"]
    _set_norm(spec.layer_norm, weights, f"{half}.layer_norm")
    for number, layer in enumerate(spec.layer):
        name = f"{half}.layers.{number}"
        _set_attention(layer.self_attention, weights, f"{name}.self_attn", "qkv")
        if half == "decoder":
            _set_attention(layer.attention, weights, f"{name}.encoder_attn", "q", "kv")
        _set_linear(layer.ffn.linear_0, weights, f"{name}.fc1")
        _set_linear(layer.ffn.linear_1, weights, f"{name}.fc2")
        _set_norm(layer.ffn.layer_norm, weights, f"{name}.final_layer_norm")


def _set_attention(spec: Any, weights: Weights, name: str, *fused: str) -> None:
    for linear, projections in zip(spec.linear, (*fused, ["out"]), strict=True):
        _set_linear(linear, weights, *(f"{name}.{projection}_proj" for projection in projections))
    _set_norm(spec.layer_norm, weights, f"{name}_layer_norm")


def _set_linear(spec: Any, weights: Weights, *names: str) -> None:
    """Several layers become one. Whisper's keys have no bias."""
    matrices = {name: weights.pop(f"{name}.weight") for name in names}
    spec.weight = np.concatenate(list(matrices.values()))
    biases = [weights.get(f"{name}.bias", np.zeros(len(matrix), np.float32)) for name, matrix in matrices.items()]
    spec.bias = np.concatenate(biases)


def _set_norm(spec: Any, weights: Weights, name: str) -> None:
    spec.gamma, spec.beta = weights[f"{name}.weight"], weights[f"{name}.bias"]


if __name__ == "__main__":
    sys.path.append(sys.argv[1])
    convert(Path(sys.argv[2]), Path(sys.argv[3]))
