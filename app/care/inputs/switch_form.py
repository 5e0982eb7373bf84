"""One switch: what it is, and which presses count."""

from collections.abc import Callable
from functools import partial
from typing import get_args

from app.aid.aid import Aid
from app.care.brain.headset import HeadsetChooser
from app.care.form import Form, TurnTo, button, label
from app.care.inputs.tried import Back, tried
from app.i18n import tr
from app.inputs.kinds import Slot, switch_in, with_switch
from app.inputs.switch_names import GESTURE_LABELS, HEADSET_LABELS, switch_label
from app.inputs.tuning import SWITCH_TEST
from app.inputs.wizards.gesture import gesture_wizard
from app.inputs.wizards.headset import headset_wizard
from app.inputs.wizards.switch import detect_wizard
from app.pages.model import link
from app.profile.input_settings import SwitchSettings
from app.profile.settings import HeadsetSettings
from bci.switches.kinds import GESTURES, Gesture
from input_devices.camera.devices import cameras
from input_devices.camera.gestures import GestureKind
from input_devices.switches.contract import SERIAL_NAMES, Contact

_COMMON = (
    *(Contact("key", name) for name in ("space", "enter", "1", "2", "3", "4", "f7", "f8")),
    *(Contact("mouse", name) for name in ("left", "right", "middle")),
)
_PACES = 1.0, 1.5, 2.0


def add_camera_menu(form: Form, aid: Aid) -> None:
    chosen = aid.settings.camera
    found = cameras()
    form.menu(tr("Camera"), found | {chosen: found.get(chosen, tr("Not connected"))}, chosen, tried(aid, "camera"))
    if (camera := aid.inputs.webcam.camera) is not None:
        form.add(button(tr("Follow the nearest face"), camera.follow_nearest))


def headset_switch_form(aid: Aid, slot: Slot, turn_to: TurnTo, back: Back) -> Form:
    def teach(gesture: Gesture, simulated: bool) -> None:
        if simulated:
            # A simulated person must not be the one to confirm a change.
            aid.trial.revert()
        back()
        aid.start_wizard(partial(headset_wizard, slot, gesture, simulated))

    def choose(then: Callable[[], None]) -> None:
        def use(headset: HeadsetSettings) -> None:
            aid.change_settings(headset=headset)
            then()

        HeadsetChooser(aid, turn_to, here, use).search()

    form, headsets = Form(), aid.inputs.headsets
    here = partial(turn_to, partial(headset_switch_form, aid, slot, turn_to, back))
    form.heading(tr("Switches from the headset"))
    form.explain(tr("Each is calibrated in two to five minutes, with spoken cues."))
    paces = dict(zip(_PACES, (tr("Usual"), tr("Slow"), tr("Very slow")), strict=True))
    form.menu(tr("Pace of the cues"), paces, headsets.pace, partial(setattr, headsets, "pace"))
    for gesture in GESTURES:
        title, real = tr(HEADSET_LABELS[gesture]), partial(teach, gesture, False)
        buttons = [button(tr("Headset"), real if aid.settings.headset else partial(choose, real))]
        if slot == "first_switch" and not aid.brain.active:
            buttons.append(button(tr("Simulated"), partial(teach, gesture, True)))
        for one in buttons:
            one.setAccessibleName(f"{title}: {one.text()}")
        form.add(label(title), *buttons)
    if aid.settings.headset is not None and not aid.brain.active:
        form.add(button(tr("Choose the headset"), partial(choose, here)))
    form.add(button(tr("Back"), back))
    return form


class SwitchForm(Form):
    def __init__(self, aid: Aid, slot: Slot, back: Back, turn_to: TurnTo) -> None:
        super().__init__()
        self._aid = aid
        self._slot = slot
        self._plugged = self._plugged_now()
        self.heading(tr("Switch"))
        self._add_source()
        self._level = label("", "hint")
        if self._switch.taught is not None:
            self.add(self._level)
        here = partial(turn_to, partial(SwitchForm, aid, slot, back, turn_to))
        from_headset = partial(headset_switch_form, aid, slot, turn_to, here)
        self.add(button(tr("Switches from the headset"), partial(turn_to, from_headset)))
        self.heading(tr("Which presses count"))
        self._add_filters()
        if slot != "backup_switch" and aid.inputs.switches.in_use:
            self.add(button(tr("Test the switch"), partial(aid.perform, link(SWITCH_TEST))))
        self.heading(tr("Teach a face gesture"))
        add_camera_menu(self, aid)
        for kind in get_args(GestureKind):
            self.add(button(tr(GESTURE_LABELS[kind]), partial(aid.start_wizard, partial(gesture_wizard, slot, kind))))
        self.add(button(tr("Back"), back))

    def tick(self) -> None:
        self.outdated = self._plugged_now() != self._plugged
        if (live := self._aid.inputs.headsets.live(self._switch.taught)) is not None:
            level = tr("Level: {percent}% of a press", percent=10 * round(10 * max(0.0, live.level)))
            self._level.setText(level if live.fault is None else tr(live.fault.text))

    @property
    def _switch(self) -> SwitchSettings:
        return switch_in(self._aid.settings, self._slot)

    def _plugged_now(self) -> tuple[list[str], list[str]]:
        return self._aid.world.devices.serial_ports(), self._aid.world.devices.key_devices()

    def _add_source(self) -> None:
        switch, (ports, key_devices) = self._switch, self._plugged
        serial = [Contact("serial", name, port) for port in ports for name in SERIAL_NAMES]
        others = [other for other in map(switch.moved_to, (*_COMMON, *serial)) if not other.is_same_as(switch)]
        options = {option: switch_label(option) for option in (switch, *others)}
        self.menu(tr("Switch"), options, switch, lambda option: self._use(self._switch.moved_to(option.source)))
        self.add(
            button(tr("Find it by pressing it"), partial(self._aid.start_wizard, partial(detect_wizard, self._slot)))
        )
        if switch.kind in ("key", "mouse") and (key_devices or switch.device):
            boxes = {"": tr("Any")} | {name: name for name in (*key_devices, switch.device) if name}
            self.menu(tr("Its USB device"), boxes, switch.device, partial(self._set, "device"))
            self.add(label(tr("Name it, and the aid notices when it is unplugged."), "hint"))

    def _add_filters(self) -> None:
        switch = self._switch
        self.seconds(tr("Hold time"), range(0, 3001, 50), switch.hold_seconds, partial(self._set, "hold_seconds"))
        self.explain(tr("A shorter press is ignored."))
        repeats = range(0, 8001 if switch.taught or switch.repeat_seconds > 3 else 3001, 50)
        self.seconds(tr("Repeat filter"), repeats, switch.repeat_seconds, partial(self._set, "repeat_seconds"))
        self.explain(tr("A second press this soon is ignored, as a tremor."))
        moments = {False: tr("When pressed"), True: tr("When let go")}
        self.menu(tr("It acts"), moments, switch.on_release, partial(self._set, "on_release"))
        self.explain(tr("For someone who lets go more surely than they press."))
        roles = {"none": tr("Not used"), "undo": tr("Undo"), "alarm": tr("Alarm")}
        self.menu(tr("Long press"), roles, switch.long_press, partial(self._set, "long_press"))
        self.seconds(tr("Long means"), range(500, 8001, 250), switch.long_seconds, partial(self._set, "long_seconds"))
        self.explain(tr("Holding the switch this long can undo, or ring the alarm."))

    def _set(self, name: str, value: object) -> None:
        self._use(self._switch.model_copy(update={name: value}))

    def _use(self, switch: SwitchSettings) -> None:
        change = self._aid.change_settings if self._slot == "backup_switch" else self._aid.trial.change
        change(**with_switch(self._aid.settings, self._slot, switch))
