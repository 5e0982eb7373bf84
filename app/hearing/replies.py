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

Phrase = list[str]


def overhear(text: str, language: str) -> Overheard:
    grammar = GRAMMARS[language]
    words: list[str] = []
    replies: tuple[str, ...] = ()
    before: Phrase = []
    for sentence in sentences(text):
        tokens = _TOKEN.findall(_ELIDED.sub(r"\1' ", sentence) if language == "it" else sentence)
        if not tokens:
            continue
        words += [token for token in tokens if grammar.is_telling(token.lower())]
        # "Do you want tea? Or coffee?" is one question.
        before = tokens = before + tokens if tokens[0].lower() in grammar.either else tokens
        clauses, ending = _clauses(tokens, grammar), sentence.rstrip('"”»')
        if clauses and (ending.rstrip("!").endswith("?") or _asks(clauses, grammar)):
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
    return [clause for part in _split(tokens, frozenset(",;:")) if (clause := _without(grammar.fillers, part))]


def _asks(clauses: list[Phrase], grammar: Grammar) -> bool:
    first, second, *_ = (word.lower() for word in (*clauses[0], ""))
    # "Have a rest" and "Don't you worry" ask nothing.
    return first in grammar.openers and "'" not in first and (not grammar.subjects or second in grammar.subjects)


def _is_open(clauses: list[Phrase], grammar: Grammar) -> bool:
    if _asks(clauses[-1:], grammar):
        return False
    openings = [" ".join(_without(grammar.prepositions, clause)).lower() for clause in clauses]
    return any(
        opening.partition(" ")[0] in grammar.question_words and not opening.startswith(grammar.proposals)
        for opening in openings
    )


def _alternatives(tokens: Phrase, grammar: Grammar) -> tuple[str, ...]:
    parts = [clauses for part in _split(tokens, grammar.either) if (clauses := _clauses(part, grammar))]
    if len(parts) < 2 or parts[-1][0][0].lower() in grammar.vague or "any" in tokens:
        return ()
    last = parts[-1][0]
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
