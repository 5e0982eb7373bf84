from types import SimpleNamespace

import pytest

from app.brain_switch.probe import Probe
from bci.acquisition.simulated import LARGE_CAP
from bci.switches.kinds import GESTURES
from input_devices.sources.headset import Headset
from input_devices.sources.simulated_eeg import SimulatedEeg
from tests.support.people import by_pointing, press
from tests.support.rig import Inline, Rig
from tests.support.switches import teach


@pytest.mark.parametrize("gesture", GESTURES)
def test_each_calibrates_speaks_a_word_and_turns_off_a_light(tmp_path, gesture):
    rig = Rig(tmp_path)
    stored = rig.aid.settings
    teach(rig, gesture)
    assert rig.aid.pretending
    rig.click("Yes / no")
    by_pointing(rig, rig.index("Yes"))
    assert rig.speaker.said[-1] == "Yes"
    rig.click("Back", "My rooms", "Bedroom")
    assert rig.cells[rig.index("Light")].detail == "On"
    by_pointing(rig, rig.index("Light"))
    rig.wait_until(lambda: rig.cells[rig.index("Light")].detail == "Off")
    assert rig.aid.settings == stored
    assert not rig.profile.calibrations(False, f"switch-{gesture}").exists()


ENDINGS = {
    "own switch": lambda rig: press(rig, 1),
    "escape": lambda rig: rig.aid.stop_flashing(),
    "another input": lambda rig: rig.aid.change_settings(input="clocks"),
    "forgotten": lambda rig: rig.skip(200),
}


@pytest.mark.parametrize("ending", ENDINGS)
def test_a_simulation_gives_way_and_selects_nothing_as_it_does(tmp_path, ending):
    rig = Rig(tmp_path, input="one-switch", scan_pattern="linear")
    teach(rig, "jaw")
    assert rig.aid.pretending
    ENDINGS[ending](rig)
    rig.wait(0.1)
    assert not rig.aid.pretending and not rig.aid.inputs.headsets.in_use
    assert [switch.name for switch in rig.aid.inputs.switches.in_use] == ["space"] and rig.title == "Home"


@pytest.mark.parametrize("able", [True, False])
def test_the_screening_names_the_quickest_switch_or_none(tmp_path, able):
    said = []
    probe = Probe(SimpleNamespace(worker=Inline(), speaking=SimpleNamespace(announce=said.append)))
    bodies = probe.activities(LARGE_CAP, 1)
    source = SimulatedEeg(lambda: None, 0, 1, LARGE_CAP, bodies if able else ())
    run, now = probe.start(Headset(source, 50, None), tmp_path / "try_eeg.edf"), 0.0
    while not run.finished:
        run.tick(now := now + 0.25)
        probe.pretend()
    finding = probe.judge(run.finish())
    assert (finding.detail, 5 < finding.letters_per_minute < 21) == (("Jaw clench", True) if able else ("", False))
    assert said.count("Close your eyes") == said.count("Open your eyes") == 4 and probe.page().watched
