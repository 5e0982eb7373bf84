"""The settings that all inputs from a headset share. Each adds its own, from the module of its name."""

from collections.abc import Callable
from functools import partial
from pkgutil import resolve_name

from app.aid.aid import Aid
from app.brain.stage import Opening
from app.care.brain.headset import HeadsetChooser
from app.care.form import Form, TurnTo, button
from app.care.inputs.tried import Back, applied, tried
from app.i18n import tr
from app.profile.input_names import InputName, Paradigm, is_simulated
from app.profile.settings import InputSettings

# Gives what changes a setting. The name of one inside another has a dot, as in `rsvp.symbol_seconds`.
Setter = Callable[[str], Callable[[object], None]]


def add_headset_settings(
    form: Form, aid: Aid, name: InputName, paradigm: Paradigm, turn_to: TurnTo, here: Back
) -> None:
    def setter(path: str) -> Callable[[object], None]:
        setting, _, inner = path.partition(".")
        could_lock_out = name == aid.settings.main_input and setting in InputSettings.model_fields
        change = (tried if could_lock_out else applied)(aid, setting)
        if not inner:
            return change
        return lambda value: change(getattr(aid.settings, setting).model_copy(update={inner: value}))

    form.add(button(tr("Calibration wizard"), partial(aid.use_headset, name, Opening.WIZARD)))
    form.add(button(tr("Check the signal"), partial(aid.use_headset, name, Opening.SIGNAL)))
    if is_simulated(name):
        form.add(button(tr("Calibrate again"), partial(aid.use_headset, name, Opening.QUICK_CALIBRATION)))
    else:
        chooser = HeadsetChooser(aid, turn_to, here, partial(aid.choose_headset, paradigm=paradigm))
        form.add(button(tr("Choose the headset"), chooser.search))
    resolve_name(f"app.care.brain.{paradigm}:add_settings")(form, aid, setter)
    _add_shared(form, aid, paradigm, setter)


def add_pause(form: Form, aid: Aid, setter: Setter) -> None:
    settings = aid.settings
    pause = setter("flash_pause_seconds")
    form.seconds(tr("Pause between selections"), range(1000, 10001, 500), settings.flash_pause_seconds, pause)
    form.explain(tr("Time to find the next cell."))


def _add_shared(form: Form, aid: Aid, paradigm: Paradigm, setter: Setter) -> None:
    settings = aid.settings
    form.seconds(
        tr("Standby after"), range(30_000, 900_001, 30_000), settings.standby_seconds, setter("standby_seconds")
    )
    form.explain(tr("With nothing selected for this long, the aid rests."))
    flashes, roles = paradigm in ("p300", "rsvp"), {"none": tr("Not used"), "undo": tr("Undo")}
    # Beside the cursor the switch always selects, and the trees have nothing for it to confirm.
    if flashes or settings.narrowing.tree != "cursor":
        roles |= {"confirm": tr("Confirms")} if flashes else {}
        form.menu(
            tr("The switch"),
            roles,
            settings.p300_switch if settings.p300_switch in roles else "none",
            setter("p300_switch"),
        )
        form.explain(tr("A switch, if the person has one, can undo or confirm a selection."))
    if paradigm == "ssvep":
        return
    learning = {True: tr("Learn from use"), False: tr("Not used")}
    form.menu(tr("Self-calibration"), learning, settings.self_calibration, setter("self_calibration"))
    form.explain(tr("Keeps the calibration up to date from everyday selections."))
