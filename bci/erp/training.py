"""From calibration recordings to a model, and to a verdict on how well it will work."""

from collections.abc import Sequence

from bci.erp import bayesian, discriminant, thesis
from bci.erp.assessment import Assessment, Verdict, assess
from bci.erp.decoder import Model
from bci.erp.examples import collect_examples
from bci.errors import EegError
from bci.recordings import Recording
from bci.signals import Floats

__all__ = ["METHODS", "Assessment", "Model", "Verdict", "assess", "held_out_log_ratios", "train"]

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


def held_out_log_ratios(recordings: Sequence[Recording], runs: Sequence[Recording]) -> tuple[Floats, Floats]:
    """The default method's evidence for the target flashes of the runs, and for the others, in order of time."""
    examples = collect_examples(recordings, discriminant.FEATURES)
    unseen = collect_examples(runs, discriminant.FEATURES, examples.montage)
    evidence = bayesian.log_ratios(examples, unseen)
    return evidence[unseen.attended], evidence[~unseen.attended]
