"""How text is cut into sentences and words, the same in training and in use."""

import re
import unicodedata
from functools import cache

# Letters and apostrophes: "don't", "l'acqua" and "po'" are one word each.
WORD = re.compile(r"[^\W\d_](?:[^\W\d_]|')*")
LONGEST_WORD = 24

_SENTENCE_END = re.compile(r"(?<=[.?!…])\s+|\s*\n\s*")


def tidy(text: str) -> str:
    """One way of writing accents and apostrophes."""
    return unicodedata.normalize("NFC", text).replace("’", "'")


def sentences(text: str) -> list[str]:
    return [sentence for part in _SENTENCE_END.split(tidy(text)) if (sentence := " ".join(part.split()))]


def words(text: str) -> list[str]:
    """In lower case, as the models know them."""
    return WORD.findall(tidy(text).lower())


def sentence_so_far(text: str) -> str:
    return _SENTENCE_END.split(tidy(text))[-1]


def split_last_word(text: str) -> tuple[list[str], str]:
    """The finished words of the last sentence, and the word being written, as it was typed."""
    sentence = sentence_so_far(text)
    found = WORD.findall(sentence)
    typed = found.pop() if found and sentence.endswith(found[-1]) else ""
    return [word.lower() for word in found], typed


def fold(text: str) -> str:
    """Without capitals or accents, and no longer or shorter, so that "Perché" is found from "perche"."""
    return text.lower() if text.isascii() else "".join(map(_folded, text))


@cache
def _folded(character: str) -> str:
    return unicodedata.normalize("NFD", character.lower())[0]
