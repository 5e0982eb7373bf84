"""The links, buttons and fields that were in sight when the person asked for them, as cells and marks."""

from collections.abc import Mapping, Sequence
from itertools import cycle

from app.i18n import later, tr
from app.pages.model import Action, Cell, Tone
from app.web.choosing import Group, digest, level
from app.web.figure import Mark
from app.web.wire import Picture, Target

USE = "web_use"

# Okabe and Ito's, which colour-blind people can tell apart; black can be read on each.
_COLOURS = ("#f0e442", "#56b4e9", "#e69f00", "#2fc49b", "#e79ac4")
_LONGEST_NAME, _LONGEST_IN_GROUP = 36, 14
_FEW_CELLS = 12
_KINDS = {
    "link": later("Link"),
    "button": later("Button"),
    "check": later("Check box"),
    "list": later("List"),
    "text": later("Field"),
    "literal": later("Field"),
    "secret": later("Password"),
}


class Links:
    """They stay as they were found, so a page that keeps changing cannot restart a selection."""

    def __init__(self, targets: Sequence[Target], picture: Picture | None, uses: Mapping[str, int]) -> None:
        self.targets = targets
        self.picture = picture
        self._uses = [uses.get(digest(target.address), 0) if target.address else 0 for target in targets]

    def shown(self, slots: int, path: Sequence[int], by_ear: bool) -> tuple[tuple[Cell, ...], tuple[Mark, ...]]:
        cells, marks = [], []
        groups = level(self._uses, slots, path)
        # A key's label stays large in a small cell.
        tone = Tone.KEY if len(groups) > _FEW_CELLS and not by_ear else Tone.PLAIN
        for place, (group, colour) in enumerate(zip(groups, cycle(_COLOURS))):
            action = Action(USE, str(group[0])) if len(group) == 1 else Action("enter_group", str(place))
            number, words = str(place + 1), self._words(group)
            label, detail = (words, number) if by_ear else (number, words)
            weight = sum(1 + self._uses[member] for member in group)
            cells.append(Cell(label, action, tone=tone, detail=detail, weight=weight, colour=colour))
            areas = tuple(area for member in group for area in self.targets[member].areas)
            marks.append(Mark(action, number, colour, areas))
        return tuple(cells), tuple(marks)

    def _words(self, group: Group) -> str:
        first, last = self.targets[group[0]], self.targets[group[-1]]
        if len(group) > 1:
            return " … ".join(_short(name_of(target), _LONGEST_IN_GROUP) for target in (first, last))
        name = _short(name_of(first), _LONGEST_NAME)
        if first.kind == "check":
            return tr("{name} (ticked)", name=name) if first.checked else tr("{name} (not ticked)", name=name)
        return name if first.kind in ("link", "button") else f"{name}…"


def name_of(target: Target) -> str:
    return target.name or tr(_KINDS[target.kind])


def _short(text: str, longest: int) -> str:
    return text if len(text) <= longest else text[:longest].rstrip()
