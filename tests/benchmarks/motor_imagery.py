"""The decoder of imagined movements on real EEG. Run with `python -m tests.benchmarks.motor_imagery`."""

import random
from collections import defaultdict
from dataclasses import replace

import numpy as np

from bci.command_replay import replay_commands
from bci.motor.assessment import assess, commands_in
from bci.motor.decoder import Model
from bci.motor.muscle import MuscleWatch
from bci.motor.training import train
from bci.motor.windows import Cap, WindowStream
from bci.recordings import Recording, read_recording
from tests.support.motor import Person, cued_run, model
from tests.support.shared_data import SHARED

PAUSE = 4.0
SHUFFLES, DRAWS = 8, 4000


def subjects(name: str) -> dict[str, list[Recording]]:
    """The calibrations, then the run."""
    found = defaultdict(list)
    for path in sorted((SHARED / "data" / "motor_imagery" / f"eegmmidb-{name}").glob("*_eeg.edf")):
        found[path.name[:4]].append(read_recording(path))
    return found


def score(
    runs: list[Recording], held_out: int, learn: bool = False, order: random.Random | None = None
) -> tuple[float, float, float]:
    run = reordered(runs[held_out], order) if order else runs[held_out]
    answers = replay_commands(train(runs[:held_out] + runs[held_out + 1 :]), run, learn)
    pairs = list(zip(answers, run.events, strict=True))
    efforts = [(answer, event.target) for answer, event in pairs if event.target != "idle"]
    right = sum(answer.selected == target for answer, target in efforts)
    wrong = sum(answer.selected not in (None, target) for answer, target in efforts)
    false = np.mean([answer.selected is not None for answer, event in pairs if event.target == "idle"])
    net = 60 * (right - wrong) / sum(answer.seconds + PAUSE for answer, _ in efforts)
    return net, 100 * wrong / len(efforts), 100 * float(false)


def report(name: str, scores: list[tuple[float, float, float]]) -> None:
    net, wrong, false = np.mean(scores, axis=0)
    print(f"{name}: {net:.2f} net/min, {wrong:.1f}% wrong, {false:.1f}% of rests")


def shuffled(run: Recording, chance: random.Random) -> Recording:
    targets = [event.target for event in run.events if event.target != "idle"]
    chance.shuffle(targets)
    return replace(run, events=tuple(e if e.target == "idle" else replace(e, target=targets.pop()) for e in run.events))


def reordered(run: Recording, chance: random.Random) -> Recording:
    """Its trials cut apart and joined at random, so that rest and imagery no longer take turns."""
    events = chance.sample(run.events, len(run.events))
    parts = [run.samples[:, round(e.onset * run.rate) : round((e.onset + e.duration) * run.rate)] for e in events]
    onsets = np.cumsum([0, *(part.shape[1] for part in parts[:-1])]) / run.rate
    moved = tuple(replace(event, onset=float(onset)) for event, onset in zip(events, onsets, strict=True))
    return replace(run, samples=np.hstack(parts), events=moved)


def report_spread(scores: list[list[tuple[float, float, float]]]) -> None:
    """Over groups drawn from these people with replacement, each with one of the three recordings held out."""
    draw = np.random.default_rng(0)
    people, held_out = draw.integers(len(scores), size=(DRAWS, len(scores))), draw.integers(3, size=(DRAWS, 1))
    net, wrong, false = np.quantile(np.array(scores)[people, held_out].mean(axis=1), [0.1, 0.9], axis=0).T
    print(f"Eight in ten groups: {net.round(2)} net/min, {wrong.round(1)}% wrong, {false.round(1)}% of rests")


def at_rest(name: str, trained: Model, rest: Recording) -> None:
    usual, wary = (60 * commands_in(trained.with_caution(setting), rest) / rest.seconds for setting in (1, 10))
    print(f"{name}: {usual:.1f} false a minute, {wary:.1f} at the highest caution")


def clenches_noticed(run: Recording) -> list[bool]:
    windows = list(WindowStream(Cap.fit([run], run.channels, []), run.channels, run.rate, run.name).feed(run.samples))
    rests = [event for event in run.events if event.target == "idle"]
    calm = [one.fast for one in windows if any(e.onset < one.start < e.onset + e.duration - 1 for e in rests)]
    watch, working = MuscleWatch(np.median(calm, axis=0)), np.ones(len(run.channels), dtype=bool)
    tense = [window.end for window in windows if watch.tense(window, working)]
    jaw = run.labels.index("jaw")
    return [any(e.onset < at < e.onset + e.duration for at in tense) for e in run.events if e.target == jaw]


def main() -> None:
    people, feet, chance = subjects("left-right"), subjects("fists-feet")["S001"], random.Random(0)
    scores = {name: [score(runs, held_out) for held_out in range(3)] for name, runs in people.items()}
    for held_out in range(3):
        report(f"Recording {held_out + 1} held out", [own[held_out] for own in scores.values()])
    report_spread(list(scores.values()))
    mixed = [score(runs, held_out, order=random.Random(held_out)) for runs in people.values() for held_out in range(3)]
    report("All three, with the trials in random order", mixed)
    report("The run, learning", [score(runs, 2, learn=True) for runs in people.values()])
    scores["S001 fists, feet"] = [score(feet, held_out) for held_out in range(3)]
    for name, runs in (people | {"S001 fists, feet": feet}).items():
        found = assess(runs[:2])
        verdict = "usable" if found.skill.above_chance else "too weak" if found.significant else "at chance"
        report(f"{name}, {verdict} ({found.accuracy:.0%}, p = {found.by_chance:.2g})", scores[name])
    passed = [
        assess([shuffled(run, chance) for run in runs[:2]]).skill.above_chance
        for runs in list(people.values()) * SHUFFLES
    ]
    print(f"With shuffled cues, {sum(passed)} of {len(passed)} calibrations pass")
    for name, runs in (("left, right", people["S001"]), ("fists, feet", feet)):
        for eyes, rest in zip(("open", "closed"), subjects("rest")["S001"], strict=True):
            at_rest(f"S001 {name}, eyes {eyes}", train(runs[:2]), rest)
    quiet = replace(cued_run(), samples=Person(9).eeg(None, 1800))
    print(f"Simulated person: {commands_in(model(), quiet)} false in 30 minutes")
    paths = sorted((SHARED / "data" / "artefacts").glob("mcgill-cued*/*_eeg.edf"))
    noticed = [one for path in paths for one in clenches_noticed(read_recording(path))]
    print(f"The muscle warning shows in {sum(noticed)} of {len(noticed)} cued jaw clenches")


if __name__ == "__main__":
    main()
