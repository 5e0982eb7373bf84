"""The checks of this computer, and saving a support file."""

from collections.abc import Callable
from concurrent.futures import Future
from functools import partial
from pathlib import Path

from PySide6.QtGui import QGuiApplication

from app.aid.aid import Aid
from app.care.file_form import FileForm
from app.care.form import Form, TurnTo, Waiting, button, label
from app.doctor.findings import TITLES, VERDICTS, Findings, Verdict
from app.doctor.setup import Live, Setup, read_setup
from app.doctor.support_file import save_support_file
from app.errors import UserError
from app.i18n import tr
from app.profile.secrets import in_background

_WORST_FIRST = (Verdict.FAULT, Verdict.WARNING, Verdict.OK, Verdict.SKIPPED)


def doctor_form(aid: Aid, turn_to: TurnTo, back: Callable[[], None]) -> Form:
    again = partial(turn_to, partial(doctor_form, aid, turn_to, back))

    def show(work: Future[tuple[Setup, Findings]]) -> None:
        turn_to(partial(_results_form, *work.result(), turn_to, again, back))

    form = Waiting(in_background(partial(_examine, aid.world.profile.folder, _live(aid))), show)
    form.add(button(tr("Back"), back))
    return form


def _live(aid: Aid) -> Live:
    size = (QGuiApplication.focusWindow() or QGuiApplication.topLevelWindows()[0]).screen().size()
    camera, home = aid.inputs.webcam.camera, aid.outside.home
    headset = aid.brain.headset or aid.inputs.headsets.headset
    return Live(
        (size.width(), size.height()),
        camera.state if camera and not aid.inputs.replayed else None,
        headset.source.streaming if headset and not headset.source.simulated else None,
        {hub.id: home.connection_of(hub.id) for hub in home.settings.value.hubs},
    )


def _examine(folder: Path, live: Live) -> tuple[Setup, Findings]:
    from app.doctor.examination import examine

    setup = read_setup(folder, aid_is_open=True, live=live)
    return setup, examine(setup)


def _results_form(
    setup: Setup,
    findings: Findings,
    turn_to: TurnTo,
    again: Callable[[], None],
    back: Callable[[], None],
    outcome: tuple[str, str] | None = None,
) -> Form:
    """`outcome` is what became of the support file, and the role of its label."""

    def come_back(outcome: tuple[str, str] | None = None) -> None:
        turn_to(partial(_results_form, setup, findings, turn_to, again, back, outcome))

    def choose_folder() -> Form:
        return FileForm(tr("Save a support file"), promise, [], save, come_back, tr("Save it here"))

    def save(folder: Path) -> None:
        turn_to(partial(Waiting, in_background(partial(save_support_file, folder, setup, findings)), finish))

    def finish(work: Future[Path]) -> None:
        try:
            come_back((tr("Saved as {file}.", file=work.result()), ""))
        except UserError as error:
            come_back((error.text, "problem"))

    form, promise = Form(), tr("It holds no messages, names, addresses or passwords.")
    form.heading(tr("Check this computer"))
    if outcome is not None:
        form.add(label(*outcome))
    for name, finding in sorted(findings, key=lambda entry: _WORST_FIRST.index(entry[1].verdict)):
        role = "problem" if finding.verdict in _WORST_FIRST[:2] else ""
        form.add(label(f"{tr(TITLES[name])} ({tr(VERDICTS[finding.verdict])}): {finding.text}", role))
        if finding.advice:
            form.explain(finding.what_to_do)
    form.add(button(tr("Check again"), again))
    form.add(button(tr("Save a support file"), lambda: turn_to(choose_folder)))
    form.explain(promise)
    form.add(button(tr("Back"), back))
    return form
