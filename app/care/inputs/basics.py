"""What the panel shows of the input: its trial, its speed, its wizard, and the way to the rest."""

from functools import partial

from app.aid.aid import Aid
from app.care.brain.narrowing import add_switch_settings
from app.care.form import Form, TurnTo, button, label
from app.care.inputs.fine_tuning import BackupForm, PointerForm, ScanningForm
from app.care.inputs.switch_form import SwitchForm
from app.care.inputs.tried import Back, tried
from app.i18n import tr
from app.inputs.kinds import OWN_SLOTS, TIMING_LIMITS, scans, switch_in, switch_slots, timing_of
from app.inputs.switch_names import switch_label
from app.inputs.tuning import HEAD_WIZARD, SWITCH_WIZARD, describe


class TrialBar(Form):
    """Above every form while a change is on trial, so that the caregiver can confirm it from anywhere."""

    def __init__(self, aid: Aid) -> None:
        super().__init__()
        self._aid = aid
        self._words = label("", "problem")
        self._keep, self._revert = button("", aid.trial.keep), button("", aid.trial.revert)
        self.add(self._words)
        self.add(self._revert, self._keep)

    def tick(self) -> None:
        self.setVisible(self._aid.trial.running)
        if self._aid.trial.running:
            self._words.setText(tr("On trial: it goes back in {seconds} s.", seconds=self._aid.trial.seconds_left))
            for control, text in ((self._keep, tr("Keep the change")), (self._revert, tr("Take it back"))):
                control.setText(text)
                control.setAccessibleName(text)


def add_proposal(form: Form, aid: Aid) -> None:
    if (proposal := aid.tuning.advice.proposal) is not None:
        form.add(label(describe(proposal), "problem"))
        form.add(button(tr("No, thank you"), aid.tuning.decline), button(tr("Try it"), aid.tuning.accept))


def add_input_basics(form: Form, aid: Aid, turn_to: TurnTo, back: Back) -> None:
    settings = aid.settings
    if (timing := timing_of(settings)) is not None:
        names = {"dwell_seconds": tr("Dwell time"), "scan_seconds": tr("Scan step"), "clock_seconds": tr("One turn")}
        least, most = (round(1000 * seconds) for seconds in TIMING_LIMITS[timing])
        form.seconds(names[timing], range(least, most + 1, 50), getattr(settings, timing), tried(aid, timing))
        form.explain(tr("Longer is easier, and shorter is faster."))
    if settings.input == "head":
        form.add(button(tr("Head wizard"), partial(aid.perform, HEAD_WIZARD)))
        form.explain(tr("Fits the pointer to how far the head moves."))
    elif settings.input == "narrowing":
        add_switch_settings(form, aid)
    elif switch_slots(settings) and settings.input != "eye":
        form.add(button(tr("Switch wizard"), partial(aid.perform, SWITCH_WIZARD)))
        form.explain(tr("Finds the switch, and the speed that suits the person."))
    if aid.trial.findings:
        form.add(label(aid.trial.findings, "hint"))
    if settings.input in ("head", "eye"):
        form.add(button(tr("Pointer settings"), partial(turn_to, partial(PointerForm, aid, turn_to, back))))
    if scans(settings):
        form.add(button(tr("Scanning and cues"), partial(turn_to, partial(ScanningForm, aid, back))))
    if settings.input != "mouse":
        add_switch_links(form, aid, turn_to, back)
        form.add(button(tr("Backup input"), partial(turn_to, partial(BackupForm, aid, turn_to, back))))


def add_switch_links(form: Form, aid: Aid, turn_to: TurnTo, back: Back) -> None:
    slots = switch_slots(aid.settings) or ("first_switch",)
    titles: tuple[str, ...] = (tr("Step switch"), tr("Select switch")) if len(slots) == 2 else (tr("Switch"),)
    if aid.settings.input == "narrowing":
        slots = OWN_SLOTS[: aid.settings.narrowing.switches]
        titles = tuple(tr("Switch {number}", number=number) for number in range(1, len(slots) + 1))
    for title, slot in zip(titles, slots, strict=True):
        text = f"{title}: {switch_label(switch_in(aid.settings, slot))}"
        form.add(button(text, partial(turn_to, partial(SwitchForm, aid, slot, back, turn_to))))
