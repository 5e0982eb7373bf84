"""Reads the training text, mends its spelling, and sets a slice aside for tuning."""

import gzip
import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from prediction.text import WORD, tidy
from prediction.training.recipe import Recipe, Source

Sentence = tuple[str, ...]

# Neighbouring lines are often variants of one sentence, so they are held out together.
_BLOCK = 10
# Shorter sentences ("thank you") recur in any text.
_DISTINCTIVE_LENGTH = 4


@dataclass(frozen=True)
class Corpus:
    source: Source
    sentences: list[Sentence]  # with their capitals


def read_corpora(recipe: Recipe, folder: Path) -> list[Corpus]:
    mend = _mender(recipe)
    corpora = []
    for source in recipe.sources:
        path = folder / source.file
        content = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
        lines = tidy(content.decode("utf-8-sig")).splitlines()
        corpora.append(Corpus(source, [words for line in lines if (words := tuple(map(mend, WORD.findall(line))))]))
    return corpora


def hold_out(corpora: Sequence[Corpus], seed: int) -> tuple[list[Corpus], list[Corpus]]:
    """The text to train on, with no copy of a held-out sentence in it, and the held-out slices."""
    chance = random.Random(seed)
    kept, held = [], []
    for corpus in corpora:
        blocks = range(-(-len(corpus.sentences) // _BLOCK))
        share = corpus.source.held_out
        chosen = set(chance.sample(blocks, max(1, round(share * len(blocks))))) if share and blocks else set()
        kept.append([words for line, words in enumerate(corpus.sentences) if line // _BLOCK not in chosen])
        if chosen:
            lines = [words for line, words in enumerate(corpus.sentences) if line // _BLOCK in chosen]
            held.append(Corpus(corpus.source, lines))
    taken = {_plain(words) for corpus in held for words in corpus.sentences if len(words) >= _DISTINCTIVE_LENGTH}
    training = [
        Corpus(corpus.source, [words for words in lines if _plain(words) not in taken])
        for corpus, lines in zip(corpora, kept, strict=True)
    ]
    if not any(corpus.sentences for corpus in training if corpus.source.target) or not held:
        raise ValueError("the target text is too short to hold a slice out")
    return training, held


def _plain(sentence: Sentence) -> str:
    return " ".join(sentence).lower()


def _mender(recipe: Recipe) -> Callable[[str], str]:
    @cache
    def mend(written: str) -> str:
        word = written.lower()
        for pattern, replacement in recipe.rewrites:
            word = pattern.sub(replacement, word)
        word = recipe.corrections.get(word, word)
        if word == written.lower():
            return written
        return word[:1].upper() + word[1:] if written[0].isupper() else word

    return mend
