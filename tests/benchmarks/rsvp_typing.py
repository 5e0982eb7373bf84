"""A simulation of RSVP copy-typing: `python -m tests.benchmarks.rsvp_typing [SENTENCES [AUC...]]`.

Needs the shared data. The whole aid runs, with its default settings, pauses, reading and standby. The person is
simulated, as in `copy_typing`, and so is each symbol's evidence.
"""

import sys
import tempfile
from pathlib import Path

from app.aid.observers import Selection
from app.learning.vocabulary import shipped_model
from tests.benchmarks.copy_typing import gaussian
from tests.support.rig import Rig
from tests.support.rsvp import start_on_scores
from tests.support.typist import Typist, dev_sentences

AUCS = (0.7, 0.75, 0.8, 0.85, 0.9, 0.95)
# A hair over a quarter of the interval, so that rounding never puts a symbol off by a tick.
TICK = 0.050001
IDLE_HOURS = 2


def new_rig(**settings):
    with tempfile.TemporaryDirectory() as folder:
        return Rig(Path(folder), saving=False, model=shipped_model, private=True, flashing_allowed=True, **settings)


def copy_typing(sentences, draw, **settings):
    rig = new_rig(**settings)
    typist, wanted, right = Typist(rig), [None, None], []
    rig.click("Keyboard")
    start_on_scores(rig, draw, lambda: wanted[0])
    rig.aid.observers.append(lambda event: isinstance(event, Selection) and right.append(event.action == wanted[1]))
    began = rig.clock.now
    for sentence in sentences:
        typist.begin(sentence)
        screen = None
        while rig.aid.screen is screen or not typist.finished:
            if rig.aid.screen is not screen:
                screen, cell = rig.aid.screen, typist.wanted_cell()
                wanted[:] = cell, screen.cells[cell].cell.action
            rig.skip(TICK)
    characters, seconds = sum(len(sentence) + 1 for sentence in sentences), rig.clock.now - began
    return (
        f"{60 * characters / seconds:.1f} a minute, {characters / len(right):.2f} a selection, "
        f"{seconds / len(right):.1f} s each, {100 * right.count(False) / len(right):.1f}% wrong"
    )


def nobody_attending(draw):
    """Kept awake on the keyboard, where it would otherwise go to standby in two minutes."""
    rig, selections = new_rig(), []
    start_on_scores(rig, draw, lambda: None)
    rig.aid.observers.append(lambda event: isinstance(event, Selection) and selections.append(event))
    for _ in range(IDLE_HOURS * 36):
        rig.aid._book.open("keyboard")
        rig.aid.brain._running._active_at = rig.clock.now
        for _ in range(round(100 / TICK)):
            rig.skip(TICK)
    return f"{len(selections)} selections in {IDLE_HOURS} hours"


if __name__ == "__main__":
    goals = dev_sentences(int(sys.argv[1]) if sys.argv[1:] else 30)
    for auc in map(float, sys.argv[2:] or AUCS):
        print(f"AUC {auc}: {copy_typing(goals, gaussian(auc))}", flush=True)
    if not sys.argv[2:]:
        print(f"AUC 0.85, no suggestions: {copy_typing(goals, gaussian(0.85), suggestions='off')}", flush=True)
        print(f"AUC 0.85, nobody attending: {nobody_attending(gaussian(0.85))}")
