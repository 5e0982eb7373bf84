"""The probability of every word: the shipped model, the person's own words and the situation, mixed."""

from collections.abc import Iterable, Sequence
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from prediction.lexicon import Lexicon
from prediction.personal import PersonalModel, Weights
from prediction.situation import Expectation, Said, Situation
from prediction.text import LONGEST_WORD, WORD, tidy, words

# The personal model's share, by how many of the last words it has met together before.
_PERSONAL_SHARE = (0.05, 0.12, 0.3, 0.6)
# With this many words of history it has half of that share.
_HALF_TRUST_WORDS = (30, 30, 10, 3)
_EXPECTED_WORD, _EXPECTED_OPENING, _EXPECTED_ENDING = 0.01, 0.25, 0.6
# Shared among the words that were overheard, and among the replies: opening a sentence, and further on in it.
_HEARD_WORDS, _REPLY_OPENING, _REPLY_LATER = 0.08, 0.6, 0.2


class GeneralModel(Protocol):
    """What is needed of a shipped language model."""

    @property
    def words(self) -> Sequence[str]: ...

    @property
    def spellings(self) -> Sequence[str]: ...

    def next_words(self, history: Sequence[str]) -> NDArray[np.float32]: ...

    def spelling(self, prefix: str) -> dict[str, float]: ...


class Mixture:
    """Words are numbered by `lexicon`: the shipped ones first, then the person's own."""

    def __init__(self, general: GeneralModel, personal: PersonalModel) -> None:
        self.general = general
        self.personal = personal
        self.lexicon = Lexicon(general.words)
        self._situation = Situation()
        self._expectation = Expectation()
        self._expected_spellings: dict[int, str] = {}
        self._removed: frozenset[str] = frozenset()
        self._own_numbers: dict[int, int] = {}
        self._own = np.empty(0, np.intp)
        self._take_in_personal_words()

    def learn(self, said: Said) -> None:
        self.personal.learn([said])
        self._take_in_personal_words()

    def remove(self, removed: Iterable[str]) -> None:
        self._removed = frozenset(removed)

    def allows(self, sentence: str) -> bool:
        return self._removed.isdisjoint(words(sentence))

    def set_situation(self, situation: Situation, expectation: Expectation) -> None:
        self._situation, self._expectation = situation, expectation
        self.lexicon.numbers(_usable(" ".join((*expectation.words, *expectation.phrases, expectation.opening))))
        written = [
            word for word in WORD.findall(tidy(" ".join(expectation.words))) if word.lower() in self.lexicon.index
        ]
        self._expected_spellings = {self.lexicon.index[word.lower()]: word for word in written}
        heard = tidy(" ".join((*expectation.overheard.words, *expectation.overheard.replies)))
        self.lexicon.numbers(_usable(heard))
        for word in WORD.findall(heard):
            # Only a name that is new here keeps the capital that it was heard with.
            number = self.lexicon.index.get(word.lower(), -1)
            if number >= len(self.general.words) and number not in self._own_numbers:
                self._expected_spellings.setdefault(number, word)
        self._weigh_history()

    def probabilities(self, history: Sequence[str]) -> Weights:
        """They sum to less than 1; the rest is for words that nobody has met."""
        mixed = np.zeros(len(self.lexicon))
        mixed[: len(self.general.words)] = self.general.next_words(history)
        if len(self._own):
            self._mix_in_personal(mixed, history)
        for share, expected in (*self._expected(history), *self._overheard(history)):
            if expected:
                mixed *= 1 - share
                np.add.at(mixed, [self.lexicon.index[word] for word in expected], share / len(expected))
        mixed[[self.lexicon.index[word] for word in self._removed if word in self.lexicon.index]] = 0
        return mixed

    def spelled(self, number: int) -> str:
        """The word as it is written in the middle of a sentence."""
        if number in self._expected_spellings:
            return self._expected_spellings[number]
        shipped = number < len(self.general.words)
        own = self._own_numbers.get(number)
        # A new word that has only ever opened a sentence is more likely a name than not.
        if own is not None and self.personal.capital_votes[own] >= (1 if shipped else 0):
            return self.personal.capitalised[own]
        return self.general.spellings[number] if shipped else self.lexicon.words[number]

    def spoken_names(self, prefix: str) -> list[int]:
        """The names and new words that the person has spoken and that fit the prefix, latest first."""
        found, fit = self.lexicon.matches(prefix)
        spoken = np.zeros(len(self.lexicon), np.intp)
        spoken[self._own] = self._last_spoken
        found = found[(fit == 1) & (spoken[found] > 0)]
        latest_first = (int(number) for number in found[np.argsort(-spoken[found])])
        return [n for n in latest_first if n >= len(self.general.words) or not self.spelled(n).islower()]

    def learned_words(self) -> list[tuple[str, int, bool]]:
        """Each of the person's words, how often they used it, and whether it is new to the shipped model."""
        counts = self.personal.counts()[1:].tolist()
        own = zip(self._own.tolist(), counts, strict=True)
        return [(self.spelled(number), count, number >= len(self.general.words)) for number, count in own]

    def _take_in_personal_words(self) -> None:
        known = len(self._own) + 1
        added = self.lexicon.numbers(self.personal.words[known:])
        self._own_numbers.update((number, own) for own, number in enumerate(added.tolist(), known))
        self._own = np.concatenate([self._own, added])
        self._last_spoken = self.personal.last_spoken()[1:]
        self._weigh_history()

    def _weigh_history(self) -> None:
        self._weights = self.personal.sentence_weights(self._situation)
        self._frequencies = self.personal.frequencies(self._weights)
        self.sentence_weights = self.personal.index_weights(self._weights)

    def _mix_in_personal(self, mixed: Weights, history: Sequence[str]) -> None:
        followers = self.personal.followers(history, self._weights)
        own = self._frequencies
        for shares, confidence in followers:
            own = confidence * shares + (1 - confidence) * own
        size = len(self.personal.run)
        share = _PERSONAL_SHARE[len(followers)] * size / (size + _HALF_TRUST_WORDS[len(followers)])
        mixed *= 1 - share
        mixed[self._own] += share * own[1:]

    def _expected(self, history: Sequence[str]) -> list[tuple[float, list[str]]]:
        expectation, so_far = self._expectation, list(history)
        anywhere = _EXPECTED_WORD, _usable(" ".join(expectation.words))
        if not so_far:
            return [anywhere, (_EXPECTED_OPENING, _usable(expectation.opening)[:1])]
        begun = [phrase for phrase in map(_usable, expectation.phrases) if phrase[: len(so_far)] == so_far]
        # Only a phrase's last word is raised: "good" leads to much besides "morning".
        return [anywhere, (_EXPECTED_ENDING, [phrase[-1] for phrase in begun if len(phrase) == len(so_far) + 1])]

    def _overheard(self, history: Sequence[str]) -> list[tuple[float, list[str]]]:
        overheard, so_far = self._expectation.overheard, list(history)
        replies = [reply for reply in map(_usable, overheard.replies) if reply]
        heard = _HEARD_WORDS, [word for word in _usable(" ".join(overheard.words)) if word not in so_far]
        if not so_far:
            return [heard, (_REPLY_OPENING, [reply[0] for reply in replies])]
        if not any(reply[0] in so_far for reply in replies):
            # "I would like tea" is as good an answer as "Tea", but a yes or no comes first or not at all.
            named = set(heard[1])
            return [heard, (_REPLY_LATER, [reply[0] for reply in replies if reply[0] in named])]
        going_on = [reply[at] for reply in replies for at in range(1, len(reply)) if so_far[-at:] == reply[:at]]
        return [heard, (_EXPECTED_ENDING, going_on)]


def _usable(text: str) -> list[str]:
    return [word for word in words(text) if len(word) <= LONGEST_WORD]
