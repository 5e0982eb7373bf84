"""The gesture wizard: the person shows a movement of the face a few times, and it becomes a switch."""

from app.i18n import tr
from app.inputs.handover import Fault
from app.inputs.kinds import Slot, switch_in, switch_slots, with_switch
from app.inputs.own import Loan
from app.inputs.switch_names import GESTURE_LABELS
from app.inputs.wizards.bench import Bench, GiveUpError, Result, Wizard
from app.inputs.wizards.camera_check import check_camera
from input_devices.camera.gestures import GestureKind, teach
from input_devices.camera.sight import Sight

_EXAMPLES = 4
_EXPLAIN_SECONDS, _RELAX_SECONDS, _MAKE_SECONDS = 7.0, 3.0, 2.0


def gesture_wizard(slot: Slot, kind: GestureKind, bench: Bench) -> Wizard:
    title, settings, webcam = tr(GESTURE_LABELS[kind]), bench.stored.value, bench.inputs.webcam
    advice = yield from check_camera(bench, title)
    if webcam.camera is None or not webcam.camera.has_mesh:
        raise GiveUpError(tr(Fault.NO_MESH.text))
    if any(switch.gesture is not None for switch in settings.switches):
        # The examples must not press the gesture that they replace, so the backup has Stop and the alarm meanwhile.
        bench.inputs.loan = Loan({"input": "one-switch", "first_switch": settings.backup_switch}, camera=True)
    words = tr("{gesture}: do it when you hear “Now”, and hold it until “Relax”.", gesture=title)
    bench.instruct(title, words, camera=True)
    for _ in bench.during(_EXPLAIN_SECONDS):
        yield
    sights: list[Sight] = []
    relax, make = (tr("Relax"), _RELAX_SECONDS), (tr("Now"), _MAKE_SECONDS)
    for prompt, seconds in (*(relax, make) * _EXAMPLES, relax):
        bench.instruct(title, prompt, camera=True)
        for _ in bench.during(seconds):
            sights += [Sight(sight.at, sight.size, sight.face, sight.brightness) for sight in webcam.fresh]
            yield
    if (gesture := teach(kind, sights)) is None:
        raise GiveUpError(tr("The gesture could not be told from the face at rest. Try another, or more light."))
    changes = with_switch(settings, slot, switch_in(settings, slot).moved_to(gesture))
    if slot == "first_switch" and not switch_slots(settings):
        changes |= {"select_by": "switch"} if settings.input in ("head", "eye") else {"input": "one-switch"}
    return Result(changes, " ".join(filter(None, (tr("The gesture is learned."), advice))))
