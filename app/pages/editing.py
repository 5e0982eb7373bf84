"""How each key changes the text."""

import re

from prediction.text import sentence_so_far, split_last_word

_SPACED_MARKS = ".,?!:;"
_LAST_WORD = re.compile(r"[^\W\d_][\w']*(?=\W*\Z)")


def starts_sentence(text: str) -> bool:
    return not text.strip() or (text.endswith(" ") and text.rstrip()[-1] in ".?!")


def as_typed(text: str, character: str) -> str:
    """The character as it would appear: a capital at the start of a sentence."""
    capital = character.upper()
    return capital if starts_sentence(text) and len(capital) == 1 else character


def type_character(text: str, character: str, language: str) -> str:
    if language == "en" and not character.isalnum() and character != "-":
        text = re.sub(r"(?<!\S)i\Z", "I", text)
    if character == " ":
        return text + " " if text and not text.endswith(" ") else text
    if character in _SPACED_MARKS:
        # No space is added inside 3.5 or 10:30.
        inside_number = text[-1:].isdigit() and character in ".,:"
        return text.rstrip(" ") + character + ("" if inside_number else " ")
    return text + as_typed(text, character)


def complete_word(text: str, word: str) -> str:
    """The word replaces what was typed of it, and brings its space."""
    before = text[: len(text) - len(split_last_word(text)[1])]
    return before + " " * (before[-1:].isalnum() or before[-1:] in tuple(_SPACED_MARKS)) + word + " "


def complete_sentence(text: str, sentence: str) -> str:
    return text[: len(text) - len(sentence_so_far(text))] + sentence + " "


def delete_letter(text: str) -> str:
    """A mark and the space that came with it go together."""
    return text[:-2] if len(text) > 1 and text[-1] == " " and text[-2] in _SPACED_MARKS else text[:-1]


def delete_word(text: str) -> str:
    return text[: text.rstrip(" ").rfind(" ") + 1]


def switch_last_letter(text: str) -> str:
    other = text[-1:].swapcase()
    return text[:-1] + other if len(other) == 1 else text


def switch_capital(text: str) -> str:
    """Give the last word a capital, or take it away."""
    word = _LAST_WORD.search(text)
    if word is None:
        return text
    return text[: word.start()] + text[word.start()].swapcase() + text[word.start() + 1 :]
