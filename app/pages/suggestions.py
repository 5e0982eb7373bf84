"""What prediction puts on the keyboard: words, the chain, sentences, and how likely each key is."""

from dataclasses import dataclass, field
from functools import partial

from app.i18n import tr
from app.learning.vocabulary import Vocabulary
from app.pages import editing
from app.pages.book import Book
from app.pages.message import Message
from app.pages.model import Action, Cell, Page, Panel, Tone
from app.pages.overflow import suggestion_count
from app.profile.settings import Settings
from app.profile.stored_file import StoredFile
from prediction.predictor import Chain, Predictor
from prediction.text import split_last_word

SENTENCES = "sentences"
_SENTENCES_LISTED = 9
_LONGEST_UNDO_LABEL = 18
_EMPTY = Cell("", None, tone=Tone.SUGGESTION)
# The chain's three cells take this much of the chance of the letter that they stand for.
_CHAIN_SHARE = 0.3


@dataclass(frozen=True)
class Offered:
    """`letters` is the chance of each key, a space standing for the end of the word; empty when nothing is known."""

    cells: tuple[Cell, ...] = ()
    sentence: Cell | None = None
    letters: dict[str, float] = field(default_factory=dict)
    chain: tuple[str, ...] = ()


class Suggestions:
    def __init__(self, book: Book, message: Message, vocabulary: Vocabulary, settings: StoredFile[Settings]) -> None:
        self._book = book
        self._message = message
        self._vocabulary = vocabulary
        self._settings = settings
        book.add_page(SENTENCES, lambda _: self._sentences_page())
        book.add_action("word", self._pick_words)
        book.add_action("sentence", self._pick_sentence)

    def offered(self) -> Offered:
        """Empty cells hold the places of missing suggestions, so that nothing moves."""
        style, predictor, text = self._settings.value.suggestions, self._vocabulary.predictor, self._message.text
        count = {"words": suggestion_count(self._book.grid), "chain": 3, "off": 0}[style]
        if predictor is None:
            return Offered((_EMPTY,) * count, _EMPTY if count else None)
        if style == "off":
            return Offered(letters=predictor.letters(text))
        sentence = next((_sentence_cell(sentence) for sentence in predictor.sentences(text, 1)), _EMPTY)
        if style == "chain":
            return _chained(predictor, text, sentence)
        forecast = predictor.forecast(text, count)
        cells = [Cell(word, Action("word", word), tone=Tone.SUGGESTION, weight=p) for word, p in forecast.words.items()]
        if len(cells) < count and not self._book.grid.free:
            # A limited grid has no cell for the sentence; initials leave room, as they begin few words.
            cells += [*[_EMPTY] * (count - len(cells) - 1), sentence]
        return Offered((*cells, *[_EMPTY] * (count - len(cells))), sentence, forecast.letters)

    def _pick_words(self, words: str) -> None:
        self._message.change(editing.complete_word(self._message.text, words), partial(_quoted, words))

    def _pick_sentence(self, sentence: str) -> None:
        self._message.change(editing.complete_sentence(self._message.text, sentence), partial(_quoted, sentence))
        self._book.close(SENTENCES)

    def _sentences_page(self) -> Page:
        predictor = self._vocabulary.predictor
        found = predictor.sentences(self._message.text, _SENTENCES_LISTED) if predictor else []
        if not found:
            hint = tr("No sentence fits. Type the first letters of one that you have said before, or its initials.")
            return Page(tr("Sentences"), panel=Panel.TEXT, text=hint)
        return Page(
            tr("Sentences"), tuple(_sentence_cell(sentence, 1 / rank) for rank, sentence in enumerate(found, 1))
        )


def _sentence_cell(sentence: str, weight: float = 0.03) -> Cell:
    return Cell(sentence, Action("sentence", sentence), tone=Tone.SENTENCE, weight=weight)


def _chained(predictor: Predictor, text: str, sentence: Cell) -> Offered:
    """Each cell accepts the chain up to its own colour."""
    chain, letters = predictor.chain(text), predictor.letters(text)
    if chain == Chain():
        return Offered((_EMPTY,) * 3, sentence, letters)
    weight = _CHAIN_SHARE * letters.get(chain.letter.lower(), 1)
    both = f"{chain.word} {chain.next_word}".strip()
    cells = (
        Cell(chain.letter.strip() or tr("Space"), Action("type", chain.letter), tone=Tone.CHAIN_LETTER, weight=weight),
        Cell(chain.word, Action("word", chain.word), tone=Tone.CHAIN_WORD, weight=weight),
        Cell(both, Action("word", both), tone=Tone.CHAIN_NEXT, weight=weight / 3),
    )
    if not chain.letter:
        return Offered((_EMPTY, *cells[1:]), sentence, letters)
    rest = chain.word[len(split_last_word(text)[1]) + 1 :]
    return Offered(cells, sentence, letters, (chain.letter.strip(), rest, f" {chain.next_word}"))


def _quoted(text: str) -> str:
    return f"“{text}”" if len(text) <= _LONGEST_UNDO_LABEL else f"“{text[:_LONGEST_UNDO_LABEL]}…”"
