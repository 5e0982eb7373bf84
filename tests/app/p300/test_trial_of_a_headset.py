"""A headset goes on trial once it is calibrated, and only the headset can confirm it."""

from input_devices.contract import Pointed
from tests.support.people import by_pointing, lit, press


def test_a_headset_that_cannot_confirm_gives_the_old_input_back(calibrated):
    rig = calibrated.rig
    for responds, name in ((False, "one-switch"), (True, "p300")):
        rig.aid.use_input("one-switch")
        rig.aid.trial.await_headset("p300")
        rig.aid.use_headset("p300")
        rig.wait_until(lambda: rig.title == "On trial")
        if responds:
            by_pointing(rig, rig.index("Keep it"))
        rig.aid.trial._deadline = rig.clock.now
        rig.wait(1)
        assert (rig.aid.input_name, rig.aid.settings.use_headset) == (name, responds)


def test_a_headset_whose_selections_need_the_switch_can_confirm(calibrated):
    rig = calibrated.rig
    rig.aid.change_settings(p300_switch="confirm")
    rig.aid.trial.change(flash_seconds=0.15)
    rig.wait(0.1)
    rig.aid.receive(Pointed(*rig.aid.screen.cells[rig.index("Keep it")].box.centre))
    rig.wait_until(lambda: lit(rig) == {rig.index("Keep it")})
    press(rig)
    assert (rig.aid.trial.running, rig.aid.settings.flash_seconds) == (False, 0.15)


def test_flashing_that_was_stopped_does_not_come_back_when_a_trial_ends(calibrated):
    rig = calibrated.rig
    rig.aid.trial.change(flash_seconds=0.125)
    rig.aid.stop_flashing()
    rig.skip(300)
    rig.wait(5)
    assert (rig.aid.brain.active, rig.aid.settings.flash_seconds) == (False, 0.175)


def test_the_own_switch_cannot_confirm_for_a_headset_that_is_lost(calibrated):
    rig, calibrated.plugged = calibrated.rig, False
    rig.aid.trial.change(flash_seconds=0.125)
    rig.wait_until(lambda: not rig.aid.switchboard.lent)
    while "cannot confirm" not in rig.notice:
        assert rig.aid.trial.running
        press(rig) if rig.index("Keep it") in lit(rig) else rig.wait(0.1)
