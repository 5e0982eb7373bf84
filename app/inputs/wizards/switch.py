"""The switch wizard: detect it, measure reactions, set the scan step, and test that.

It works by ordinary scanning, so that Back and the alarm stay in reach, and it can be done by ear.
"""

import random
from collections.abc import Generator
from dataclasses import dataclass
from statistics import fmean

from app.i18n import tr
from app.inputs.advice import REACTION_SHARE, STEP
from app.inputs.kinds import Slot, switch_in, switch_slots, with_switch, within_limits
from app.inputs.own import Loan
from app.inputs.switch_names import switch_label
from app.inputs.wizards.bench import Bench, GiveUpError, Result, Wizard, answer
from app.pages.model import Cell, Page, Panel, Tone
from app.profile.input_settings import SwitchSettings
from input_devices.methods.scanning import AutomaticScan
from input_devices.sources.presses import Happening

_PATIENCE_SECONDS = 60.0
_SLOW_STEP_SECONDS = 2.5
_REACTIONS, _TEST_STARS, _TEST_ROUNDS = 8, 6, 3
_CELLS = 4
# While reactions are measured, a second press this soon is taken for a tremor.
_REPEAT_SECONDS = 0.8
_QUICKEST_SECONDS = 0.15


@dataclass(frozen=True)
class _Attempt:
    hit: bool
    # From the star's lighting up to the press; None for a press that cannot have been a reaction to it.
    reaction: float | None


def detect_wizard(slot: Slot, bench: Bench) -> Wizard:
    switch = yield from _detect(bench, slot)
    return Result(with_switch(bench.stored.value, slot, switch), _found(switch))


def switch_wizard(bench: Bench) -> Wizard:
    settings = bench.stored.value
    switch = yield from _detect(bench, "first_switch")
    scanning = {"input": "one-switch", "scan_pattern": "linear", "scan_advance": "automatic", "scan_order": "fixed"}
    slow = max(_SLOW_STEP_SECONDS, within_limits("scan_seconds", 1.5 * settings.scan_seconds))
    forgiving = switch.model_copy(update={"repeat_seconds": max(switch.repeat_seconds, _REPEAT_SECONDS)})
    bench.inputs.loan = Loan(scanning | {"first_switch": forgiving, "scan_seconds": slow})
    bench.inputs.switches.log.clear()
    reactions = yield from _measure(bench, slow)
    repeats = [event.seconds for event in bench.inputs.switches.log if event.happening is Happening.TOO_SOON]
    if len(repeats) > 1:
        switch = switch.model_copy(update={"repeat_seconds": max(switch.repeat_seconds, round(max(repeats) + 0.1, 1))})
    step, hits = within_limits("scan_seconds", fmean(reactions) / REACTION_SHARE), 0
    for attempt in range(_TEST_ROUNDS):
        step = within_limits("scan_seconds", step * (STEP if attempt else 1))
        bench.inputs.loan = Loan(scanning | {"first_switch": switch, "scan_seconds": step})
        if (hits := (yield from _test(bench, step))) >= _TEST_STARS - 1:
            break
    measured = tr(
        "Mean reaction: {reaction} s. Scan step: {step} s. Test: {hits} of {count} right.",
        reaction=f"{fmean(reactions):.2f}",
        step=f"{step:g}",
        hits=hits,
        count=_TEST_STARS,
    )
    advice = tr("Timing is hard: try the clocks, or step scanning.") * (hits < _TEST_STARS - 1)
    name = settings.input if settings.input in ("clocks", "two-switches", "narrowing") else "one-switch"
    changes = with_switch(settings, "first_switch", switch) | {"input": name, "scan_seconds": step}
    return Result(changes, " ".join(filter(None, (_found(switch), measured, advice))))


def _found(switch: SwitchSettings) -> str:
    return tr("Switch: {name}.", name=switch_label(switch))


def _detect(bench: Bench, slot: Slot) -> Generator[None, None, SwitchSettings]:
    """A switch that is already in use goes on scanning, and its first cell keeps it."""
    settings, switches = bench.stored.value, bench.inputs.switches
    known = switch_in(settings, slot)
    ports = (known.device,) if known.kind == "serial" else ()
    bench.inputs.loan = Loan(listening=True, ports=ports)
    usable = slot in switch_slots(settings) or known.contact is None
    keep = Cell(tr("Keep this switch"), answer("keep") if usable else None, "check", Tone.GO, switch_label(known))
    words = tr("Press the switch twice. It can be a key, a mouse or game-pad button, or on the chosen serial port.")
    bench.show(Page(tr("Switch"), (keep,), panel=Panel.TEXT, text=words, caption=""))
    switches.log.clear()
    for _ in bench.during(_PATIENCE_SECONDS):
        yield
        # Beside dwell a switch is only there for its long press, and has no scan by which to keep it.
        if bench.answers or (len(switches.log) > 1 and not switch_slots(settings) and known in switches.in_use):
            return known
        if presses := switches.strangers:
            first = next(edge for edge in presses if edge.contact == presses[-1].contact)
            if presses[-1].at - first.at > _QUICKEST_SECONDS:
                return known.moved_to(first.contact)
    raise GiveUpError(tr("No switch was pressed."))


def _measure(bench: Bench, step: float) -> Generator[None, None, list[float]]:
    reactions: list[float] = []
    for _ in range(2 * _REACTIONS):
        words = _counted(tr("Press as soon as the star lights up."), len(reactions), _REACTIONS)
        if (reaction := (yield from _star(bench, words, step)).reaction) is not None:
            reactions.append(reaction)
        if len(reactions) == _REACTIONS:
            return reactions
    raise GiveUpError(tr("The presses did not follow the star."))


def _test(bench: Bench, step: float) -> Generator[None, None, int]:
    hits = 0
    for done in range(_TEST_STARS):
        words = _counted(tr("The same, at your own speed."), done, _TEST_STARS)
        hits += (yield from _star(bench, words, step)).hit
    return hits


def _counted(words: str, done: int, count: int) -> str:
    return "\n".join((words, tr("{number} of {count}", number=done + 1, count=count)))


def _star(bench: Bench, words: str, step: float) -> Generator[None, None, _Attempt]:
    # Never first, which is lit for longer, nor last, where a late press would land on Back.
    star = random.randrange(1, _CELLS - 1)
    cells = tuple(
        Cell(tr("Star"), answer(str(place)), "star", Tone.GO)
        if place == star
        else Cell(tr("Wait"), answer(str(place)), "circle-small")
        for place in range(_CELLS)
    )
    bench.answers.clear()
    bench.show(Page(tr("Switch"), cells, panel=Panel.TEXT, text=words, caption="", full_grid=True))
    for _ in bench.during(_PATIENCE_SECONDS):
        yield
        if bench.answers:
            late_by, scan = int(bench.answers[0]) - star, bench.switchboard.own
            # A click of the caregiver's leaves no reaction.
            pressed = scan.last_reaction if isinstance(scan, AutomaticScan) else None
            reaction = None if pressed is None or late_by < 0 else pressed.seconds + late_by * step
            return _Attempt(late_by == 0, reaction if reaction and reaction >= _QUICKEST_SECONDS else None)
    raise GiveUpError(tr("No switch was pressed."))
