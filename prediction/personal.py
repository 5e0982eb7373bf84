"""Everything the person has said, as one run of word numbers.

No counts are kept. Each question scans the run, which takes a millisecond or two for a million words, and lets every
sentence count for as much as its situation is like the present one.
"""

from collections.abc import Iterable, Sequence
from dataclasses import astuple, dataclass, field

import numpy as np
from numpy.typing import NDArray

from prediction.sentence_index import SentenceIndex
from prediction.situation import Said, Situation
from prediction.text import LONGEST_WORD, WORD, sentences

Weights = NDArray[np.float64]

BOUNDARY = 0
LONGEST_CONTEXT = 3
LONGEST_SENTENCE = 160
# Beside the whole history, which counts 1: all that was said with this companion, in this place, at this time of day.
_SHARES = (3.0, 1.0, 0.5)
_RECENT_SENTENCES, _RECENT_SHARE = 50, 1.0
# A situation met only once or twice must not drown out the rest.
_MOST_BOOST = 300.0


def _no_numbers() -> NDArray[np.int32]:
    return np.empty(0, np.int32)


@dataclass
class PersonalModel:
    words: list[str] = field(default_factory=lambda: [""])
    # Each word as it was last written with a capital, and how much more often it has one than not.
    capitalised: list[str] = field(default_factory=lambda: [""])
    capital_votes: list[int] = field(default_factory=lambda: [0])
    # A boundary comes before each sentence.
    run: NDArray[np.int32] = field(default_factory=_no_numbers)
    tags: list[str] = field(default_factory=lambda: [""])
    # For each sentence: its companion, place and daypart as tags, whether it was spoken, and its place in the index.
    facts: NDArray[np.int32] = field(default_factory=lambda: np.empty((0, 5), np.int32))
    index: SentenceIndex = field(default_factory=SentenceIndex)

    def __post_init__(self) -> None:
        self._numbers = {word: number for number, word in enumerate(self.words)}
        self._count_sentences()

    def learn(self, messages: Iterable[Said]) -> None:
        run: list[int] = []
        facts: list[tuple[int, ...]] = []
        texts: list[str] = []
        for said in messages:
            tags = [self._tag(name) for name in astuple(said.situation)]
            for sentence in sentences(said.text):
                if numbers := self._number_words(sentence):
                    run += [BOUNDARY, *numbers]
                    facts.append((*tags, not said.imported))
                    texts.append(sentence if len(sentence) <= LONGEST_SENTENCE else "")
        if facts:
            self.run = np.concatenate([self.run, np.array(run, np.int32)])
            self.facts = np.vstack([self.facts, np.column_stack([facts, self.index.add(texts)]).astype(np.int32)])
            self._count_sentences()

    def counts(self) -> NDArray[np.intp]:
        """How often each word was used."""
        return np.bincount(self.run[self.run != BOUNDARY], minlength=len(self.words))

    def last_spoken(self) -> NDArray[np.intp]:
        """For each word, how late in the run it was last spoken through the aid; 0 if never."""
        spoken = np.flatnonzero(self.facts[:, 3].astype(bool)[self._sentence_of])
        latest = np.zeros(len(self.words), np.intp)
        latest[self.run[spoken]] = spoken
        latest[BOUNDARY] = 0
        return latest

    def sentence_weights(self, situation: Situation) -> Weights:
        total = len(self.facts)
        weights = np.ones(total)
        spoken = np.flatnonzero(self.facts[:, 3])
        groups = [(spoken[-_RECENT_SENTENCES:], _RECENT_SHARE)]
        for column, (name, share) in enumerate(zip(astuple(situation), _SHARES, strict=True)):
            if name and name in self.tags:
                groups.append((np.flatnonzero(self.facts[:, column] == self.tags.index(name)), share))
        for members, share in groups:
            weights[members] += share * min(_MOST_BOOST, total / max(1, len(members)))
        return weights

    def index_weights(self, weights: Weights) -> Weights:
        return np.bincount(self.facts[:, 4], weights, len(self.index)).astype(np.float64)

    def frequencies(self, weights: Weights) -> Weights:
        """The share of each word among all words."""
        totals = np.bincount(self.run, weights[self._sentence_of], len(self.words)).astype(np.float64)
        totals[BOUNDARY] = 0
        return totals / max(float(totals.sum()), 1.0)

    def followers(self, history: Sequence[str], weights: Weights) -> list[tuple[Weights, float]]:
        """What followed the last one, two and three words, while any was met: each word's share, and a confidence."""
        context = [BOUNDARY, *(self._numbers.get(word, -1) for word in history)][-LONGEST_CONTEXT:]
        places = np.flatnonzero(self.run[:-1] == context[-1]) + 1
        places = places[self.run[places] != BOUNDARY]
        found = []
        for distance, word in enumerate(reversed(context), start=1):
            places = places[self.run[places - distance] == word]
            if not len(places):
                break
            totals = np.bincount(self.run[places], weights[self._sentence_of[places]], len(self.words))
            # Witten-Bell: the more kinds of word have followed, the likelier that another will.
            found.append((totals / totals.sum(), len(places) / (len(places) + int(np.count_nonzero(totals)))))
        return found

    def _count_sentences(self) -> None:
        self._sentence_of = np.cumsum(self.run == BOUNDARY, dtype=np.int32) - 1

    def _tag(self, name: str) -> int:
        if name not in self.tags:
            self.tags.append(name)
        return self.tags.index(name)

    def _number_words(self, sentence: str) -> list[int]:
        numbers, shouted = [], sentence.isupper()
        for position, written in enumerate(WORD.findall(sentence)):
            # A quotation in 'single marks' ends in one, which is no part of its last word; Italian's po' keeps it.
            written = written.rstrip("'") if len(written) > 3 else written
            if len(word := written.lower()) > LONGEST_WORD:
                continue
            number = self._numbers.setdefault(word, len(self.words))
            if number == len(self.words):
                self.words.append(word)
                self.capitalised.append(word)
                self.capital_votes.append(0)
            if written == word:
                self.capital_votes[number] -= 1
            elif not shouted:
                self.capitalised[number] = written
                self.capital_votes[number] += position > 0
            numbers.append(number)
        return numbers
