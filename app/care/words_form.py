"""The words that have been learned, and removing one for good."""

from collections.abc import Callable

from PySide6.QtWidgets import QListWidget

from app.aid.aid import Aid
from app.care.form import Form, button, label, text_field
from app.i18n import tr
from prediction.text import WORD, fold, tidy

_MOST_LISTED = 200


class WordsForm(Form):
    def __init__(self, aid: Aid, back: Callable[[], None]) -> None:
        super().__init__()
        self._aid = aid
        self._listed_for: object = None
        self._learned: list[tuple[str, str, int]] = []
        self._listed: list[str] = []
        self.heading(tr("Learned words"))
        self.add(label(tr("Names and new words come first. A removed word is never suggested again."), "hint"))
        self.first_field = self._search = text_field(tr("Find a word"), self._fill)
        self._search.textChanged.connect(self._fill)
        self._list = QListWidget()
        self._list.setAccessibleName(tr("Learned words"))
        self.add(self._search)
        self.column.addWidget(self._list, 1)
        self.add(button(tr("Remove"), lambda: self._mark(True)), button(tr("Allow again"), lambda: self._mark(False)))
        self.add(button(tr("Back"), back))

    def tick(self) -> None:
        if self._listed_for is not (predictor := self._aid.vocabulary.predictor):
            self._listed_for = predictor
            found = sorted(predictor.learned_words() if predictor else [], key=lambda word: (not word[2], -word[1]))
            self._learned = [(fold(word), word, count) for word, count, _ in found]
            self._fill()

    def _fill(self) -> None:
        typed, removed = tidy(self._search.text()).strip(), self._aid.vocabulary.removed
        start = fold(typed)
        rows = {word: count for folded, word, count in self._learned if folded.startswith(start)}
        # A word that only the shipped model knows can be removed too, by typing it in full.
        others = {word for word in removed if fold(word).startswith(start)} | set(WORD.findall(typed.lower())[:1])
        self._listed = [*list(rows)[:_MOST_LISTED], *sorted(others - {word.lower() for word in rows})]
        self._list.clear()
        for word in self._listed:
            note = tr("removed") if word.lower() in removed else f"× {rows.get(word, 0)}"
            self._list.addItem(f"{word}   ({note})")
        self._list.setCurrentRow(0 if typed else -1)

    def _mark(self, removed: bool) -> None:
        if (row := self._list.currentRow()) >= 0:
            self._aid.set_word_removed(self._listed[row], removed)
            self._fill()
            self._list.setCurrentRow(min(row, len(self._listed) - 1))
