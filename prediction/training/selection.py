"""Weighs each sentence by its likeness to the target text (cross-entropy difference; Moore and Lewis, 2010)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from prediction.training.corpus import Corpus
from prediction.training.encoded import Encoded
from prediction.training.kneser_ney import count_ngrams, token_probabilities

# The sentences most like the target weigh this many times as much as the least alike.
_WEIGHT_RANGE = 12


@dataclass(frozen=True)
class WeighedText:
    text: Encoded
    is_target: NDArray[np.bool_]  # this and the following have one value a sentence
    likeness: NDArray[np.float64]  # a rank from 0 to 1, which is 1 for the target text itself
    source_weights: NDArray[np.float64]

    @property
    def weights(self) -> NDArray[np.float64]:
        return self.source_weights * np.power(_WEIGHT_RANGE, self.likeness - 1)

    def with_target_share(self, share: float) -> NDArray[np.float64]:
        """Weights under which the target text supplies this share of the words."""
        weights = self.weights
        for group, wanted in ((self.is_target, share), (~self.is_target, 1 - share)):
            weights[group] *= wanted / (weights @ (self.text.lengths * group))
        return weights


def weigh(corpora: Sequence[Corpus], vocabulary: Sequence[str], seed: int) -> WeighedText:
    text = Encoded.of((sentence for corpus in corpora for sentence in corpus.sentences), vocabulary)
    sizes = [len(corpus.sentences) for corpus in corpora]
    is_target = np.repeat([corpus.source.target for corpus in corpora], sizes)
    target = text.only(is_target)
    # Two samples of the target's size: a sentence is in at most one, so the lower score is never from memory.
    lots = np.random.default_rng(seed).random(len(is_target))
    share = min(0.5, len(target.tokens) / len(text.tokens))
    usual = np.minimum(_score(text, text.only(lots < share)), _score(text, text.only(lots >= 1 - share)))
    ranks = np.argsort(np.argsort(_score(text, target) - usual, kind="stable")) / len(is_target)
    source_weights = np.repeat([float(corpus.source.weight) for corpus in corpora], sizes)
    return WeighedText(text, is_target, np.where(is_target, 1, ranks), source_weights)


def _score(text: Encoded, sample: Encoded) -> NDArray[np.float64]:
    """The mean log probability of each sentence under a bigram model of the sample."""
    logs = np.log(token_probabilities(count_ngrams(sample, order=2), text))
    return np.divide(np.add.reduceat(logs, text.starts), text.lengths)
