"""The fixed tree of an offer. It follows the places of the cells, and never their priors, so it can be learned."""

from collections.abc import Collection, Iterable, Sequence
from enum import Enum, auto

from input_devices.contract import Choice, Offer, Section


class Extra(Enum):
    """The leaves that are no cells."""

    BACK = auto()
    UNLOCK = auto()


Leaf = int | Extra
# A branch has a place for each command, and None where a command leads nowhere.
Branch = tuple["Node", ...]
Node = Leaf | Branch | None


def tree_of(offer: Offer, commands: int, passed_over: Collection[int]) -> Branch:
    """The last command opens the menu; the others share the page's own cells in reading order.

    In the menu come the suggestions, the alarm, and then undo with the tools. Inside any group, the last
    command steps back.
    """
    ways = max(2, commands - 1)
    choices = [choice for row in offer.rows() for choice in row]
    alarm, undo = _last(c for c in choices if c.urgent), _last(c for c in choices if c.corrects)
    others = [choice for choice in choices if choice.cell not in (alarm, undo)]
    main, suggested, finish, leave, tools = ([c.cell for c in others if c.section is section] for section in Section)
    if not main:
        main, finish, leave, tools = [c.cell for c in others if c.section is not Section.SUGGESTED], [], [], []
    groups = [_with_shortcuts(_split(part, ways), passed_over) for part in _parts(main, commands - 1, ways)]
    if offer.resting or offer.asking:
        # The second command differs from the first, since a source that sticks gives the same one again.
        groups = [(*[None] * ((n + 1) % ways), g) if isinstance(g, int) else g for n, g in enumerate(groups)]
    unlock: Node = Extra.UNLOCK if passed_over else None
    mend = _mending(undo, [*finish, *leave, unlock], _split(tools, ways), ways)
    # The alarm has a group to itself, so that no single slip on the way to something else rings it.
    menu = _split([_split(suggested, ways), (alarm,), mend], ways)
    return tuple(_with_way_back(node, commands) for node in (*groups, menu))


def leaves(node: Node) -> list[Leaf]:
    if isinstance(node, tuple):
        return [leaf for child in node for leaf in leaves(child)]
    return [] if node is None else [node]


def _mending(undo: Node, needed: Sequence[Node], tools: Node, ways: int) -> Branch:
    """Undo is nearest, then what is `needed` in its order, and the other tools are furthest."""
    if ways > 2:
        return undo, _split(needed, ways), tools
    return undo, (needed[0], (_split(needed[1:], ways), tools))


def _last(choices: Iterable[Choice]) -> int | None:
    return next((choice.cell for choice in reversed(list(choices))), None)


def _split(nodes: Sequence[Node], ways: int) -> Node:
    if len(nodes) <= 1:
        return next(iter(nodes), None)
    return tuple(_split(part, ways) for part in _parts(nodes, ways, ways))


def _parts(nodes: Sequence[Node], count: int, ways: int) -> list[Sequence[Node]]:
    """`count` runs that make the tree as shallow as it can be, and shallowest at its beginning."""
    most = 1
    while most * count < len(nodes):
        most *= ways
    parts, start = [], 0
    for later in reversed(range(count)):
        size = max(1, most // ways, len(nodes) - start - later * most)
        parts.append(nodes[start : start + size])
        start += size
    return parts


def _with_shortcuts(node: Node, passed_over: Collection[int]) -> Node:
    """A group with one cell left in it is that cell."""
    left = [leaf for leaf in leaves(node) if leaf not in passed_over]
    if len(left) > 1 and isinstance(node, tuple):
        return tuple(_with_shortcuts(child, passed_over) for child in node)
    return next(iter(left), None)


def _with_way_back(node: Node, commands: int) -> Node:
    if not isinstance(node, tuple):
        return node
    if not leaves(node):
        return None
    children = [*(_with_way_back(child, commands) for child in node), *[None] * (commands - len(node))]
    # With two commands none can be spared, so the step back lies at the end of the second one's branch.
    last = children[-1]
    if not isinstance(last, tuple):
        children[-1] = Extra.BACK if last is None else (last, Extra.BACK)
    return tuple(children)
