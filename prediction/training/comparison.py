"""Measures the shipped design against its parts and against simpler models, on the held-out slices."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from prediction.shipped.model import LanguageModel
from prediction.shipped.network import Network
from prediction.shipped.ngrams import Ngrams
from prediction.training.build import Trained, train
from prediction.training.corpus import Corpus, hold_out
from prediction.training.evaluation import keystroke_savings
from prediction.training.kneser_ney import count_ngrams
from prediction.training.mixing import fit_weights
from prediction.training.recipe import Recipe


def compare(recipe: Recipe, corpora: Sequence[Corpus], checkpoint: Path) -> Iterator[str]:
    """The rows of a Markdown table of keystroke savings."""
    training, held_out = hold_out(corpora, recipe.seed)
    trained = train(recipe, training, checkpoint)
    yield _row("model", *(f"{each.source.file} ({sum(map(len, each.sentences)):,} words)" for each in held_out))
    yield _row(*["---"] * (1 + len(held_out)))
    for name, experts in _designs(trained):
        model = LanguageModel(trained.mixed(experts, fit_weights(experts, trained.spellings, held_out)))
        yield _row(name, *(f"{keystroke_savings(model, each.sentences):.1f}" for each in held_out))


def _designs(trained: Trained) -> Iterator[tuple[str, Sequence[Ngrams | Network]]]:
    everything = trained.weighed.text
    target = everything.only(trained.weighed.is_target)
    alike = everything.only(trained.weighed.likeness > 0.75)
    yield "trigrams of the target text", [count_ngrams(target, 3)]
    yield "trigrams of the target text and of all text", [count_ngrams(target, 3), count_ngrams(everything, 3)]
    yield "the same with 5-grams", [count_ngrams(target, 5), count_ngrams(everything, 5)]
    yield "5-grams, also of the most alike quarter", [count_ngrams(text, 5) for text in (target, everything, alike)]
    if trained.networks:
        yield "the network alone", trained.networks
    yield "as shipped", trained.experts


def _row(*cells: str) -> str:
    return f"| {' | '.join(cells)} |"
