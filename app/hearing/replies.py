"""What an utterance suggests: its telling words, and the answers if it is a question. By rules, not by meaning."""

import re
from itertools import dropwhile, takewhile

from app.hearing.grammar import GRAMMARS, Grammar
from prediction.situation import Overheard
from prediction.text import sentences

MOST_REPLIES = 4
_LONGEST_REPLY = 4
_TOKEN = re.compile(r"\w+(?:[-':.]\w+)*'?|[,;:]")
# An Italian article or question word that has lost its vowel is a word of its own.
_ELIDED = re.compile(r"\b(l|un|dell|all|c|cos|com|dov|qual|quant)'(?=\w)", re.IGNORECASE)
_A_LITTLE = re.compile(r"\bun (?:po'|pò|poco) (?:di |d')", re.IGNORECASE)
# Its full stop ends no sentence.
_TITLE = re.compile(r"\b(Mr|Mrs|Ms|Dr|St|Dott|Sig|Prof)\.", re.IGNORECASE)

Phrase = list[str]


def overhear(text: str, language: str) -> Overheard:
    grammar = GRAMMARS[language]
    words: list[str] = []
    replies: tuple[str, ...] = ()
    before: Phrase = []
    for sentence in sentences(_TITLE.sub(r"\1", text)):
        tokens = _TOKEN.findall(_ELIDED.sub(r"\1' ", _A_LITTLE.sub("del ", sentence)) if language == "it" else sentence)
        if not tokens:
            continue
        words += [token for token in tokens if grammar.is_telling(token.lower())]
        # "Do you want tea? Or coffee?" is one question.
        before = tokens = before + tokens if tokens[0].lower() in grammar.either else tokens
        clauses, ending = _clauses(tokens, grammar), sentence.rstrip('"”»')
        is_marked = ending.rstrip("!").endswith("?")
        if is_marked and _has_tag(tokens, grammar):
            replies = grammar.yes_and_no
        elif clauses and (is_marked or _asks(clauses, grammar)):
            replies = _alternatives(tokens, grammar) or (() if _is_open(clauses, grammar) else grammar.yes_and_no)
        elif ending[-1:].isalnum():
            # Whisper has not said whether this is a question, and in Italian only the tune tells.
            replies = _alternatives(tokens, grammar) or replies
    return Overheard(tuple(dict.fromkeys(words)), replies)


def _split(tokens: Phrase, at: frozenset[str]) -> list[Phrase]:
    parts: list[Phrase] = [[]]
    for token in tokens:
        if token.lower() in at:
            parts.append([])
        else:
            parts[-1].append(token)
    return [part for part in parts if part]


def _without(leading: frozenset[str], phrase: Phrase) -> Phrase:
    return list(dropwhile(lambda word: word.lower() in leading, phrase))


def _clauses(tokens: Phrase, grammar: Grammar) -> list[Phrase]:
    parts = (_without(grammar.fillers, part) for part in _split(tokens, frozenset(",;:")))
    return [part for part in parts if part and " ".join(part).lower() not in grammar.callings]


def _has_tag(tokens: Phrase, grammar: Grammar) -> bool:
    """As in "It is cold, isn't it?"."""
    *before, last = _split([token.lower() for token in tokens], frozenset(",")) or [[]]
    echoes = len(last) == 2 and last[0] in grammar.openers and last[1] in grammar.subjects
    return bool(before) and (echoes or " ".join(last) in grammar.tags)


def _asks(clauses: list[Phrase], grammar: Grammar) -> bool:
    first, second, *_ = (word.lower() for word in (*clauses[0], ""))
    # "Have a rest", "Do it later" and "Don't you worry" ask nothing.
    if first not in grammar.openers or "'" in first or (first in ("do", "have") and second == "it"):
        return False
    return not grammar.subjects or second in grammar.subjects or (first in ("is", "are") and second in grammar.articles)


def _is_open(clauses: list[Phrase], grammar: Grammar) -> bool:
    if _asks(clauses[-1:], grammar):
        return False
    # "You want to go where?", but not "Vuoi qualche cosa?".
    ending = " ".join(clauses[-1][-2:]).lower().removesuffix(" è")
    if ending.rpartition(" ")[2] in grammar.question_words - {"cosa"} and clauses[-1][0].lower() not in grammar.openers:
        return True
    openings = [" ".join(_without(grammar.prepositions | grammar.scene, clause)).lower() for clause in clauses]
    return any(
        opening.partition(" ")[0] in grammar.question_words and not opening.startswith(grammar.proposals)
        for opening in openings
    )


def _alternatives(tokens: Phrase, grammar: Grammar) -> tuple[str, ...]:
    parts = [clauses for part in _split(tokens, grammar.either) if (clauses := _clauses(part, grammar))]
    if len(parts) < 2 or parts[-1][0][0].lower() in grammar.vague or "any" in tokens:
        return ()
    last = parts[-1][0]
    if last[0].lower() in grammar.numbers and len(last) == 1 and len(parts) == 2:
        # "One pillow or two" offers numbers, and "an hour or two" only guesses.
        counted = [word for word in parts[0][-1][-3:] if word.lower() in grammar.numbers]
        first = {"un": "uno"}.get(counted[-1].lower(), counted[-1]) if counted else last[0]
        return (first, last[0]) if first.lower() != last[0].lower() else ()
    found = [_last_alternative(last, grammar)]
    for clause in reversed([clause for clauses in parts[:-1] for clause in clauses]):
        if clause[0].lower() in grammar.question_words and len(found) > 1:
            break
        is_whole = len(clause) <= _LONGEST_REPLY and not _lead_in(grammar).intersection(map(str.lower, clause[:-1]))
        found.insert(0, clause if is_whole and len(clause) == 1 else _ending(clause, last, found[-1], grammar))
        if not is_whole and clause in parts[0]:
            break
    replies = dict.fromkeys(" ".join(phrase).replace("' ", "'") for phrase in _without_shared_start(found, grammar))
    return tuple(replies)[-MOST_REPLIES:] if len(replies) > 1 else ()


def _lead_in(grammar: Grammar) -> frozenset[str]:
    return grammar.openers | grammar.subjects | grammar.frame


def _last_alternative(clause: Phrase, grammar: Grammar) -> Phrase:
    first, *rest = _without(_lead_in(grammar) | grammar.articles, clause) or clause[-1:]
    phrase = [first, *takewhile(lambda word: word.lower() not in grammar.tails, rest)]
    return phrase[:_LONGEST_REPLY]


def _ending(clause: Phrase, last_clause: Phrase, last: Phrase, grammar: Grammar) -> Phrase:
    """The end of the clause that stands parallel to the last alternative."""
    lower = [word.lower() for word in clause]
    if last[0].lower() in lower[:-1]:
        return clause[len(lower) - 1 - lower[::-1].index(last[0].lower()) :][:_LONGEST_REPLY]
    start = max((at + 1 for at, word in enumerate(lower[:-1]) if word in _lead_in(grammar)), default=0)
    article = max((at + 1 for at, word in enumerate(lower[:-1]) if word in grammar.articles), default=0)
    if article > start and last_clause[0].lower() in grammar.articles:
        return clause[article:][-_LONGEST_REPLY:]
    # In "the window open or closed" the article belongs to neither; "orange juice or water" has none.
    most = len(last) if article > start and len(last) == 1 else min(len(last) + 1, _LONGEST_REPLY)
    return _without(grammar.articles, clause[start:][-most:]) or clause[-1:]


def _without_shared_start(phrases: list[Phrase], grammar: Grammar) -> list[Phrase]:
    """On the keyboard, the first word must tell them apart."""
    while all(len(phrase) > 1 and phrase[0].lower() == phrases[0][0].lower() for phrase in phrases):
        phrases = [_without(grammar.articles, phrase[1:]) or phrase[-1:] for phrase in phrases]
    return phrases
