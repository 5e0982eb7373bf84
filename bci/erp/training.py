"""From calibration recordings to a model, and to a verdict on how well it will work."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum

from bci.erp import bayesian, thesis
from bci.erp.decoder import Model
from bci.erp.discriminant import fit_discriminant
from bci.erp.examples import collect_examples
from bci.errors import EegError
from bci.recordings import Recording

__all__ = ["Assessment", "Model", "Verdict", "assess", "train"]

METHODS = {"default": (bayesian.FEATURES, bayesian.fit), "thesis": (thesis.FEATURES, thesis.fit)}


class Verdict(Enum):
    GOOD = "good"
    FAIR = "fair"
    UNUSABLE = "unusable"


@dataclass(frozen=True)
class Assessment:
    verdict: Verdict
    auc: float
    flashes_per_selection: float | None


def train(recordings: Sequence[Recording], method: str = "default") -> Model:
    if method not in METHODS:
        raise EegError(
            "There is no method named {method}; choose from {known}", method=method, known=", ".join(METHODS)
        )
    features, fit = METHODS[method]
    examples = collect_examples(recordings, features)
    return Model(examples.paradigm, examples.montage, features, fit(examples))


def assess(recordings: Sequence[Recording]) -> Assessment:
    examples = collect_examples(recordings, bayesian.FEATURES)
    scores = examples.held_out_scores(fit_discriminant)
    auc = float((scores[examples.attended][:, None] > scores[~examples.attended]).mean())
    if auc < 0.65:
        return Assessment(Verdict.UNUSABLE, auc, None)
    return Assessment(Verdict.GOOD if auc > 0.85 else Verdict.FAIR, auc, 12 / (auc - 0.5) ** 2 * 0.55)
