"""From any number of links to levels of cells, with the often-used ones nearest."""

import hashlib
from collections.abc import Mapping, Sequence

from app.web.settings import MOST_USES

# The numbers of the targets that one cell stands for.
Group = tuple[int, ...]

_OFTEN = 2
# With fewer places than this, a favourite is worth one more selection for the others.
_FEW_SLOTS = 6


def level(uses: Sequence[int], slots: int, path: Sequence[int]) -> list[Group]:
    """The cells that `path` leads to, given how often each target has been used."""
    groups = _split(tuple(range(len(uses))), uses, slots)
    for step in path:
        if step < len(groups):
            groups = _split(groups[step], uses, slots)
    return groups


def _split(numbers: Group, uses: Sequence[int], slots: int) -> list[Group]:
    """Favourites come first, alone. The rest keep the page's order, in as few groups as add no level."""
    often = sorted((number for number in numbers if uses[number] >= _OFTEN), key=lambda number: -uses[number])
    levels = _levels(len(numbers), slots)
    for count in range(min(len(often), slots // 3), -1, -1):
        if len(numbers) - count <= (slots - count) * slots ** (levels - 1) or slots < _FEW_SLOTS:
            break
    favourites = often[:count]
    rest = tuple(number for number in numbers if number not in favourites)
    runs = min(slots - count, next(runs for runs in range(len(rest) + 1) if runs**levels >= len(rest)))
    groups = [rest[run * len(rest) // runs : (run + 1) * len(rest) // runs] for run in range(runs)]
    return [*((number,) for number in favourites), *groups]


def _levels(count: int, slots: int) -> int:
    return 1 if count <= slots else 1 + _levels(-(-count // slots), slots)


def digest(address: str) -> str:
    """So that the profile holds no list of where the person has been."""
    return hashlib.sha256(address.encode()).hexdigest()[:16]


def counted(uses: Mapping[str, int], address: str) -> dict[str, int]:
    """With one more use. The links that have gone unused for longest make room."""
    key = digest(address)
    others = [(other, count) for other, count in uses.items() if other != key]
    return dict([*others, (key, uses.get(key, 0) + 1)][-MOST_USES:])
