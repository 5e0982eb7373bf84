"""RSVP in the real window, in real time: `python -m tests.benchmarks.rsvp_window`. Takes about five minutes.

It calibrates on the simulated headset, speaks a word, and turns off a light.
"""

import tempfile
import time
from functools import partial
from pathlib import Path

from tests.end_to_end.test_real_window import has_changed, speak_then_go_to_bed
from tests.support.desk import Desk
from tests.support.display import XServer
from tests.support.sound import SoundServer


def look_at(aid, label):
    """Until it is selected: the reading of a page can take longer than the desk would wait."""
    before = aid.shown
    aid.point_at(label)
    aid.wait_for(partial(has_changed, before), 180)


if __name__ == "__main__":
    with (
        tempfile.TemporaryDirectory() as folder,
        XServer(1024, 600) as x_server,
        SoundServer() as sound_server,
        Desk(x_server, sound_server, Path(folder), "--input", "simulated-rsvp", flashing_allowed=True) as aid,
    ):
        aid.click("Start")
        print(aid.wait_for(lambda shown: "AUC" in shown["text"], 300)["text"].splitlines()[0], flush=True)
        began = time.monotonic()
        look_at(aid, "Continue")
        speak_then_go_to_bed(aid, sound_server.listen(), partial(look_at, aid))
        print(f"Spoke, raised the bed and turned off the light in {time.monotonic() - began:.0f} s")
