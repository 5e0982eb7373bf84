"""The predictor for the present language, kept in step with what the person says."""

import logging
from collections.abc import Callable, Sequence
from concurrent.futures import Executor, Future
from dataclasses import replace
from functools import lru_cache

from app.i18n import tr
from app.learning.surroundings import Surroundings
from app.pages.boards import ready_phrases
from app.pages.notices import Notices
from app.profile.profile import Profile
from prediction.mixture import GeneralModel
from prediction.predictor import Predictor
from prediction.shipped.model import LanguageModel
from prediction.situation import Overheard, Said
from resources import RESOURCES

log = logging.getLogger(__name__)


@lru_cache(maxsize=1)
def shipped_model(language: str) -> GeneralModel:
    return LanguageModel.load(RESOURCES / "models" / language)


class Vocabulary:
    """Loads in two steps on the worker, so that the shipped model predicts while a long history is still being read.

    The worker does its jobs in order, so a load sees all that was said before it was asked for; what is said
    meanwhile is taught to the new predictor when it arrives.
    """

    def __init__(
        self,
        profile: Profile,
        worker: Executor,
        general: Callable[[str], GeneralModel],
        surroundings: Surroundings,
        notices: Notices,
    ) -> None:
        self._profile = profile
        self._worker = worker
        self._general = general
        self._surroundings = surroundings
        self._notices = notices
        self._language = ""
        self._predictor: Predictor | None = None
        self._loading: list[Future[tuple[Predictor, set[str]]]] = []
        self._said_meanwhile: list[Said] = []
        self._removals_meanwhile: dict[str, bool] = {}
        self._told: object = None
        self.removed: set[str] = set()
        self.overheard = Overheard()

    @property
    def predictor(self) -> Predictor | None:
        """None while it loads, or if it cannot; the keyboard then works without suggestions."""
        expectation = replace(self._surroundings.expectation, overheard=self.overheard)
        surroundings = self._surroundings.situation, expectation
        if self._predictor is not None and self._told != surroundings:
            self._told = surroundings
            self._predictor.set_situation(*surroundings)
        return self._predictor if self._language == self._profile.settings.value.language else None

    def tick(self) -> bool:
        """True when the suggestions have changed."""
        if self._language != (language := self._profile.settings.value.language):
            self._language, self._predictor = language, None
            self._reload(False, True)
        if not self._loading or not self._loading[0].done():
            return False
        try:
            self._predictor, self.removed = self._loading.pop(0).result()
        except Exception:
            log.exception("The predictor failed to load")
            self._notices.warn(tr("Word prediction could not be loaded. Spelling works as usual."))
            return False
        self._told = None
        for said in self._said_meanwhile:
            self._predictor.learn(said)
        self._apply_removals(self._removals_meanwhile)
        return True

    def learn(self, text: str) -> None:
        """The person has spoken or sent this."""
        if self._surroundings.may_learn and text:
            said = Said(text, self._surroundings.situation)
            self._worker.submit(self._profile.records.add_spoken, self._language, said)
            if self._loading:
                self._said_meanwhile.append(said)
            if self._predictor is not None:
                self._predictor.learn(said)
        self._surroundings.spoke()
        self.overheard = replace(self.overheard, replies=())

    def set_removed(self, word: str, removed: bool) -> None:
        self._worker.submit(self._profile.records.set_removed, self._language, word.lower(), removed)
        self._removals_meanwhile[word.lower()] = removed
        self._apply_removals({word.lower(): removed})

    def import_writing(self, texts: Sequence[str]) -> Future[bool]:
        """The result says whether anything was added."""
        added = self._worker.submit(self._profile.records.add_imported, self._language, texts)
        self._reload(True)
        return added

    def delete_imported(self) -> None:
        self._worker.submit(self._profile.records.delete_imported, self._language)
        self._reload(True)

    def _apply_removals(self, removals: dict[str, bool]) -> None:
        self.removed = {word for word in (*self.removed, *removals) if removals.get(word, True)}
        if self._predictor is not None:
            self._predictor.remove(self.removed)

    def _reload(self, *steps: bool) -> None:
        self._said_meanwhile, self._removals_meanwhile = [], {}
        self._loading = [self._worker.submit(self._load, self._language, with_history) for with_history in steps]

    def _load(self, language: str, with_history: bool) -> tuple[Predictor, set[str]]:
        personal = self._profile.personal_models.load(language) if with_history else None
        predictor = Predictor(self._general(language), personal, ready_phrases(language))
        return predictor, self._profile.records.removed_words(language)
