"""The inputs from a headset besides the P300 grid, and the screening that finds which suits the person."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from app.aid.aid import Aid
from app.brain.stage import ReplayFiles
from app.care.brain.headset import HeadsetChooser
from app.care.file_form import FileForm
from app.care.form import Form, TurnTo, button
from app.care.inputs.switch_form import headset_switch_form
from app.care.inputs.tried import Back
from app.i18n import later, tr
from app.inputs.kinds import INPUT_LABELS
from app.profile.input_names import PARADIGMS, InputName, is_simulated
from app.profile.settings import HeadsetSettings

# The title, what it is for, and its name on a real and on a simulated headset.
_WAYS: tuple[tuple[str, str, InputName, InputName], ...] = (
    (
        later("Which one for this person?"),
        later("A short try of each that the headset allows, ranked by speed."),
        "screening",
        "simulated-screening",
    ),
    ("RSVP", later("One cell at a time, in one place. The eyes need not move."), "rsvp", "simulated-rsvp"),
    ("SSVEP", later("Looking at one of two to four flickering patches."), "ssvep", "simulated-ssvep"),
    (later("Motor imagery"), later("Imagining movements. Nothing flashes."), "imagery", "simulated-imagery"),
)


def brain_form(aid: Aid, turn_to: TurnTo, back: Back) -> Form:
    def start(name: InputName) -> None:
        if is_simulated(name) or aid.settings.headset is not None:
            back()
        start_on_headset(aid, name, turn_to, back)

    form = Form()
    for title, purpose, real, simulated in _WAYS:
        form.heading(tr(title))
        form.explain(tr(purpose))
        buttons = [button(tr("Headset"), partial(start, real)), button(tr("Simulated"), partial(start, simulated))]
        for one in buttons:
            one.setAccessibleName(f"{tr(title)}: {one.text()}")
        form.add(*buttons)
    switches = partial(headset_switch_form, aid, "first_switch", turn_to, back)
    form.add(button(tr("Switches from the headset"), partial(turn_to, switches)))
    form.add(button(tr(INPUT_LABELS["replay"]), partial(turn_to, partial(_recording_form, aid, back))))
    form.add(button(tr("Back"), back))
    return form


def _recording_form(aid: Aid, back: Back) -> Form:
    def replay(run: Path) -> None:
        aid.replay(ReplayFiles(run))
        form.finished = True

    hint = tr("A run, with its calibration in the same folder.")
    form = FileForm(tr("Replay a recording"), hint, ["*_eeg.edf"], replay, back)
    return form


def start_on_headset(aid: Aid, name: InputName, turn_to: TurnTo, back: Callable[[], None]) -> None:
    """A real headset is asked for first, if none has been chosen."""
    paradigm = next((paradigm for paradigm in PARADIGMS if paradigm == name), None)

    def start() -> None:
        aid.try_headset(paradigm) if paradigm else aid.use_headset(name)

    def use(headset: HeadsetSettings) -> None:
        aid.change_settings(headset=headset)
        start()

    if is_simulated(name) or aid.settings.headset is not None:
        start()
    else:
        HeadsetChooser(aid, turn_to, back, use).search()
