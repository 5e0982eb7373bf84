"""What is taken out of every text, whatever file it came from."""

import re
import unicodedata

INVISIBLE = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\xad\u200b\u200e\u200f\u202a-\u202e\u2060-\u2069\ufeff\ufffc]")
TERMINAL_COLOUR = re.compile(r"\x1b\[[\d;]{0,20}m")
# Unicode normalisation takes quadratic time on a pile of accents.
PILED_ACCENTS = re.compile(r"[^\w\s\x00-\x7f]{100,}")
MAY_HOLD_AN_ADDRESS = re.compile(r"[@\ufffd]|://|\.[A-Za-z]{2}")
ADDRESS = re.compile(
    r"(?:mailto:)?(?<![\w.+%-])[\w.+%-]{1,64}@[\w-]+\.\w.*"
    r"|(?:https?://|ftp://|(?<![a-z])[a-z]{2,12}://|\bwww\.|\bmailto:|\bcid:).*"
    r"|(?<![\w.-])[\w.-]{1,100}\.(?:[a-z]{2,4}/.*|(?-i:com|org|net|edu|gov|info|eu|it|uk)\b.*)",
    re.IGNORECASE,
)
LETTER = re.compile(r"[^\W\d_]")
LONGEST_WORD = 100


def clean(text: str) -> str:
    """Single spaces, composed accents, no links or addresses. Empty if no letter is left."""
    text = "\n".join(filter(None, map(_clean_line, visible(text).split("\n"))))
    return text if LETTER.search(text) else ""


def visible(text: str) -> str:
    """Composed accents, and no control characters."""
    text = INVISIBLE.sub("", TERMINAL_COLOUR.sub("", text))
    return text if text.isascii() else unicodedata.normalize("NFC", PILED_ACCENTS.sub("", text))


def _clean_line(line: str) -> str:
    words = line.split()
    if MAY_HOLD_AN_ADDRESS.search(line):
        words = [_without_address(word) if MAY_HOLD_AN_ADDRESS.search(word) else word for word in words]
    return " ".join([word for word in words if 0 < len(word) <= LONGEST_WORD])


def _without_address(word: str) -> str:
    if "\ufffd" in word:  # a word with a lost letter must not be learned
        return ""
    found = ADDRESS.search(word, 0, 2 * LONGEST_WORD)
    if not found:
        return word
    before = word[: found.start()].rstrip("<([\"'“")
    # The full stop after a link still ends the sentence.
    return before + word[-1] if word[-1] in ".!?" else before
