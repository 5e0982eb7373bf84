"""From calibration recordings to a model, and to a verdict on how well it will work."""

from collections.abc import Sequence

from bci.erp import bayesian, discriminant, thesis
from bci.erp.assessment import Assessment, Verdict, judge
from bci.erp.decoder import Model
from bci.erp.examples import collect_examples
from bci.errors import EegError
from bci.recordings import Recording

__all__ = ["METHODS", "Assessment", "Model", "Verdict", "assess", "train"]

METHODS = {"default": (discriminant.FEATURES, bayesian.fit), "thesis": (thesis.FEATURES, thesis.fit)}


def train(recordings: Sequence[Recording], method: str = "default") -> Model:
    """The first recording sets the channels and the rate; the others must have them too."""
    if method not in METHODS:
        raise EegError(
            "There is no method named {method}; choose from {known}", method=method, known=", ".join(METHODS)
        )
    features, fit = METHODS[method]
    examples = collect_examples(recordings, features)
    return Model(examples.paradigm, examples.montage, features, fit(examples))


def assess(recordings: Sequence[Recording]) -> Assessment:
    """How well the default method will work after training on these recordings."""
    return judge(collect_examples(recordings, discriminant.FEATURES))
