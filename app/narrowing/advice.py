"""How many commands, which ones and which tree suit a person, found by simulation."""

from dataclasses import dataclass

from app.i18n import tr
from app.narrowing.plans import plan_for
from app.narrowing.settings import LEAST_COMMANDS, MOST_COMMANDS, NarrowingSettings, Tree
from app.narrowing.simulator import characters_per_command, sample_picks
from input_devices.methods.narrow_channel import Matrix

_DECISIONS = 1200
_TREES: tuple[Tree, ...] = ("weighted", "fixed")
# What is easier on the person wins unless it is slower by more than this: fewer commands, and a tree to learn.
_FOR_A_COMMAND_LESS, _FOR_THE_FIXED_TREE = 1.02, 1.1


@dataclass(frozen=True)
class Recommendation:
    """`used` are rows of the confusion matrix."""

    used: tuple[int, ...]
    tree: Tree
    letters_per_minute: float

    @property
    def commands(self) -> int:
        return len(self.used)

    def settings(self, old: NarrowingSettings) -> NarrowingSettings:
        """The cursor is a choice that the recommendation does not weigh."""
        return old if old.tree == "cursor" else old.model_copy(update={"tree": self.tree, "commands": self.commands})

    def words(self) -> str:
        values = {"commands": self.commands, "letters": f"{self.letters_per_minute:.1f}"}
        if self.tree == "fixed":
            return tr("Best with {commands} commands and fixed groups: about {letters} letters a minute.", **values)
        return tr("Best with {commands} commands and groups by likelihood: about {letters} letters a minute.", **values)


def recommend(confusion: Matrix, seconds: float, language: str) -> Recommendation:
    """`seconds` is all the time that one decision takes, with the pause before it. Runs on a worker."""
    picks, found = sample_picks(language), []
    for count in range(LEAST_COMMANDS, min(len(confusion), MOST_COMMANDS) + 1):
        for tree in _TREES:
            plan = plan_for(NarrowingSettings(tree=tree, commands=count), confusion)
            speed = characters_per_command(plan, confusion, picks, _DECISIONS) * 60 / seconds
            found.append(Recommendation(plan.commands, tree, speed))
    return max(found, key=_merit)


def _merit(option: Recommendation) -> float:
    ease = (_FOR_THE_FIXED_TREE if option.tree == "fixed" else 1.0) / _FOR_A_COMMAND_LESS**option.commands
    return option.letters_per_minute * ease
