"""A long random walk over all pages and inputs: `python -m tests.benchmarks.walk [selections] [seed]`."""

import argparse
import tempfile
from contextlib import closing
from functools import cache
from itertools import count
from pathlib import Path

from app.p300.session import Session
from tests.support.random_walk import SPELLS, RandomWalk
from tests.support.worn_headset import calibrate_headset


def walk_in(folder, selections, seed):
    calibrate_headset(folder)
    # Each start of a headset would train the same model again.
    Session.prepare = cache(Session.prepare)
    walk, rounds = RandomWalk(folder, seed), count()
    with closing(walk.house):
        while walk.inputs.total() < selections:
            # A selection by EEG costs as much as a hundred clicks, so the headsets join every third round.
            with_headsets = next(rounds) % 3 == 0
            for way, length in SPELLS.items():
                if with_headsets or way not in ("simulated", "p300"):
                    walk.run(way, length)
            print(f"{walk.inputs.total()} selections", flush=True)
        for way in ("click", "dwell", "one-switch"):
            walk.visit_rare_pages(way)
    print(f"selections by input: {dict(walk.inputs.most_common())}")
    print(f"pages reached: {len(walk.pages)}; not reached: {sorted(walk.aid._book._pages.keys() - walk.pages.keys())}")
    print(f"PASSED: {walk.inputs.total()} selections, {walk.house.dropouts} drop-outs, {dict(walk.checks)}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("selections", type=int, nargs="?", default=100_000)
    parser.add_argument("seed", type=int, nargs="?", default=1)
    wanted = parser.parse_args()
    with tempfile.TemporaryDirectory() as profile:
        walk_in(Path(profile), wanted.selections, wanted.seed)
