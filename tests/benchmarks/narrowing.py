"""A simulation of copy-typing by narrowing: `python -m tests.benchmarks.narrowing [SEEDS]`.

The aid, its keyboard, the shipped language model and the methods are the real ones. The person is simulated: their
commands are drawn from subject P's published confusion matrix, they never overlook a suggestion, and they correct
every error. The sentences need the shared data.
"""

import sys
import tempfile
from pathlib import Path
from statistics import fmean

from app.learning.vocabulary import shipped_model
from app.narrowing.advice import recommend
from app.narrowing.settings import NarrowingSettings
from tests.support.narrowing import PHRASE, SUBJECT_P, Effort, effort_to_write
from tests.support.rig import Rig
from tests.support.shared_data import SHARED
from tests.support.typist import dev_sentences

# The time that a command took in the published study.
SECONDS = 9
SENTENCES = 30
PLANS = (*((tree, count) for tree in ("weighted", "fixed") for count in (4, 3, 2)), ("cursor", 4))


def main(seeds=50):
    sentences = dev_sentences(SENTENCES) if SHARED.is_dir() else []
    with tempfile.TemporaryDirectory() as folder:
        # In private nothing is learned, so no run helps the next.
        rig = Rig(Path(folder), saving=False, model=shipped_model, private=True)
        for tree, count in PLANS:
            settings = NarrowingSettings(tree=tree, commands=count)
            mean = fmean(effort_to_write(rig, settings, SUBJECT_P, PHRASE, seed).commands for seed in range(seeds))
            line = f"{tree}, {count} commands: {mean:.1f} for the phrase"
            if sentences:
                efforts = [effort_to_write(rig, settings, SUBJECT_P, text, seed) for seed, text in enumerate(sentences)]
                total = Effort(*map(sum, zip(*efforts, strict=True)))
                line += f"; aac_dev {total.commands / sum(map(len, sentences)):.2f} a character"
                line += f", {total.wrong / total.selections:.1%} of {total.selections} wrong, {total.alarms} alarms"
            print(line, flush=True)
    print(recommend(SUBJECT_P, SECONDS, "en").words())


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
