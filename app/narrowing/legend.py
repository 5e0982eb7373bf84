"""The words beside the board: what each command is, whether it counts now, and what undo will do."""

from dataclasses import dataclass

from app.aid.aid import Aid
from app.brain.stage import Prompt
from app.i18n import tr
from app.inputs.kinds import switch_in, switch_slots
from app.inputs.switch_names import switch_label
from app.pages.model import UNDO
from input_devices.contract import Highlight, Steps

_STEPS_SHOWN = 4
# Finer changes of a feedback bar are not worth drawing.
_LEVELS = 50


@dataclass(frozen=True)
class Entry:
    """`role` is what the command does besides keeping its cells. A switch has no `level`."""

    name: str
    icon: str
    role: str
    level: float | None


@dataclass(frozen=True)
class Legend:
    """`given` are the last few commands of this selection."""

    entries: tuple[Entry, ...]
    state: str
    state_icon: str
    warns: bool
    given: tuple[int, ...]
    advice: str


def legend_of(aid: Aid) -> Legend | None:
    if (lit := next((highlight for highlight in aid.highlights if highlight.groups), None)) is None:
        return None
    # Beside a wizard's run, the prompt is not that of the input which has the cells.
    prompt, settings = aid.brain.prompt if aid.switchboard.lent else None, aid.inputs.settings
    if prompt is None:
        names = tuple(switch_label(switch_in(settings, slot)) for slot in switch_slots(settings))
        state, icon = tr("Step {number}", number=len(lit.steps.given) + 1), ""
    else:
        names, (state, icon) = prompt.names, _state(prompt, lit.steps)
    icons, levels = (dict(enumerate(prompt.icons)), dict(enumerate(prompt.levels))) if prompt else ({}, {})
    entries = tuple(
        Entry(
            dict(enumerate(names)).get(command, ""),
            icons.get(command, ""),
            _role(lit, command),
            None if prompt is None else round(min(max(levels.get(command, 0.0), 0.0), 1.0) * _LEVELS) / _LEVELS,
        )
        for command in range(len(lit.groups))
    )
    warns = prompt is not None and prompt.muscle
    return Legend(entries, state, icon, warns, lit.steps.given[-_STEPS_SHOWN:], _advice(aid, lit))


def _state(prompt: Prompt, steps: Steps) -> tuple[str, str]:
    if prompt.muscle:
        return tr("Relax the muscles"), "alert"
    if steps.to_confirm:
        return tr("Confirm: {count} more", count=steps.to_confirm), "record-circle" if prompt.listening else "pause"
    step = len(steps.given) + 1
    if prompt.listening:
        return tr("Step {number}: now", number=step), "record-circle"
    return tr("Step {number}: get ready", number=step), "pause"


def _is_cursor(lit: Highlight) -> bool:
    return bool(lit.cells)


def _role(lit: Highlight, command: int) -> str:
    if _is_cursor(lit):
        return (tr("Moves left"), tr("Moves right"), tr("Moves up"), tr("Moves down"))[command]
    # With two commands, the one that steps back has cells as well.
    back = tr("Repeat to step back") if lit.groups[command] else tr("Step back")
    roles = {back: lit.steps.back, tr("All letters"): lit.steps.unlock}
    return ", ".join(role for role, by in roles.items() if by == command)


def _advice(aid: Aid, lit: Highlight) -> str:
    undo = next((placed.cell for placed in aid.screen.cells if placed.cell.action == UNDO), None)
    if lit.steps.to_confirm:
        return tr("Not this one? Just wait.")
    if _is_cursor(lit) and (undo is None or lit.steps.given):
        return tr("No switch? Left, right, left, right selects.")
    if lit.steps.back is not None:
        return tr("Step back only leaves this group.")
    if lit.steps.given:
        return tr("After a wrong command, just go on.")
    return tr("Undo takes back: {change}", change=undo.detail) if undo and undo.detail else ""
