"""Adding the person's books, and removing them."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from app.aid.aid import Aid
from app.books.importing import PATTERNS
from app.care.file_form import FileForm
from app.care.form import Form, TurnTo, button, label, question_form
from app.i18n import tr


def books_form(aid: Aid, turn_to: TurnTo, back: Callable[[], None]) -> Form:
    return _BooksForm(aid, turn_to, back)


class _BooksForm(Form):
    def __init__(self, aid: Aid, turn_to: TurnTo, back: Callable[[], None]) -> None:
        super().__init__()
        here = partial(turn_to, partial(books_form, aid, turn_to, back))
        self._shelf = shelf = aid.beyond.reader.shelf
        self.busy = shelf.adding
        self.heading(tr("Books"))
        if shelf.adding:
            self.add(label(tr("One moment…")))
        else:
            outcome, failed = shelf.outcome
            if outcome:
                self.add(label(outcome, "problem" if failed else ""))
            self.add_explained(
                button(tr("Add a book"), partial(turn_to, partial(_file_form, aid, here))),
                tr("Its words are copied into the profile, and are part of a backup."),
            )
            for key, entry in sorted(shelf.books.items(), key=lambda book: book[1].title.casefold()):
                remove = button(tr("Remove"), partial(turn_to, partial(_ask, aid, key, entry.title, here)))
                remove.setAccessibleName(tr("Remove {name}", name=entry.title))
                self.add(label(entry.title), remove)
        self.add(button(tr("Back"), back))

    def tick(self) -> None:
        self.outdated = self.busy != self._shelf.adding


def _file_form(aid: Aid, back: Callable[[], None]) -> Form:
    def add(path: Path) -> None:
        aid.beyond.reader.shelf.add(path)
        back()

    return FileForm(tr("Add a book"), tr("A text file, or an EPUB without DRM."), PATTERNS, add, back)


def _ask(aid: Aid, key: str, title: str, back: Callable[[], None]) -> Form:
    def remove() -> None:
        aid.beyond.reader.remove(key)
        back()

    text = tr("Remove “{title}”, and the person’s place in it?", title=title)
    return question_form(text, (tr("No, keep it"), back), (tr("Yes, remove it"), remove))
