"""What goes on the sheet, and saving it with the letter board."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Annotated, Literal

from pydantic import Field

from app.aid.aid import Aid
from app.care.boards.session import Session, unused_path
from app.care.file_form import FileForm
from app.care.form import Form, TurnTo, button, label, text_field
from app.care.printing.sheets import about_me, letter_board
from app.errors import unsaved
from app.i18n import later, tr
from app.inputs.kinds import INPUT_LABELS
from app.profile.files import write_atomically
from app.profile.settings import Stored
from app.profile.stored_file import StoredFile

_LONGEST = 300
_Words = Annotated[str, Field(max_length=_LONGEST)]
_HEADINGS = {
    "yes": later("How I say yes"),
    "no": later("How I say no"),
    "needs": later("What you must know"),
    "contact": later("Whom to call"),
}


class AboutMe(Stored):
    version: Literal[1] = 1
    yes: _Words = ""
    no: _Words = ""
    needs: _Words = ""
    contact: _Words = ""


def printing_form(aid: Aid, turn_to: TurnTo, back: Callable[[], None]) -> Form:
    return _PrintingForm(Session(aid, turn_to), aid.world.profile.stored_file("about-me.json", AboutMe()), back)


class _PrintingForm(Form):
    def __init__(self, session: Session, about: StoredFile[AboutMe], back: Callable[[], None]) -> None:
        super().__init__()
        self.heading(tr("How I communicate"))
        self.explain(tr("Print this sheet and the letter board, and keep them by the bed."))
        for name, heading in _HEADINGS.items():
            field = text_field(tr(heading), lambda: None, getattr(about.value, name))
            field.setMaxLength(_LONGEST)
            field.textEdited.connect(lambda words, name=name: about.change(**{name: words}))
            self.first_field = self.first_field or field
            self.add(label(tr(heading)))
            self.add(field)
        save = partial(_save, session, about, back)
        chooser = partial(FileForm, tr("Paper sheets"), tr("Two PDF files."), [], save, back, tr("Save it here"))
        self.add(button(tr("Save for printing"), partial(session.turn_to, chooser)))
        self.add(button(tr("Back"), back))


def _save(session: Session, about: StoredFile[AboutMe], back: Callable[[], None], folder: Path) -> None:
    aid, own = session.aid, [(tr(heading), getattr(about.value, name)) for name, heading in _HEADINGS.items()]
    way = tr(INPUT_LABELS[aid.settings.main_input])
    sections = [
        (tr("Please talk to me"), tr("I cannot speak. Ask one yes-or-no question at a time, and wait for my answer.")),
        *own[:2],
        (tr("My aid"), tr("Keep it switched on, charged and where I can see it. I work it by: {input}.", input=way)),
        (tr("Without my aid"), tr("Use my letter board. Give me a way to call you before you leave.")),
        *own[2:],
    ]
    files = {"letter-board.pdf": letter_board(), "how-i-communicate.pdf": about_me(aid.settings.name, sections)}

    def tell(paths: list[Path]) -> None:
        session.tell("\n".join(tr("Saved as {path}.", path=path) for path in paths), back, role="")

    session.run(lambda: [_write(folder / name, content) for name, content in files.items()], tell, back)


def _write(path: Path, content: bytes) -> Path:
    try:
        write_atomically(path := unused_path(path), content)
    except OSError as error:
        raise unsaved(path.name, error) from error
    return path
