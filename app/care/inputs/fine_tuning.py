"""The finer settings of pointing, of scanning, and of the backup input."""

from functools import partial
from pathlib import Path

from app.aid.aid import Aid
from app.care.file_form import FileForm
from app.care.form import Form, TurnTo, button, label
from app.care.inputs.choosing import add_backup_menu
from app.care.inputs.switch_form import SwitchForm, add_camera_menu
from app.care.inputs.tried import Back, applied, tried
from app.i18n import tr
from app.inputs.switch_names import switch_label
from app.inputs.tuning import CENTRE
from input_devices.camera.sight import CameraState

_PERCENT = "{}%".format


class PointerForm(Form):
    def __init__(self, aid: Aid, turn_to: TurnTo, back: Back) -> None:
        super().__init__()
        self._aid = aid
        self._tracker = label("", "hint")
        settings = aid.settings
        self.heading(tr("Pointer settings"))
        ways = {"dwell": tr("Dwell"), "switch": tr("Switch or gesture")}
        self.menu(tr("Select by"), ways, settings.select_by, tried(aid, "select_by"))
        self.explain(tr("Resting on a cell selects it, or a press does."))
        smooth = tried(aid, "smoothing")
        self.slider(
            tr("Smoothing"), range(0, 101, 10), round(settings.smoothing * 100), _PERCENT, lambda p: smooth(p / 100)
        )
        self.explain(tr("More steadies a tremor, but the pointer lags."))
        if settings.input == "head":
            self._add_head()
            self._add_camera(turn_to, partial(turn_to, partial(PointerForm, aid, turn_to, back)))
        else:
            self.add(label(tr("Set the eye tracker's own program to move the pointer, and not to click."), "hint"))
        self.add(button(tr("Back"), back))

    def tick(self) -> None:
        camera = self._aid.inputs.webcam.camera
        if camera is not None and camera.state is CameraState.WORKING:
            plain = tr("No face models: the tracker needs a bare face seen from the front, and sees no gestures.")
            self._tracker.setText(tr("The face models are in use.") if camera.has_mesh else plain)

    def _add_head(self) -> None:
        head = self._aid.settings.head
        modes = {"absolute": tr("Follows the head"), "joystick": tr("Like a joystick")}
        self.menu(tr("Pointer"), modes, head.mode, partial(self._set_head, "mode"))
        self.explain(tr("A joystick suits a head that moves very little."))
        gains = {"left": tr("Gain left"), "right": tr("Gain right"), "up": tr("Gain up"), "down": tr("Gain down")}
        for name, title in gains.items():
            self.slider(title, range(1, 41), round(getattr(head, name)), str, partial(self._set_head, name))
        self.explain(tr("With more gain, the head need not turn so far."))
        self.add(button(tr("Centre the pointer"), partial(self._aid.perform, CENTRE)))

    def _add_camera(self, turn_to: TurnTo, back: Back) -> None:
        aid = self._aid
        add_camera_menu(self, aid)
        self.add(self._tracker)

        def use_folder_of(model: Path) -> None:
            aid.change_settings(face_models=str(model.parent))
            back()

        hint = tr("The folder with face_landmark.tflite and face_detection_short_range.tflite.")
        chooser = partial(FileForm, tr("Face models"), hint, ["face_*.tflite"], use_folder_of, back)
        self.add(button(tr("Face models"), partial(turn_to, chooser)))

    def _set_head(self, name: str, value: object) -> None:
        self._aid.trial.change(head=self._aid.settings.head.model_dump() | {name: value})


class ScanningForm(Form):
    def __init__(self, aid: Aid, back: Back) -> None:
        super().__init__()
        self._aid = aid
        self._outputs = aid.world.cue_speaker.outputs()
        settings = aid.settings
        self.heading(tr("Scanning and cues"))
        patterns = {"rows": tr("Rows, then cells"), "linear": tr("Cell by cell"), "groups": tr("Blocks, then rows")}
        self.menu(tr("Pattern"), patterns, settings.scan_pattern, tried(aid, "scan_pattern"))
        self.explain(tr("Cell by cell needs fewest presses, but takes longest."))
        orders = {
            "fixed": tr("Always the same"),
            "shortcuts": tr("Likely cells first"),
            "likeliest": tr("All by chance"),
        }
        self.menu(tr("Order"), orders, settings.scan_order, tried(aid, "scan_order"))
        self.explain(tr("Likely cells first is faster; always the same is easier to learn."))
        if settings.input == "one-switch":
            self._add_timing()
        self.heading(tr("By ear"))
        self.menu(tr("Spoken cues"), {False: tr("Not used"), True: tr("In use")}, settings.cues, tried(aid, "cues"))
        self.explain(tr("Each cell is read out as it lights up."))
        outputs = {"": tr("Standard")} | {output.id: output.name for output in self._outputs}
        self.menu(tr("Heard from"), outputs, settings.cue_output, tried(aid, "cue_output"))
        self.explain(tr("An earpiece keeps the cues private."))
        secrets = {False: tr("Never named"), True: tr("In the earpiece")}
        self.menu(tr("Keys of a password"), secrets, settings.cues_name_secrets, applied(aid, "cues_name_secrets"))
        self.explain(tr("The person’s own choice. Cues on the standard output never name them."))
        self.slider(tr("Words a minute"), range(80, 301, 10), settings.cue_rate, str, applied(aid, "cue_rate"))
        self.slider(tr("Volume"), range(20, 101, 5), settings.cue_volume, _PERCENT, applied(aid, "cue_volume"))
        self.explain(tr("The speed and loudness of the cues only."))
        self.add(button(tr("Back"), back))

    def tick(self) -> None:
        self.outdated = self._aid.world.cue_speaker.outputs() != self._outputs

    def _add_timing(self) -> None:
        aid, settings = self._aid, self._aid.settings
        ways = {"automatic": tr("By itself"), "step": tr("With each press"), "hold": tr("While held")}
        self.menu(tr("The light moves"), ways, settings.scan_advance, tried(aid, "scan_advance"))
        self.explain(tr("With each press, waiting selects. While held, letting go does."))
        extra = tried(aid, "scan_first_extra")
        self.seconds(tr("Extra on the first"), range(0, 3001, 100), settings.scan_first_extra, extra)
        self.explain(tr("Time to get ready when a round begins."))
        self.slider(tr("Rounds before a rest"), range(2, 21), settings.scan_loops, str, tried(aid, "scan_loops"))
        self.explain(tr("The light then goes out until the next press."))


class BackupForm(Form):
    def __init__(self, aid: Aid, turn_to: TurnTo, back: Back) -> None:
        super().__init__()
        settings = aid.settings
        self.heading(tr("Backup input"))
        self.add(label(tr("It takes over while the camera or the switch is lost, until that is back."), "hint"))
        add_backup_menu(self, aid)
        here = partial(turn_to, partial(BackupForm, aid, turn_to, back))
        text = f"{tr('Switch')}: {switch_label(settings.backup_switch)}"
        self.add(button(text, partial(turn_to, partial(SwitchForm, aid, "backup_switch", here, turn_to))))
        self.add(button(tr("Back"), back))
