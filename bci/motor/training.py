"""From calibration recordings to a model."""

from collections.abc import Sequence

import numpy as np

from bci.motor.classifier import Classifier
from bci.motor.decoder import Model
from bci.motor.evidence import OVER_REST, peak_over_rest
from bci.motor.examples import REST, Examples, collect_examples
from bci.recordings import Recording
from bci.signals import Floats

FOLDS = 5
STRANGE = 1.6  # times a window's usual distance from rest
# Someone whose evidence is strong must show this share of it, which costs a second and makes a long rest safe.
OWN_EVIDENCE = 1 / 3
# A command must also stand out from nine in ten of the person's own rests, each at its worst moment.
REST_DEVIATIONS = 1.3


def train(recordings: Sequence[Recording]) -> Model:
    examples = collect_examples(recordings)
    return fit(examples, held_out_scores(examples))


def fit(examples: Examples, held_out: Sequence[Floats]) -> Model:
    classifier = Classifier(examples.trials, examples.labels, examples.cap.electrodes)
    over_rest = np.full(len(examples.labels), OVER_REST)
    kinds, means = np.array([trial.kind for trial in examples.trials]), np.array([s.mean(axis=0) for s in held_out])
    resting = np.array([peak_over_rest(scores) for kind, scores in zip(kinds, held_out, strict=True) if kind == REST])
    for kind in examples.taught:
        usual = np.median(means[kinds == kind, kind] - means[kinds == kind, REST])
        unusual = resting[:, kind].mean() + REST_DEVIATIONS * resting[:, kind].std() if len(resting) else 0.0
        over_rest[kind] = max(OVER_REST, OWN_EVIDENCE * usual, unusual)
    distances = [np.linalg.norm(trial.vectors - classifier.means[REST], axis=1) for trial in examples.trials]
    strangest = STRANGE * float(np.quantile(np.concatenate(distances), 0.9))
    cap, space = examples.cap, examples.space
    return Model(examples.labels, examples.taught, cap, space, examples.usual_fast, classifier, over_rest, strangest)


def held_out_scores(examples: Examples) -> list[Floats]:
    """For each trial, its windows' scores from a classifier that did not see it. Each fold is a stretch of time."""
    trials = examples.trials
    kinds, folds = np.array([trial.kind for trial in trials]), np.zeros(len(trials), dtype=int)
    for kind in set(kinds):
        count = np.sum(kinds == kind)
        folds[kinds == kind] = np.arange(count) * FOLDS // count
    scores: dict[int, Floats] = {}
    for fold in set(folds):
        others = [trials[index] for index in np.flatnonzero(folds != fold)]
        classifier = Classifier(others, examples.labels, examples.cap.electrodes)
        scores |= {index: classifier.scores(trials[index].vectors) for index in np.flatnonzero(folds == fold).tolist()}
    return [scores[index] for index in range(len(trials))]
