"""One model, three answers: the next words, the next letter, and whole sentences."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from prediction.mixture import GeneralModel, Mixture
from prediction.personal import PersonalModel, Weights
from prediction.sentence_index import SentenceIndex, key_of
from prediction.situation import Expectation, Said, Situation
from prediction.text import LONGEST_WORD, fold, sentence_so_far, split_last_word

# A name that the person has spoken is offered by this letter at the latest.
NAME_LETTERS = 2
# How often someone spells on although their word is, or was, on offer.
_OVERLOOKED = 0.1
_LEAST_UNKNOWN = 1e-4
_PHRASE_WEIGHT = 0.5
_LONGEST_HISTORY = 40


@dataclass(frozen=True)
class Forecast:
    """The chance of each way of going on, summing to 1. In `letters`, a space stands for the end of the word."""

    words: dict[str, float]
    letters: dict[str, float]


@dataclass(frozen=True)
class Chain:
    """The likeliest word, its next letter, and the word after it."""

    letter: str = ""
    word: str = ""
    next_word: str = ""


class Predictor:
    """Every question takes the whole text so far. For one thread at a time."""

    def __init__(
        self, general: GeneralModel, personal: PersonalModel | None = None, phrases: Iterable[str] = ()
    ) -> None:
        self._mixture = Mixture(general, personal or PersonalModel())
        self._phrases = SentenceIndex()
        self._phrases.add(phrases)
        self._forget_answers()

    def learn(self, said: Said) -> None:
        self._mixture.learn(said)
        self._forget_answers()

    def remove(self, removed: Iterable[str]) -> None:
        """Never offer these lower-case words, or a sentence that holds one. They can still be spelled."""
        self._mixture.remove(removed)
        self._forget_answers()

    def set_situation(self, situation: Situation, expectation: Expectation) -> None:
        self._mixture.set_situation(situation, expectation)
        self._forget_answers()

    def learned_words(self) -> list[tuple[str, int, bool]]:
        return self._mixture.learned_words()

    def words(self, text: str, count: int = 5) -> list[str]:
        """The likeliest words, leaving out those offered for a shorter prefix of this word."""
        typed = self._turn_to(text)
        return [self._written(number, typed) for number in self._offers(typed.lower(), count)[-1]]

    def letters(self, text: str) -> dict[str, float]:
        """The probability of each next character. None that the language has is ever zero."""
        typed = self._turn_to(text)
        return _normalised(self._letter_masses(typed.lower(), self._probabilities))

    def forecast(self, text: str, count: int = 5) -> Forecast:
        """What a person who has `count` words on offer is likely to select next."""
        typed = self._turn_to(text)
        offers = self._offers(typed.lower(), count)
        spelled_out = self._probabilities.copy()
        spelled_out[[number for offer in offers for number in offer]] *= _OVERLOOKED
        letters = self._letter_masses(typed.lower(), spelled_out)
        picked = {self._written(number, typed): score * (1 - _OVERLOOKED) for number, score in offers[-1].items()}
        total = sum(letters.values()) + sum(picked.values())
        return Forecast(_normalised(picked, total), _normalised(letters, total))

    def chain(self, text: str) -> Chain:
        typed = self._turn_to(text)
        found, fit = self._mixture.lexicon.matches(typed.lower())
        chances = self._probabilities[found] * fit
        if not chances.any():
            return Chain()
        number = int(found[np.argmax(chances)])
        word = self._written(number, typed)
        following = self.words(text[: len(text) - len(typed)] + word + " ", 1)
        # A word that corrects what was typed has no next letter.
        letter = (word[len(typed) : len(typed) + 1] or " ") if word.lower().startswith(typed.lower()) else ""
        return Chain(letter, word, "".join(following))

    def sentences(self, text: str, count: int) -> list[str]:
        """The person's own sentences and the ready phrases that the last sentence of the text could stand for."""
        typed, mixture = sentence_so_far(text).lstrip(), self._mixture
        found = [
            *mixture.personal.index.search(typed, mixture.sentence_weights, 4 * count),
            *self._phrases.search(typed, np.full(len(self._phrases), _PHRASE_WEIGHT), len(self._phrases)),
        ]
        best: dict[str, str] = {}
        for _, sentence in sorted(found, key=lambda scored: -scored[0]):
            if len(best) < count and mixture.allows(sentence):
                best.setdefault(key_of(sentence), sentence)
        return list(best.values())

    def _forget_answers(self) -> None:
        self._history: Sequence[str] | None = None
        self._probabilities: Weights = np.empty(0)
        self._offered: dict[tuple[str, int], dict[int, float]] = {}
        self._opens_sentence = False

    def _turn_to(self, text: str) -> str:
        """Get ready for the word being written, and return what has been typed of it."""
        history, typed = split_last_word(text)
        history = history[-_LONGEST_HISTORY:]
        if history != self._history:
            self._history, self._probabilities, self._offered = history, self._mixture.probabilities(history), {}
        self._opens_sentence = not sentence_so_far(text).removesuffix(typed).strip(' "(')
        return typed

    def _written(self, number: int, typed: str) -> str:
        word = self._mixture.spelled(number)
        return word[0].upper() + word[1:] if self._opens_sentence or typed[:1].isupper() else word

    def _offers(self, prefix: str, count: int) -> list[dict[int, float]]:
        """The words on offer, with their scores, at each length of the prefix from none to all."""
        offers: list[dict[int, float]] = []
        for length in range(min(len(prefix), LONGEST_WORD + 1) + 1):
            if (key := (prefix[:length], count)) not in self._offered:
                self._offered[key] = self._offer(*key, passed=[number for offer in offers for number in offer])
            offers.append(self._offered[key])
        return offers

    def _offer(self, prefix: str, count: int, passed: list[int]) -> dict[int, float]:
        lexicon = self._mixture.lexicon
        found, fit = lexicon.matches(prefix)
        scores = np.zeros(len(lexicon))
        scores[found] = self._probabilities[found] * fit
        itself = lexicon.index.get(prefix)
        scores[[number for number in passed if not self._lacks_only_its_marks(prefix, number)]] = 0
        if itself is not None and self._mixture.spelled(itself) in (prefix, "I"):
            scores[itself] = 0
        found = found[scores[found] > 0]
        if len(found) > count:
            found = found[np.argpartition(-scores[found], count)[:count]]
        best = sorted(found.tolist(), key=lambda number: (-scores[number], number))
        if len(prefix) == NAME_LETTERS and count > 1:
            name = next((number for number in self._mixture.spoken_names(prefix) if scores[number] > 0), None)
            if name is not None and name not in best:
                best[-1] = name
        return {number: float(scores[number]) for number in best}

    def _lacks_only_its_marks(self, prefix: str, number: int) -> bool:
        """Someone who has typed all of "perche" or "dont" needs its proper form, even if they overlooked it."""
        word, plain = self._mixture.lexicon.words[number], self._mixture.lexicon.index.get(prefix)
        if len(prefix) < 3 or word == prefix:
            return False
        if fold(word) != fold(prefix):
            return plain is None and word.replace("'", "") == prefix
        return plain is None or bool(self._probabilities[plain] < self._probabilities[number])

    def _letter_masses(self, prefix: str, probabilities: Weights) -> dict[str, float]:
        general, prefix = self._mixture.general, prefix[-LONGEST_WORD - 1 :]
        unknown = max(_LEAST_UNKNOWN, 1 - float(self._probabilities.sum()))
        unknown *= math.prod(
            general.spelling(prefix[:length]).get(letter, _LEAST_UNKNOWN) for length, letter in enumerate(prefix)
        )
        masses = defaultdict(float, {letter: unknown * chance for letter, chance in general.spelling(prefix).items()})
        found, next_codes = self._mixture.lexicon.continuations(prefix)
        by_code = np.bincount(next_codes, probabilities[found])
        for code in np.flatnonzero(by_code):
            masses[chr(code) if code else " "] += float(by_code[code])
        return masses


def _normalised(masses: dict[str, float], total: float | None = None) -> dict[str, float]:
    total = total or sum(masses.values())
    return {key: mass / total for key, mass in masses.items()}
