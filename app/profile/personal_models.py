"""Each language's personal model: read from its file, brought up to date from the history, and saved again."""

import logging
from contextlib import suppress
from pathlib import Path

from app.i18n import later
from app.profile.files import Phrase, kept_as, set_aside, write_atomically
from app.profile.records import Records
from prediction.personal import PersonalModel
from prediction.personal_file import DamagedModelError, from_file, to_bytes

log = logging.getLogger(__name__)


class PersonalModels:
    """For the worker thread that owns `records`."""

    def __init__(self, records: Records) -> None:
        self._records = records

    def load(self, language: str, save: bool = True) -> PersonalModel:
        path, edition = self._records.folder / f"personal-{language}.npz", self._records.edition()
        model, bookmark = self._read(path, tidy_up=save) or (PersonalModel(), "")
        saved_edition, _, last = bookmark.partition("/")
        if saved_edition != edition or not last.isdecimal():
            model, last = PersonalModel(), "0"
        messages, latest = self._records.messages(language, after=int(last))
        while messages:
            model.learn(messages)
            messages, latest = self._records.messages(language, after=latest)
        if save and edition and bookmark != f"{edition}/{latest}":
            try:
                write_atomically(path, to_bytes(model, f"{edition}/{latest}"))
            except OSError:
                log.exception("The personal model was not saved, so the next start will rebuild it")
        return model

    def _read(self, path: Path, tidy_up: bool) -> tuple[PersonalModel, str] | None:
        try:
            with suppress(OSError), path.open("rb") as file:
                return from_file(file)
        except DamagedModelError:
            if tidy_up and (kept := set_aside(path)):
                rebuilt = Phrase(later("The learned words were damaged, and are being rebuilt from the history."))
                self._records.report((rebuilt, kept_as(kept)))
        return None
