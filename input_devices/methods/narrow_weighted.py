"""Narrowing by probability: every command is evidence, so a wrong one costs time and rules nothing out."""

from input_devices.contract import Choice, Highlight, Look, Steps
from input_devices.methods.narrow_channel import Matrix, capacity, normalised
from input_devices.methods.narrowing import FADE_SECONDS, Narrowing

_SURE = 0.9
# For the alarm, for an answer and for waking.
_VERY_SURE = 0.99
# A calibration without errors does not prove that there will be none.
_DOUBT = 0.04
_URGENT_PRIOR, _URGENT_LEAST = 0.05, 0.002
# A cell that would fill this much of a command's share gets that command to itself.
_ALONE_FROM = 0.7
# Below this part of an even chance, a cell is shown faded.
_FADED_BELOW = 0.1


class WeightedTree(Narrowing):
    """A cell is selected only by a command that it has to itself, so a right command never selects a wrong cell."""

    def __init__(self, confusion: Matrix, fade_seconds: float = FADE_SECONDS, by_switches: bool = False) -> None:
        super().__init__(len(confusion), fade_seconds, by_switches)
        self._confusion = normalised(confusion, _DOUBT)
        self._shares = capacity(self._confusion)[1]
        self._last_was_wrong = 0.0
        self._chances: list[float] = []
        self._groups: list[list[int]] = []
        self._given: tuple[int, ...] = ()

    def _command_for(self, cell: int) -> int | None:
        choices = self._offer.choices
        return next((n for n, group in enumerate(self._groups) for at in group if choices[at].cell == cell), None)

    def _begin(self) -> None:
        choices = self._offer.choices
        total = sum(choice.prior for choice in choices) or 1.0
        self._given = ()
        self._regroup([max(choice.prior / total, self._least_prior(choice)) for choice in choices])

    def _least_prior(self, choice: Choice) -> float:
        return max(_URGENT_PRIOR * choice.urgent, self._last_was_wrong * choice.corrects, 1e-6)

    def _take(self, command: int) -> int | None:
        choices, kept, weights = self._offer.choices, self._groups[command], self._chances.copy()
        for row, group in zip(self._confusion, self._groups, strict=True):
            for at in group:
                weights[at] *= row[command]
        self._given += (command,)
        if len(kept) == 1 and (chance := weights[kept[0]] / sum(weights)) >= self._needed(choices[kept[0]]):
            self._last_was_wrong = 1 - chance
            return choices[kept[0]].cell
        least = _URGENT_LEAST * sum(weights)
        self._regroup([max(weight, least * choice.urgent) for weight, choice in zip(weights, choices, strict=True)])
        return None

    def _needed(self, choice: Choice) -> float:
        # A headset gives commands that nobody meant, and one that drifts gives the same again and again.
        if (self._guarded or not self._by_switches) and len(set(self._given)) < 2:
            return float("inf")
        return _VERY_SURE if self._guarded or choice.urgent else _SURE

    def _regroup(self, weights: list[float]) -> None:
        """The likeliest cells first, each to the command that has most of its share left."""
        total = sum(weights)
        self._chances = chances = [weight / total for weight in weights]
        self._groups = groups = [list[int]() for _ in self._shares]
        room = dict(enumerate(self._shares))
        for rank, at in enumerate(sorted(range(len(chances)), key=chances.__getitem__, reverse=True)):
            # The leader never gets the command just given, so that a different one confirms it.
            free = room if rank or not self._given else [n for n in room if n != self._given[-1]]
            command = max(free, key=room.__getitem__)
            groups[command].append(at)
            room[command] -= chances[at]
            if len(room) > 1 and len(groups[command]) == 1 and chances[at] >= _ALONE_FROM * self._shares[command]:
                del room[command]

    def _show(self) -> Highlight:
        choices = self._offer.choices
        faded = frozenset(
            choice.cell
            for choice, chance in zip(choices, self._chances, strict=True)
            if self._given and not choice.urgent and chance * len(choices) < _FADED_BELOW
        )
        groups = tuple(frozenset(choices[at].cell for at in group) for group in self._groups)
        return Highlight(Look.GROUP, frozenset(), groups=groups, steps=Steps(self._given, faded=faded))
