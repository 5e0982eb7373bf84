"""Which movements a person can tell apart, and how well, judged on trials that the classifier had not seen."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from bci.commands import Skill
from bci.motor.decoder import Model
from bci.motor.evidence import REACTION_SECONDS, Evidence, span_seconds
from bci.motor.examples import REST, collect_examples
from bci.motor.training import fit, held_out_scores
from bci.motor.windows import STEP_SECONDS
from bci.recordings import Recording
from bci.signals import Floats

MOST_COMMANDS = 4
SIGNIFICANCE = 0.01
# To be of use, a set is told apart this well in all, and so is its worst movement. So many trials end in a command.
LEAST_ACCURACY, LEAST_RECALL, LEAST_TAKEN = 0.7, 0.6, 0.25
# Added to each row of the confusion: a few trials without an error do not show that there will be none.
DOUBT = 0.5

_Scored = Sequence[tuple[int, Floats]]


@dataclass(frozen=True, eq=False)
class Assessment:
    """Of the model's `commands`: the most movements that are usable, or else the best pair.

    `counts` has a row for each one meant and a column for each one read, when a choice is forced at the end of every
    trial. `by_chance` is the probability of doing so well by guessing, allowing for the number of sets tried.
    """

    model: Model
    skill: Skill
    counts: Floats
    by_chance: float
    tense: float

    @property
    def accuracy(self) -> float:
        return float(self.counts.trace() / self.counts.sum())

    @property
    def significant(self) -> bool:
        return self.by_chance < SIGNIFICANCE

    @property
    def kappa(self) -> float:
        chance = 1 / len(self.counts)
        return (self.accuracy - chance) / (1 - chance)

    @property
    def bits(self) -> float:
        """A trial, by Wolpaw's formula."""
        count, right = len(self.counts), max(self.accuracy, 1 / len(self.counts))
        wrong = (1 - right) * math.log2((1 - right) / (count - 1)) if right < 1 else 0.0
        return max(0.0, math.log2(count) + right * math.log2(right) + wrong)


def assess(recordings: Sequence[Recording], rest: Recording | None = None) -> Assessment:
    """`rest` is a quiet recording to count false commands on, since pauses between trials are no long rest."""
    examples = collect_examples(recordings)
    held_out = held_out_scores(examples)
    model = fit(examples, held_out)
    scored = [(trial.kind, scores) for trial, scores in zip(examples.trials, held_out, strict=True)]
    for size in range(min(len(model.commands), MOST_COMMANDS), 1, -1):
        sets = list(combinations(model.commands, size))
        tried = [_assess_set(replace(model, commands=one), scored, len(sets), examples.tense) for one in sets]
        best = max(tried, key=lambda one: (one.skill.above_chance, one.accuracy, -one.skill.seconds))
        if best.skill.above_chance:
            break
    if rest is None or not rest.samples.size:
        return best
    false_per_minute = max(best.skill.false_per_minute, 60 * commands_in(best.model, rest) / rest.seconds)
    return replace(best, skill=replace(best.skill, false_per_minute=false_per_minute))


def commands_in(model: Model, recording: Recording, caution: float = 1.0) -> int:
    """How many commands live use would take from it, listening again after each."""
    decoder, count = model.decoder(recording.channels, recording.rate, recording.name), 0
    decoder.begin(caution)
    step = round(STEP_SECONDS * recording.rate)
    for start in range(0, recording.samples.shape[1], step):
        if decoder.feed(recording.samples[:, start : start + step]):
            count += 1
            decoder.begin(caution)
    return count


def _assess_set(model: Model, scored: _Scored, sets: int, tense: float) -> Assessment:
    commands = list(model.commands)
    forced, taken = np.zeros((2, len(commands), len(commands)))
    effort_seconds = rest_seconds = false = 0.0
    for kind, scores in scored:
        selected, seconds = _rehearse(model, scores)
        if kind == REST:
            false, rest_seconds = false + (selected is not None), rest_seconds + seconds
        elif kind in commands:
            effort_seconds += seconds
            forced[commands.index(kind), scores.mean(axis=0)[commands].argmax()] += 1
            if selected is not None:
                taken[commands.index(kind), commands.index(selected)] += 1
    trials = forced.sum(axis=1)
    # Always naming the commonest movement is the best guess.
    by_chance = min(1.0, sets * _tail(int(forced.trace()), int(trials.sum()), trials.max() / trials.sum()))
    usable = (
        by_chance < SIGNIFICANCE
        and forced.trace() >= LEAST_ACCURACY * trials.sum()
        and (forced.diagonal() >= LEAST_RECALL * trials).all()
        and (taken.diagonal() >= LEAST_TAKEN * trials).all()
    )
    shares = (taken + DOUBT / len(commands)) / (taken.sum(axis=1, keepdims=True) + DOUBT)
    skill = Skill(
        above_chance=bool(usable),
        confusion=tuple(map(tuple, shares.tolist())),
        seconds=effort_seconds / max(1, int(taken.sum())),
        false_per_minute=60 * false / rest_seconds if rest_seconds else 0.0,
    )
    return Assessment(model, skill, forced, by_chance, tense)


def _rehearse(model: Model, scores: Floats) -> tuple[int | None, float]:
    evidence = Evidence(model.commands, model.over_rest)
    for count, window in enumerate(scores, 1):
        if (selected := evidence.add(window)) is not None:
            return selected, REACTION_SECONDS + span_seconds(count)
    return None, REACTION_SECONDS + span_seconds(len(scores))


def _tail(right: int, trials: int, chance: float) -> float:
    """The binomial probability of at least so many right, in logarithms so that many trials cannot overflow."""
    return sum(
        math.exp(math.log(math.comb(trials, hits)) + hits * math.log(chance) + (trials - hits) * math.log1p(-chance))
        for hits in range(right, trials + 1)
    )
