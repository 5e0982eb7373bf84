"""Plain text into paragraphs: lines that a margin broke are joined, lines that the writer broke are not."""

import re
from itertools import pairwise

BLANK_LINES = re.compile(r"\n[^\S\n]*\n")
LIST_ITEM = re.compile(r"\s*(?:[-*•–]|\d{1,3}[.)])\s")
SENTENCE_ENDS = tuple('.!?:…"”»')
NARROWEST_MARGIN = 38
USUAL_MARGINS = range(60, 133)
# Editors that wrap by the width of letters, not by their number, leave a more ragged edge.
RAGGEDNESS = 0.88


def paragraphs(text: str) -> list[str]:
    found: list[str] = []
    for block in BLANK_LINES.split(text):
        lines = [line.rstrip() for line in block.split("\n") if line.strip()]
        found.extend(_rejoin(lines) if len(lines) > 1 else lines)
    return found


def _rejoin(lines: list[str]) -> list[str]:
    # A long link sticks out past any margin.
    margin = max((len(line) for line in lines if " " in line and "://" not in line), default=0)
    if not NARROWEST_MARGIN <= margin < USUAL_MARGINS.stop:
        return lines
    pairs = list(pairwise(lines))
    full = [_is_full(line, following, margin) for line, following in pairs]
    if not _is_wrapped(pairs, full, margin):
        return lines
    joined = [[lines[0]]]
    for following, continues in zip(lines[1:], full, strict=True):
        if continues:
            joined[-1].append(following.lstrip())
        else:
            joined.append([following])
    return [" ".join(parts) for parts in joined]


def _is_full(line: str, following: str, margin: int) -> bool:
    next_word = following.split(None, 1)[0]
    return len(line) + 1 + len(next_word) > margin * RAGGEDNESS and not LIST_ITEM.match(following)


def _is_wrapped(pairs: list[tuple[str, str]], full: list[bool], margin: int) -> bool:
    """Phrases in a list can be equally long too, but they begin with capitals or vary more in length."""
    breaks = [pair for pair, is_full in zip(pairs, full, strict=True) if is_full]
    in_mid_sentence = sum(following.lstrip()[0].islower() for _, following in breaks)
    if not in_mid_sentence:
        # The break may fall before a name or "I": then the sentence is open above and closed below.
        return margin in USUAL_MARGINS and any(
            not line.endswith(SENTENCE_ENDS) and following.endswith(".") for line, following in breaks
        )
    is_punctuated = any(following.endswith(SENTENCE_ENDS) for _, following in pairs)
    open_short_lines = sum(
        not is_full and not line.endswith((*SENTENCE_ENDS, ",")) and following[0].islower()
        for (line, following), is_full in zip(pairs, full, strict=True)
    )
    return in_mid_sentence > open_short_lines and (is_punctuated or margin in USUAL_MARGINS)
