"""The steps from text to model: tune without the held-out slices, then train again with them."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from prediction.shipped.model import END_OF_WORD, LanguageModel
from prediction.shipped.network import Network
from prediction.shipped.ngrams import HIGHEST_ORDER, Ngrams
from prediction.shipped.storage import Contents
from prediction.training.corpus import Corpus, hold_out
from prediction.training.encoded import Encoded
from prediction.training.evaluation import keystroke_savings
from prediction.training.kneser_ney import count_ngrams
from prediction.training.mixing import fit_weights
from prediction.training.recipe import Recipe
from prediction.training.selection import WeighedText, weigh
from prediction.training.vocabulary import choose_spellings

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Trained:
    spellings: list[str]
    weighed: WeighedText
    ngrams: list[Ngrams]
    networks: list[Network]  # none if the recipe has none
    alphabet: str
    characters: Ngrams

    @property
    def experts(self) -> list[Ngrams | Network]:
        return [*self.ngrams, *self.networks]

    def mixed(self, experts: Sequence[Ngrams | Network], weights: NDArray[np.float32]) -> Contents:
        return Contents(self.spellings, experts, weights, self.alphabet, self.characters)


def build(recipe: Recipe, corpora: Sequence[Corpus], checkpoint: Path) -> Contents:
    training, held_out = hold_out(corpora, recipe.seed)
    trial = train(recipe, training, checkpoint)
    weights = fit_weights(trial.experts, trial.spellings, held_out)
    _log.info("weights: %s", weights.round(3))
    model = LanguageModel(trial.mixed(trial.experts, weights))
    for corpus in held_out:
        _log.info(
            "held out of %s: %.1f%% of keys saved", corpus.source.file, keystroke_savings(model, corpus.sentences)
        )
    final = train(recipe, corpora, checkpoint)
    return final.mixed(final.experts, weights)


def train(recipe: Recipe, corpora: Sequence[Corpus], checkpoint: Path) -> Trained:
    """The network is pre-trained only if there is no checkpoint yet."""
    spellings = choose_spellings(corpora, recipe)
    if not spellings:
        raise ValueError("the text has no word that the recipe's letters can write")
    weighed = weigh(corpora, spellings, recipe.seed)
    ngrams = [
        count_ngrams(weighed.text.only(weighed.is_target), recipe.order),
        count_ngrams(weighed.text, recipe.order, prune_from=3),
    ]
    networks = []
    if recipe.network:
        # Imported late, so that a recipe with no network needs no torch.
        from prediction.training import lstm

        if not checkpoint.exists():
            lstm.pretrain(weighed, spellings, recipe.network, recipe.seed, checkpoint)
        networks.append(lstm.fine_tune(weighed, spellings, recipe.network, recipe.seed, checkpoint))
    alphabet = "".join(dict.fromkeys(f"{END_OF_WORD}'{recipe.letters}"))
    # Each word counts once: unknown words are spelled like rare words, not like common ones.
    spelled = Encoded.of((spelling + END_OF_WORD for spelling in spellings), alphabet)
    return Trained(spellings, weighed, ngrams, networks, alphabet, count_ngrams(spelled, HIGHEST_ORDER, prune_from=4))
