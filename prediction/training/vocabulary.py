"""Chooses the words that a model offers, and how each is written."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from prediction.text import LONGEST_WORD
from prediction.training.corpus import Corpus
from prediction.training.recipe import Recipe

# A word is taken for a typing mistake if one slip away there is a word this many times as common.
_TYPO_RATIO = 30
_SHORTEST_TYPO = 5
_REGULAR_ENDINGS = 4
# Titles and shouting put capitals on ordinary words, so a majority is not enough.
_NAME_SHARE = 0.6
_HEAD_START_OF_LOWER_CASE = 0.5


def choose_spellings(corpora: Sequence[Corpus], recipe: Recipe) -> list[str]:
    """The vocabulary as it is written in mid-sentence, most useful word first."""
    counts: Counter[str] = Counter()
    usefulness: defaultdict[str, float] = defaultdict(float)
    vouched: set[str] = set()
    in_target: set[str] = set()
    for corpus in corpora:
        found = Counter(word.lower() for sentence in corpus.sentences for word in sentence)
        counts.update(found)
        for word, count in found.items():
            usefulness[word] += count * corpus.source.weight
        if corpus.source.well_spelled:
            vouched.update(found)
        if corpus.source.target:
            in_target.update(found)
    vouched |= _inflections(vouched) & counts.keys()
    writable = re.compile(f"[{re.escape(recipe.letters)}']{{1,{LONGEST_WORD}}}")
    words = [
        word
        for word, count in counts.items()
        if writable.fullmatch(word)
        and not is_blocked(word, recipe)
        and (word in vouched or ((count > 1 or word in in_target) and not _is_typo(word, counts, recipe.letters)))
    ]
    words.sort(key=lambda word: (-usefulness[word], len(word), word))
    forms = _written_forms(corpora)
    return [_usual_form(word, forms[word]) for word in words[: recipe.vocabulary]]


def is_blocked(word: str, recipe: Recipe) -> bool:
    return any(pattern.fullmatch(part) for part in {word, *word.split("'")} for pattern in recipe.blocked)


def _inflections(words: set[str]) -> set[str]:
    """The words with each of the endings that most often turn one of them into another, such as "s" and "ing"."""
    stems = [word for word in sorted(words) if len(word) >= _SHORTEST_TYPO - 1]
    endings = Counter(word[-size:] for word in stems for size in (1, 2, 3) if word[:-size] in words)
    return {stem + ending for ending, _ in endings.most_common(_REGULAR_ENDINGS) for stem in stems}


def _is_typo(word: str, counts: Counter[str], letters: str) -> bool:
    common = _TYPO_RATIO * counts[word]
    return len(word) >= _SHORTEST_TYPO and any(counts.get(other, 0) >= common for other in _slips(word, letters))


def _slips(word: str, letters: str) -> Iterator[str]:
    """Not at the first or last letter, where a change usually makes another word or an inflection."""
    for at in range(1, len(word)):
        before, after = word[:at], word[at:]
        yield from (before + letter + after for letter in letters)
        if len(after) > 1:
            yield before + after[1:]
            yield before + after[1] + after[0] + after[2:]
            yield from (before + letter + after[1:] for letter in letters)


def _written_forms(corpora: Sequence[Corpus]) -> defaultdict[str, dict[str, float]]:
    """Votes for each way of writing each word. No corpus outvotes the others by talking about "Frozen" a lot."""
    forms: defaultdict[str, dict[str, float]] = defaultdict(dict)
    for corpus in corpora:
        votes: defaultdict[str, Counter[str]] = defaultdict(Counter)
        # A sentence with no capital, or with one on every word, does not show which words need them.
        for words in corpus.sentences:
            if words[0][0].isupper() and any(map(str.islower, words)):
                for written in words[1:]:
                    votes[written.lower()][written] += 1
        for word, found in votes.items():
            say = math.log1p(found.total()) * (3 if corpus.source.well_spelled else 1) / found.total()
            for written, count in found.items():
                forms[word][written] = forms[word].get(written, 0) + count * say
    return forms


def _usual_form(word: str, forms: dict[str, float]) -> str:
    capitals = {written: votes for written, votes in forms.items() if written != word}
    is_name = sum(capitals.values()) > _NAME_SHARE * (sum(forms.values()) + _HEAD_START_OF_LOWER_CASE)
    return max(capitals, key=capitals.__getitem__) if is_name else word
