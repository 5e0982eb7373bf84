"""What a caregiver needs every day. It fits a 1024 × 600 screen, and no PIN guards it."""

from collections.abc import Callable
from functools import partial

from app.aid.aid import Aid
from app.care.calling.trying import TryingForm
from app.care.form import Form, TurnTo, button, label, question_form
from app.care.inputs.basics import add_proposal
from app.care.inputs.choosing import InputChooser, add_backup_menu
from app.care.inputs.tried import applied
from app.i18n import tr
from app.progress.advice import finding
from app.ui.strip import input_health


class PlainForm(Form):
    """Every change applies at once and is saved; one to the input is on trial."""

    def __init__(self, aid: Aid, turn_to: TurnTo, back: Callable[[], None], advanced: Callable[[], None]) -> None:
        super().__init__()
        self._aid = aid
        self._good, self._bad = label("", "hint"), label("", "problem")
        if aid.settings.name and not aid.trial.running:
            self.heading(aid.settings.name)
        self.add(self._good)
        self.add(self._bad)
        InputChooser(aid, turn_to, back).add_buttons(self)
        if not aid.trial.running:
            add_proposal(self, aid)
            self._add_advice(turn_to, back)
        add_backup_menu(self, aid)
        volume = applied(aid, "speech_volume")
        self.slider(tr("Volume"), range(0, 101, 5), aid.settings.speech_volume, "{}%".format, volume)

        def test_alarm() -> None:
            aid.calls.test()
            turn_to(partial(TryingForm, aid.calls, back))

        self.add(button(tr("Test the alarm"), test_alarm))
        if problems := aid.notices.problems:
            listing = partial(question_form, "\n\n".join(reversed(problems)), (tr("Back"), back))
            self.add(button(f"{tr('Recent problems')}: {len(problems)}", partial(turn_to, listing)))
        self.add(button(tr("Advanced settings"), advanced))
        self.tick()

    def _add_advice(self, turn_to: TurnTo, back: Callable[[], None]) -> None:
        if (decline := self._aid.progress.decline) is not None:
            from app.care.reports.overview import reports_form

            self.explain(finding(decline))
            self.add(button(tr("What to try next"), partial(turn_to, partial(reports_form, self._aid, turn_to, back))))

    def tick(self) -> None:
        aid = self._aid
        text, troubled = input_health(aid)
        if (fault := aid.inputs.handover.cause or aid.inputs.fault) is not None and not aid.switchboard.lent:
            text, troubled = f"{text}. {tr(fault.text)}", True
        elif aid.pretending:
            troubled = True
        elif not troubled and not aid.brain.loading:
            text = tr("{input}: no fault found.", input=text)
        (self._bad if troubled else self._good).setText(text)
        self._good.setVisible(not troubled)
        self._bad.setVisible(troubled)
