"""The settings of imagined movements: practice, caution, and feedback by sound or touch."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QTimer

from app.aid.aid import Aid
from app.brain.stage import Opening
from app.care.brain import narrowing
from app.care.brain.settings import Setter
from app.care.form import Form, button
from app.i18n import tr
from app.profile.input_names import InputName

_LOOK_FOR_PORTS_MILLISECONDS = 500


def add_settings(form: Form, aid: Aid, setter: Setter) -> None:
    name: InputName = "simulated-imagery" if aid.brain.name == "simulated-imagery" else "imagery"
    form.add(button(tr("Practice game"), partial(aid.use_headset, name, Opening.PRACTICE)))
    cautions = {1: tr("Usual"), 3: tr("High"), 10: tr("Highest")}
    form.menu(tr("Caution"), cautions, aid.settings.imagery.caution, setter("imagery.caution"))
    form.explain(tr("Higher gives fewer false commands at rest, but commands take longer."))
    _add_feedback(form, aid)
    narrowing.add_settings(form, aid, setter)


def _add_feedback(form: Form, aid: Aid) -> None:
    settings, ports = aid.settings.imagery, aid.world.devices.serial_ports()

    def applied(name: str) -> Callable[[object], None]:
        """Feedback cannot lock the person out, so it does not go on trial."""
        return lambda value: aid.change_settings(imagery=aid.settings.imagery.model_copy(update={name: value}))

    def look_for_ports() -> None:
        form.outdated |= aid.world.devices.serial_ports() != ports

    form.menu(tr("Feedback by sound"), {False: tr("Not used"), True: tr("Tones")}, settings.sound, applied("sound"))
    form.explain(tr("Each movement has its own note, and the cues are spoken."))
    choices = {port: port or tr("Not used") for port in ("", *ports, settings.vibrator_port)}
    form.menu(tr("Vibrator"), choices, settings.vibrator_port, applied("vibrator_port"))
    form.explain(tr("The serial port of a board that turns the feedback into vibration."))
    timer = QTimer(form, interval=_LOOK_FOR_PORTS_MILLISECONDS)
    timer.timeout.connect(look_for_ports)
    timer.start()
