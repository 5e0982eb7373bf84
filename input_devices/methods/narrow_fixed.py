"""Narrowing down a fixed tree, after the motor-imagery speller of D'Albis."""

from input_devices.contract import Highlight, Look, Steps
from input_devices.methods.narrow_tree import Branch, Extra, Leaf, leaves, tree_of
from input_devices.methods.narrowing import Narrowing


class FixedTree(Narrowing):
    """Unlikely cells are passed over until they are unlocked, which lasts for as long as such cells are selected."""

    _unlocked = False
    _root: Branch = ()
    _path: tuple[int, ...] = ()

    def _command_for(self, cell: int) -> int | None:
        if all(choice.cell != cell for choice in self._offer.choices):
            return None
        command = self._towards(Extra.UNLOCK if cell in self._passed_over else cell)
        return self.commands - 1 if command is None else command

    @property
    def _passed_over(self) -> set[int]:
        locked = not self._unlocked and not self._guarded
        return {choice.cell for choice in self._offer.choices if locked and choice.unlikely and not choice.urgent}

    @property
    def _branch(self) -> Branch:
        branch = self._root
        for command in self._path:
            child = branch[command]
            assert isinstance(child, tuple)
            branch = child
        return branch

    def _begin(self) -> None:
        self._root, self._path = tree_of(self._offer, self.commands, self._passed_over), ()

    def _take(self, command: int) -> int | None:
        node = self._branch[command]
        if isinstance(node, tuple):
            self._path += (command,)
        elif node is Extra.BACK:
            self._step_back()
        elif node is Extra.UNLOCK:
            self._unlocked = True
            self._begin()
        elif node is not None:
            self._unlocked &= any(c.cell == node and (c.unlikely or c.corrects) for c in self._offer.choices)
            return node
        elif self._guarded:
            self._path = ()
        return None

    def _step_back(self) -> None:
        # With two commands, the way to the step back was no part of the selection.
        while self.commands == 2 and len(self._path) > 1 and self._path[-1] == 1:
            self._path = self._path[:-1]
        self._path = self._path[:-1]

    def _towards(self, leaf: Leaf) -> int | None:
        return next((command for command, node in enumerate(self._branch) if leaf in leaves(node)), None)

    def _show(self) -> Highlight:
        groups = tuple(frozenset(leaf for leaf in leaves(node) if isinstance(leaf, int)) for node in self._branch)
        faded = frozenset(choice.cell for choice in self._offer.choices if not choice.urgent).difference(*groups)
        back = self.commands - 1 if self._path else None
        steps = Steps(self._path, back, self._towards(Extra.UNLOCK), faded)
        return Highlight(Look.GROUP, frozenset(), groups=groups, steps=steps)
