"""Which of a page's cells are on screen when they do not all fit: one sheet, or one level of groups."""

from collections.abc import Sequence
from dataclasses import dataclass

from app.i18n import tr
from app.pages.model import Action, Cell, Page, Tone

_MOST_TOOL_SLOTS = 5


@dataclass(frozen=True)
class Visible:
    cells: Sequence[Cell]
    tools: Sequence[Cell]


def visible(page: Page, slots: int, sheet: int, path: Sequence[int]) -> Visible:
    if page.grouped:
        return _grouped(Visible(page.cells, page.tools), slots, path)
    everything = page.cells + page.tools
    if len(everything) <= slots:
        return Visible(page.cells, page.tools)
    size = slots - 1
    sheets = -(-len(everything) // size)
    sheet %= sheets
    where = tr("{number} of {count}", number=sheet + 1, count=sheets)
    more = Cell(tr("More"), Action("turn", str((sheet + 1) % sheets)), "chevron-double-right", Tone.CONTROL, where)
    return Visible(everything[sheet * size : (sheet + 1) * size], [more])


def _grouped(level: Visible, slots: int, path: Sequence[int]) -> Visible:
    """The cells of the group that `path` leads to; each step is an index into the level above."""
    if len(level.cells) + len(level.tools) <= slots:
        return level
    tool_slots = _tool_slots(level, slots)
    direct, hidden = _split_tools(level.tools, tool_slots)
    runs = _even_runs(level.cells, slots - tool_slots)
    groups = [Visible(run, ()) for run in runs] + [Visible((), hidden)]
    if path and path[0] < len(groups):
        return _grouped(groups[path[0]], slots, path[1:])
    cells = [
        run[0] if len(run) == 1 else Cell(" ".join(key.label for key in run), _enter(index), tone=Tone.KEY)
        for index, run in enumerate(runs)
    ]
    more = [Cell(tr("More"), _enter(len(runs)), "dots-horizontal", Tone.CONTROL)] if hidden else []
    return Visible(cells, direct + more)


def _enter(group: int) -> Action:
    return Action("enter_group", str(group))


def _tool_slots(level: Visible, slots: int) -> int:
    """Whatever the keys leave over, but no less than a fair share."""
    fair_share = min(_MOST_TOOL_SLOTS, max(1, slots // 3))
    return min(len(level.tools), max(slots - len(level.cells), fair_share))


def _split_tools(tools: Sequence[Cell], slots: int) -> tuple[list[Cell], list[Cell]]:
    if len(tools) <= slots:
        return list(tools), []
    favoured = sorted(tools, key=lambda tool: -tool.priority)[: slots - 1]
    return [tool for tool in tools if tool in favoured], [tool for tool in tools if tool not in favoured]


def _even_runs(cells: Sequence[Cell], most: int) -> list[Sequence[Cell]]:
    """Consecutive runs, the shorter ones first, where a frequency order has its commonest letters."""
    count = min(most, len(cells))
    runs, start = [], 0
    for made in range(count):
        size = (len(cells) - start) // (count - made)
        runs.append(cells[start : start + size])
        start += size
    return runs
