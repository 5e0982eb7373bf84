"""From the settings and a person's confusion matrix to the commands in use and their method."""

from dataclasses import dataclass
from itertools import combinations
from typing import TYPE_CHECKING

from app.narrowing.settings import NarrowingSettings
from input_devices.contract import Method
from input_devices.methods.cursor import DIRECTIONS, Cursor
from input_devices.methods.narrow_channel import Matrix, capacity, normalised
from input_devices.methods.narrow_fixed import FixedTree
from input_devices.methods.narrow_strays import Strays, affordable
from input_devices.methods.narrow_weighted import WeightedTree
from input_devices.methods.narrowing import Narrowing

if TYPE_CHECKING:
    from bci.commands import Skill


@dataclass(frozen=True)
class Plan:
    """`commands` are the rows of the confusion matrix that are used, in the order in which the method knows them."""

    commands: tuple[int, ...]
    method: Narrowing


def plan_for(settings: NarrowingSettings, confusion: Matrix) -> Plan:
    """The cursor needs four commands; with fewer, the weighted tree takes its place."""
    if settings.tree == "cursor" and len(confusion) >= len(DIRECTIONS):
        return Plan(_best_commands(confusion, len(DIRECTIONS)), Cursor(settings.fade_seconds))
    commands = _best_commands(confusion, min(settings.commands, len(confusion)))
    among = [[confusion[meant][decoded] for decoded in commands] for meant in commands]
    return Plan(commands, _tree(settings, among, by_switches=False))


def live_plan(settings: NarrowingSettings, skill: "Skill", most_confirmations: int) -> Plan:
    """For a headset, which also gives stray commands."""
    plan, usual = plan_for(settings, skill.confusion), skill.seconds + settings.pause_seconds
    chosen = settings.confirmations
    plan.method.strays = Strays(affordable(usual, most_confirmations) if chosen is None else chosen, usual)
    return plan


def method_for_switches(settings: NarrowingSettings, count: int) -> Narrowing:
    switches = range(count)
    return _tree(settings, [[meant == pressed for pressed in switches] for meant in switches], by_switches=True)


def command_for(method: Method, cell: int) -> int | None:
    """What someone who wants this cell would give next."""
    return method.command_for(cell) if isinstance(method, Narrowing) else None


def _tree(settings: NarrowingSettings, confusion: Matrix, by_switches: bool) -> Narrowing:
    if settings.tree == "fixed":
        return FixedTree(len(confusion), settings.fade_seconds, by_switches)
    return WeightedTree(confusion, settings.fade_seconds, by_switches)


def _best_commands(confusion: Matrix, count: int) -> tuple[int, ...]:
    rows = normalised(confusion)

    def bits(commands: tuple[int, ...]) -> float:
        # A decision for a command that is not in use is thrown away, whichever it was.
        kept = [[rows[meant][decoded] for decoded in commands] for meant in commands]
        return capacity([[*row, max(0.0, 1 - sum(row))] for row in kept])[0]

    return max(combinations(range(len(rows)), count), key=bits)
