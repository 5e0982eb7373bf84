"""RSVP in a rig: on the simulated headset, or far more cheaply on drawn evidence."""

import random
from types import SimpleNamespace

from app.brain.stage import Opening
from app.rsvp.session import Session
from input_devices.methods.flasher import FlashStyle
from input_devices.methods.serial import SerialFlashing
from tests.support.rig import STEP, Inline
from tests.support.scores import DrawnEvidence

STYLE = FlashStyle(0.2, 1.0, serial=True)


def clear_evidence(attended):
    return 3.0 if attended else -3.0


def serial_on_scores(draw, attended, style=STYLE, seed=1, confirming=False):
    """As `flashing_on_scores`, one cell at a time."""
    drawn = DrawnEvidence(draw, attended, latency=0.7)
    model = SimpleNamespace(decoder=lambda channels, rate: drawn)
    return SerialFlashing(drawn, model, style, Inline(), random.Random(seed), confirming)


def calibrate(rig):
    """The quick calibration on the simulated headset, as far as its result page. Needs `flashing_allowed`."""
    rig.aid.use_headset("simulated-rsvp", Opening.QUICK_CALIBRATION)
    rig.wait(2 * STEP)
    rig.click("Start")
    rig.wait_until(lambda: "AUC" in rig.aid.screen.page.text, seconds=150)
    rig.wait(2 * STEP)


class _DrawnHeadset(DrawnEvidence):
    streaming, problem = True, None

    def close(self):
        self.streaming = False


def start_on_scores(rig, draw=clear_evidence, attended=None, simulated=True):
    """The real session, with no EEG and no calibration. Unless told, the person attends the cell under the pointer.

    Needs `flashing_allowed`, and `self_calibration` off.
    """
    drawn = _DrawnHeadset(draw, attended or rig.aid.switchboard.cell_under_pointer, latency=0.7)
    drawn.simulated = simulated
    learner = SimpleNamespace(model=SimpleNamespace(decoder=lambda channels, rate: drawn))

    def start(stage):
        session = Session(stage, None, True, Opening.USE, SimpleNamespace(learner=learner, baseline=None))
        session.headset, session._simulated = drawn, simulated
        return session

    rig.aid.brain._start("simulated-rsvp" if simulated else "rsvp", lambda: start)
    rig.wait_until(lambda: rig.aid.switchboard.lent, seconds=1)
