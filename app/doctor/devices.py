"""The camera and the headset. Neither is opened while an aid is: that could take away the person's input."""

from collections.abc import Iterator
from contextlib import closing

from app.brain.inputs import connect_headset
from app.doctor.findings import LEFT_TO_THE_AID, NOT_SET_UP, Finding, Verdict
from app.doctor.setup import Setup
from app.doctor.waiting import comes_true
from app.i18n import later, tr
from app.inputs.webcam import open_live_camera
from app.profile.settings import Settings
from input_devices.camera.devices import may_be_there
from input_devices.camera.sight import CameraState

_WORKS = Finding(Verdict.OK, later("It works."))
_NO_PICTURE = Finding(
    Verdict.FAULT,
    later("The camera gives no picture."),
    later("Plug it in again, close other programs that use it, and allow it in the system’s privacy settings."),
)
_NOT_IN_USE = Finding(
    Verdict.SKIPPED,
    later("The aid is not using it just now."),
    later("Check again while it is in use."),
)
_MEND_HEADSET = later("Switch it on, charge it, plug in its receiver, and close other programs that use it.")


def check_camera(setup: Setup) -> Iterator[Finding]:
    settings, live = setup.settings, setup.live
    state = live.camera if live else None
    if state in (None, CameraState.STARTING):
        if not _needs_camera(settings):
            yield NOT_SET_UP
            return
        if not may_be_there(settings.camera):
            state = CameraState.MISSING
        elif setup.aid_is_open:
            yield _NOT_IN_USE if live else LEFT_TO_THE_AID
            return
        else:
            with closing(open_live_camera(settings.camera, settings.face_models)) as camera:
                comes_true(lambda: camera.state is not CameraState.STARTING)
                state = camera.state
    yield _WORKS if state is CameraState.WORKING else _NO_PICTURE


def check_headset(setup: Setup) -> Iterator[Finding]:
    silent = Finding(Verdict.FAULT, later("The headset is not connected."), _MEND_HEADSET)
    if setup.settings.headset is None:
        yield NOT_SET_UP
    elif setup.live:
        yield {None: _NOT_IN_USE, True: _WORKS, False: silent}[setup.live.streaming]
    elif setup.aid_is_open:
        yield LEFT_TO_THE_AID
    else:
        with closing(connect_headset(setup.settings)) as source:
            comes_true(lambda: source.streaming or source.problem)
            streaming, problem = source.streaming, source.problem
        if streaming and source.simulated:
            advice = later("Choose the person’s real headset in the caregiver’s panel.")
            yield Finding(Verdict.WARNING, later("Its signals are simulated."), advice)
        elif streaming or problem is None:
            yield _WORKS if streaming else silent
        else:
            cause = {"cause": tr(problem.template, **problem.values).rstrip(".")}
            yield Finding(Verdict.FAULT, later("The headset gives no signal: {cause}."), _MEND_HEADSET, cause)


def _needs_camera(settings: Settings) -> bool:
    switches = (*settings.switches, settings.backup_switch)
    return "head" in (settings.input, settings.backup_input) or any(switch.gesture for switch in switches)
