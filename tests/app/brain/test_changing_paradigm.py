"""What the inputs from a headset share: consent, the trial, and coming back after a restart."""

from bci.motor.simulated import MOTOR_CAP
from input_devices.sources.simulated_eeg import SimulatedEeg
from tests.support import motor, ssvep
from tests.support.rig import Rig


class Worn(SimulatedEeg):
    simulated = False


def wearing(folder, **settings):
    def connect(_):
        return Worn(lambda: None, rig.clock.now, 1, MOTOR_CAP)

    rig = Rig.__new__(Rig)
    rig.__init__(folder, connect=connect, headset={"kind": "lsl", "name": "cap"}, **settings)
    return rig


def test_flicker_needs_a_consent_of_its_own(tmp_path):
    rig = Rig(tmp_path, flashing_allowed=True)
    rig.aid.use_headset("simulated-ssvep")
    rig.click("Do not flicker")
    assert (rig.aid.brain.active, rig.aid.settings.flicker_allowed) == (False, False)
    ssvep.start_calibrated(rig)
    rig.aid.change_settings(flicker_allowed=False)
    assert (rig.aid.input_name, rig.aid.brain.prompt) == ("mouse", None)


def test_imagery_needs_no_consent_and_comes_back_at_the_next_start(tmp_path):
    rig = wearing(tmp_path)
    motor.store_calibration(rig.profile, simulated=False)
    rig.aid.try_headset("imagery")
    rig.wait_until(lambda: rig.title == "On trial", seconds=1)
    rig.click("Keep it")
    rig.aid.change_settings(theme="light")
    again = wearing(tmp_path)
    again.wait(0.1)
    assert (rig.aid.in_charge, again.aid.in_charge) == ("imagery", "imagery")


def test_a_paradigm_that_is_not_confirmed_gives_the_last_one_back(tmp_path):
    rig = wearing(tmp_path, use_headset=True, paradigm="p300", flashing_allowed=True)
    motor.store_calibration(rig.profile, simulated=False)
    rig.aid.try_headset("imagery")
    rig.wait_until(lambda: rig.title == "On trial", seconds=1)
    rig.aid.trial._deadline = rig.clock.now
    rig.wait(0.1)
    assert (rig.aid.input_name, rig.aid.settings.main_input) == ("p300", "p300")
