"""Makes a message safe to hand to an engine, which would obey some of it instead of saying it."""

import unicodedata


def plain_text(message: str) -> str:
    """Return the message on one line, with its accents composed and nothing left that an engine takes as an order."""
    lines = [" ".join(_without_controls(line).split()) for line in unicodedata.normalize("NFC", message).splitlines()]
    # A line's end is a pause, as it is to the eye.
    text = " ".join(f"{line}," if line[-1:].isalnum() else line for line in lines[:-1] if line)
    # "[[" opens phonemes in espeak-ng and commands on macOS.
    return " ".join([text, *lines[-1:]]).replace("[", "[ ").strip()


def _without_controls(line: str) -> str:
    """Control-A opens a command in espeak-ng, NUL ends the text, and half a surrogate pair cannot be encoded."""
    return "".join(" " if unicodedata.category(character) in ("Cc", "Cs") else character for character in line)
