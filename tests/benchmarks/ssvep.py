"""The flickering patches. Run with `python -m tests.benchmarks.ssvep`, or add `window` to use them in the real one."""

import sys
import tempfile
import time
from collections import Counter
from dataclasses import replace
from pathlib import Path

import numpy as np

from bci.command_replay import replay_commands
from bci.erp.posterior import STANDBY_CAUTION
from bci.recordings import read_recording
from bci.ssvep.training import train
from bci.ssvep.validation import validate
from tests.support.desk import Desk
from tests.support.display import XServer
from tests.support.shared_data import SHARED
from tests.support.sound import SoundServer
from tests.support.steering import say_hi_and_turn_off_the_light

FOLDER = SHARED / "data/ssvep/kalunga-exoskeleton"
BETWEEN_TRIALS = 4.0


def subjects():
    for first in sorted(FOLDER.glob("*_calibration-1_eeg.edf")):
        name = first.name.partition("_")[0]
        yield name, [read_recording(path) for path in sorted(FOLDER.glob(f"{name}_*_eeg.edf"))]


def without_rests(recording):
    return replace(recording, events=tuple(event for event in recording.events if event.target != "idle"))


def only(recording, channels):
    rows = [recording.channels.index(name) for name in channels]
    return replace(recording, channels=channels, samples=recording.samples[rows])


VARIANTS = {
    "as recorded": lambda recordings: recordings,
    "calibration and run swapped": lambda recordings: [recordings[1], recordings[0], *recordings[2:]],
    "no rests in the calibration": lambda recordings: [without_rests(recordings[0]), *recordings[1:]],
    "O1, Oz and O2 only": lambda recordings: [only(recording, ("O1", "Oz", "O2")) for recording in recordings],
    "O1, POz and O2 only": lambda recordings: [only(recording, ("O1", "POz", "O2")) for recording in recordings],
}


def score(variant, everyone):
    total, rates = Counter(), []
    for recordings in everyone.values():
        calibration, *runs = variant(recordings)
        model, count = train([calibration]), Counter()
        for run in runs:
            for event, answer in zip(run.events, replay_commands(model, run), strict=True):
                taken, right = answer.selected is not None, answer.selected == event.target
                if event.target == "idle":
                    count.update(rests=1, false=taken)
                else:
                    count.update(looks=1, right=right, wrong=taken and not right, time=answer.seconds + BETWEEN_TRIALS)
        total.update(count)
        rates.append(60 * (count["right"] - count["wrong"]) / count["time"])
    return (
        f"{np.mean(rates):.2f} net/min ({min(rates):.1f} to {max(rates):.1f}), "
        f"{total['wrong'] / total['looks']:.1%} wrong, {total['false'] / total['rests']:.1%} of rests"
    )


def commands_in(model, recording, start, stop, caution):
    decoder, step, found = model.decoder(recording.channels, recording.rate), round(recording.rate / 4), []
    decoder.begin(caution)
    for at in range(round(start * recording.rate), round(stop * recording.rate) - step + 1, step):
        if decision := decoder.feed(recording.samples[:, at : at + step]):
            found.append(decision.selected)
            decoder.begin(caution)
    return found


def unbroken_rest(everyone, caution):
    """Each recording that begins with a block of rests, under a model of each of the subject's others."""
    false = seconds = 0
    for recordings in everyone.values():
        for recording in recordings:
            rests = [event for event in recording.events if event.target == "idle"]
            if rests == list(recording.events[: len(rests)]):
                model = train([other for other in recordings if other is not recording])
                start, stop = rests[0].onset, rests[-1].onset + rests[-1].duration
                false += len(commands_in(model, recording, start, stop, caution))
                seconds += stop - start
    return f"{false} false in {seconds / 60:.1f} min"


def taken_in_standby(recordings):
    model = train(recordings[:1])
    looks = [(run, event) for run in recordings[1:] for event in run.events if event.target != "idle"]
    found = (commands_in(model, run, look.onset, look.onset + look.duration, STANDBY_CAUTION) for run, look in looks)
    return np.mean([commands[:1] == [look.target] for commands, (_, look) in zip(found, looks, strict=True)])


def on_real_eeg():
    everyone = dict(subjects())
    for name, variant in VARIANTS.items():
        print(f"{name}: {score(variant, everyone)}")
    print(f"unbroken rest: {unbroken_rest(everyone, 1.0)}; in standby, {unbroken_rest(everyone, STANDBY_CAUTION)}")
    for name, recordings in everyone.items():
        validation = validate(recordings[:1])
        verdict = f"{len(validation.commands)} patches" if validation.skill.above_chance else "not above chance"
        print(f"{name}: {verdict}, {validation.right} right; in standby {taken_in_standby(recordings):.0%} of looks")


def in_the_real_window():
    with (
        tempfile.TemporaryDirectory() as folder,
        XServer(1024, 600) as display,
        SoundServer() as sound,
        Desk(display, sound, Path(folder), "--input", "simulated-ssvep") as desk,
    ):
        desk.click("Flicker is safe for me")
        time.sleep(1)  # or the two clicks would be a double click
        desk.click("Start")
        started = time.monotonic()
        print(desk.wait_for(lambda shown: "letters a minute" in shown["text"], 400)["text"])
        print(f"calibrated after {time.monotonic() - started:.0f} s")
        say_hi_and_turn_off_the_light(desk)
        print(f"said a word and turned the light off after {time.monotonic() - started:.0f} s")


if __name__ == "__main__":
    in_the_real_window() if sys.argv[1:] == ["window"] else on_real_eeg()
