"""How well a person gives each command, judged on trials that the model has not seen."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bci.commands import Skill
from bci.recordings import Recording
from bci.signals import Floats
from bci.ssvep.evidence import Evidence
from bci.ssvep.model import SsvepModel
from bci.ssvep.responses import Responses, Trial, learn
from bci.ssvep.tones import BLOCK_SECONDS, SETTLING_SECONDS, Tones
from bci.ssvep.training import Examples, collect

_FOLDS = 8
_SIGNIFICANCE = 0.01
# A patch is kept if at least this share of the looks at it were taken, and few of them for another.
_LEAST_TAKEN, _RIGHT_FOR_EACH_WRONG = 1 / 3, 3
# Decisions spread over each row of the confusion: a few trials without an error do not prove that there are none.
_DOUBT = 0.5


@dataclass(frozen=True)
class Validation:
    """`commands` are the patches that work, and the rows of the skill's confusion. The counts cover every patch."""

    model: SsvepModel
    commands: tuple[int, ...]
    skill: Skill
    right: tuple[int, ...]
    trials: tuple[int, ...]


@dataclass(frozen=True, eq=False)
class _Outcome:
    target: int | None
    decided: int | None
    seconds: float
    # At the end of the trial, whenever it was decided.
    log_ratios: Floats


def validate(recordings: Sequence[Recording]) -> Validation:
    examples = collect(recordings, least=2)
    outcomes, patches = _held_out(examples), range(len(examples.labels))
    counts = np.array([[sum((o.target, o.decided) == (a, b) for o in outcomes) for b in patches] for a in patches])
    right, trials = counts.diagonal(), np.array([sum(o.target == patch for o in outcomes) for patch in patches])
    works = (right >= _LEAST_TAKEN * trials) & (right >= _RIGHT_FOR_EACH_WRONG * (counts.sum(axis=1) - right))
    above_chance = works.sum() >= 2 and _luck(outcomes, len(patches)) < _SIGNIFICANCE
    commands = tuple(patch for patch in patches if works[patch] or not above_chance)
    shares = counts[np.ix_(commands, commands)] + _DOUBT / len(commands)
    looks = [outcome for outcome in outcomes if outcome.target in commands]
    skill = Skill(
        above_chance=bool(above_chance),
        confusion=tuple(tuple((row / row.sum()).tolist()) for row in shares),
        seconds=sum(look.seconds for look in looks) / max(1, sum(look.decided in commands for look in looks)),
        false_per_minute=_false_per_minute(outcomes, commands),
    )
    return Validation(examples.fit(), commands, skill, tuple(right.tolist()), tuple(trials.tolist()))


def strengths(sweep: Recording) -> dict[float, float]:
    """For each frequency, the evidence that a look at it usually gives."""
    outcomes = _held_out(collect([sweep], least=2))
    return {
        hertz: float(np.median([outcome.log_ratios[patch] for outcome in outcomes if outcome.target == patch]))
        for patch, hertz in enumerate(sweep.frequencies)
    }


def _held_out(examples: Examples) -> list[_Outcome]:
    seen: Counter[int | None] = Counter()
    folds = []
    for trial in examples.trials:
        folds.append((seen[trial.target] % _FOLDS, trial))
        seen[trial.target] += 1
    outcomes = []
    for held in {fold for fold, _ in folds}:
        responses = learn(examples.tones, [trial for fold, trial in folds if fold != held])
        outcomes += [_decode(examples.tones, responses, trial) for fold, trial in folds if fold == held]
    return outcomes


def _decode(tones: Tones, responses: Responses, trial: Trial) -> _Outcome:
    evidence = Evidence(tones, responses)
    answers = [evidence.add(block) for block in trial.blocks]
    first = next((number for number, answer in enumerate(answers) if answer is not None), len(answers) - 1)
    return _Outcome(trial.target, answers[first], SETTLING_SECONDS + (first + 1) * BLOCK_SECONDS, evidence.log_ratios)


def _luck(outcomes: list[_Outcome], patches: int) -> float:
    """The chance that guessing would put the right patch in the lead as often."""
    leads = [int(o.log_ratios.argmax()) == o.target for o in outcomes if o.target is not None]
    count = len(leads)
    ways = sum(math.comb(count, hits) * (patches - 1) ** (count - hits) for hits in range(sum(leads), count + 1))
    return float(ways / patches**count)


def _false_per_minute(outcomes: list[_Outcome], commands: tuple[int, ...]) -> float:
    """With no trials of rest, the commands that nobody meant in the others."""
    trials = [outcome for outcome in outcomes if outcome.target is None] or outcomes
    false = sum(trial.decided in commands and trial.decided != trial.target for trial in trials)
    return 60 * false / sum(trial.seconds for trial in trials)
