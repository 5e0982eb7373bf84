import shutil
import subprocess
import sys

import numpy as np
import pytest
from pydantic import ValidationError

from app.brain.stage import Opening
from app.inputs.handover import Fault
from app.profile.input_settings import SwitchSettings
from input_devices.contract import Method, Pointed
from input_devices.sources.presses import Happening
from tests.support.people import press
from tests.support.switches import Cap, Wearer, stored_switch, teach

SCANNING = {"input": "one-switch", "scan_pattern": "linear", "scan_order": "fixed", "scan_seconds": 6}


def wearing(folder, **settings):
    wearer = Wearer(folder, first_switch=stored_switch(folder, "jaw"), **SCANNING | settings)
    wearer.rig.wait(1.5)
    return wearer, wearer.rig


def obeying(wearer):
    def follow_the_voice():
        wearer.bodies["jaw"].making = wearer.rig.speaker.said[-1] == "Clench"

    return follow_the_voice


def test_the_wizard_is_followed_by_ear_and_its_switch_is_kept_and_comes_back_at_the_next_start(tmp_path):
    wearer = Wearer(tmp_path, scan_pattern="linear", scan_order="fixed")
    teach(rig := wearer.rig, "jaw", simulated=False, each_step=obeying(wearer))
    assert rig.title == "On trial" and "Seen: 8 of 8" in rig.aid.screen.page.text and not rig.aid.pretending
    rig.wait_until(lambda: any(light.cells == {rig.index("Keep it")} for light in rig.aid.highlights))
    wearer.make("jaw")
    assert rig.notice == "The change is kept."
    again = Wearer(tmp_path)
    again.rig.wait(1)
    again.make("jaw")
    assert again.rig.title == "Keyboard"


def test_a_new_calibration_that_is_not_confirmed_gives_the_old_one_back(tmp_path):
    wearer, rig = wearing(tmp_path)
    old = rig.aid.settings.first_switch
    teach(rig, "jaw", simulated=False, each_step=obeying(wearer))
    assert rig.aid.settings.first_switch.device != old.device
    rig.aid.trial.revert()
    rig.wait(1.5)
    wearer.make("jaw")
    assert (rig.aid.settings.first_switch, rig.title, wearer.open_caps) == (old, "Keyboard", 1)


@pytest.mark.parametrize("trouble", ["cannot tell this from rest", "not connected", "needs an electrode at Cz"])
def test_a_wizard_that_fails_says_why_changes_nothing_and_lets_go_of_the_headset(tmp_path, trouble):
    wearer = Wearer(tmp_path, channels=("Fz", "P3", "P4", "Oz"))
    rig, before = wearer.rig, wearer.rig.aid.settings

    def drop_out():
        wearer.plugged = trouble != "not connected" or rig.clock.now < 1010

    teach(rig, "foot" if "Cz" in trouble else "jaw", simulated=False, each_step=drop_out)
    assert trouble in rig.notice and trouble in rig.speaker.said[-1]
    assert (rig.aid.settings, rig.title, wearer.open_caps) == (before, "Home", 0)
    assert not list(tmp_path.rglob("*.journal"))


def test_the_alarm_ends_the_wizard(tmp_path):
    wearer = Wearer(tmp_path)
    rig = wearer.rig
    teach(rig, "jaw", simulated=False, each_step=lambda: rig.clock.now > 1010 and rig.click("Alarm"))
    assert rig.aid.alarm.ringing and wearer.open_caps == 0


@pytest.mark.parametrize("fault", [Fault.NO_HEADSET, Fault.BAD_ELECTRODE])
def test_a_faulty_headset_presses_nothing_hands_over_and_comes_back(tmp_path, fault):
    wearer, rig = wearing(tmp_path)
    wearer.plugged, wearer.flat = fault is not Fault.NO_HEADSET, ["PO7"] * (fault is Fault.BAD_ELECTRODE)
    rig.wait(0.6)
    wearer.make("jaw")
    rig.wait_until(lambda: rig.aid.inputs.handover.cause is fault, 15)
    assert not rig.aid.inputs.switches.log and fault.text in rig.notice
    press(rig, 1)
    assert rig.title == "Keyboard"
    wearer.plugged, wearer.flat = True, []
    rig.wait_until(lambda: rig.aid.inputs.handover.cause is None, 15)
    rig.aid.inputs.switches.log.clear()
    wearer.make("jaw")
    assert [event.happening for event in rig.aid.inputs.switches.log] == [Happening.PRESS]


def test_a_headset_that_falls_silent_without_saying_so_hands_over(tmp_path, monkeypatch):
    _, rig = wearing(tmp_path)
    monkeypatch.setattr(Cap, "read", lambda cap, now: np.empty((len(cap.channels), 0)))
    rig.wait(7)
    assert rig.aid.inputs.handover.cause is Fault.NO_HEADSET


@pytest.mark.parametrize("other_cap", [False, True])
def test_a_calibration_that_is_lost_or_does_not_fit_hands_over(tmp_path, other_cap):
    switch = stored_switch(tmp_path, "jaw")
    if not other_cap:
        shutil.rmtree(tmp_path / "calibrations")
    rig = Wearer(tmp_path, channels=("Fz", "Cz", "Pz", "Oz"), first_switch=switch, **SCANNING).rig
    rig.wait(0.5)
    assert rig.aid.inputs.handover.cause is Fault.NOT_CALIBRATED


def test_the_hold_time_is_the_settings_and_a_long_clench_rings_the_alarm(tmp_path):
    wearer, rig = wearing(tmp_path)
    patient = rig.aid.settings.first_switch.model_copy(update={"hold_seconds": 1.0, "long_press": "alarm"})
    rig.aid.change_settings(first_switch=patient)
    wearer.make("jaw", 0.8)
    assert (rig.aid.inputs.switches.log[-1].happening, rig.title) == (Happening.TOO_SHORT, "Home")
    wearer.make("jaw", 4)
    assert rig.aid.alarm.ringing


def test_a_clench_selects_for_a_pointer(tmp_path):
    wearer, rig = wearing(tmp_path, input="eye", select_by="switch")
    rig.aid.receive(Pointed(*rig.aid.screen.cells[rig.index("My rooms")].box.centre))
    wearer.make("jaw")
    assert rig.title == "My rooms"


def test_a_clench_undoes_beside_an_input_that_has_the_cells(tmp_path):
    wearer, rig = wearing(tmp_path, input="mouse", p300_switch="undo")
    assert wearer.open_caps == 0
    rig.aid.switchboard.set_guest(Method(), rig.clock.now)
    rig.click("My rooms")
    rig.wait(1.5)
    wearer.make("jaw")
    assert rig.title == "Home"


def test_the_scan_waits_until_the_switch_can_be_pressed_again(tmp_path):
    slow = stored_switch(tmp_path, "jaw").model_copy(update={"repeat_seconds": 5})
    wearer = Wearer(tmp_path, input="one-switch", first_switch=slow, scan_seconds=1.5)
    (rig := wearer.rig).wait(1)
    wearer.make("jaw")
    lit = rig.aid.highlights
    rig.wait(5)
    assert rig.aid.highlights == lit and len(lit[0].cells) == 1


def test_two_switches_and_another_input_share_one_connection(tmp_path):
    wearer, rig = wearing(tmp_path, input="two-switches", second_switch=stored_switch(tmp_path, "blink"))
    rig.aid.change_settings(flashing_allowed=True)
    wearer.make("jaw")
    rig.wait(1)
    wearer.make("blink")
    assert rig.title == "Yes / no"
    rig.aid.use_headset("p300", Opening.SIGNAL)
    rig.wait(1)
    assert rig.aid.brain.headset.position > 0.5 and wearer.open_caps == 1
    rig.aid.use_input("mouse")
    assert wearer.open_caps == 0


@pytest.mark.parametrize(
    ("name", "device"), [("jaw", "simulated"), ("jaw", "../../other"), ("wink", "0001_2030-01-01")]
)
def test_a_stored_switch_names_a_gesture_and_a_real_calibration(name, device):
    with pytest.raises(ValidationError):
        SwitchSettings(kind="headset", name=name, device=device)


def test_no_eeg_code_is_loaded_without_such_a_switch():
    loaded = "import sys, app.aid.aid, app.care.inputs.switch_form; print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", loaded], text=True, timeout=120).split()
    assert [name for name in modules if name.startswith(("bci.switches.", "bci.quality"))] == ["bci.switches.kinds"]
