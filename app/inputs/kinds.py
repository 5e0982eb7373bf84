"""What each input is called, what it needs, and which method it uses."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Literal

from app.i18n import later
from app.narrowing.plans import method_for_switches
from app.profile.input_names import InputName, paradigm_of
from app.profile.input_settings import SwitchSettings
from app.profile.settings import InputSettings, LearnedTiming, Settings
from app.profile.stored_file import StoredFile
from input_devices.contract import Method
from input_devices.methods.arrows import Arrows
from input_devices.methods.clocks import Clocks, PressTiming
from input_devices.methods.dwell import Dwell, PointAndPress
from input_devices.methods.scanning import AutomaticScan, HoldScan, ScanStyle, StepScan, TwoSwitchScan

Slot = Literal["first_switch", "second_switch", "third_switch", "fourth_switch", "backup_switch"]
OWN_SLOTS: tuple[Slot, ...] = ("first_switch", "second_switch", "third_switch", "fourth_switch")
Timing = Literal["dwell_seconds", "scan_seconds", "clock_seconds"]

INPUT_LABELS: dict[InputName, str] = {
    "mouse": later("Mouse, touch or arrow keys"),
    "dwell": later("Dwell"),
    "eye": later("Eye tracker"),
    "head": later("Head tracker"),
    "one-switch": later("One switch"),
    "clocks": later("One switch, clocks"),
    "two-switches": later("Two switches"),
    "narrowing": later("Narrowing switches"),
    "p300": later("P300 headset"),
    "simulated": later("P300, simulated headset"),
    "replay": later("P300, replayed recording"),
    "rsvp": later("RSVP headset"),
    "simulated-rsvp": later("RSVP, simulated headset"),
    "ssvep": later("SSVEP headset"),
    "simulated-ssvep": later("SSVEP, simulated headset"),
    "imagery": later("Motor imagery headset"),
    "simulated-imagery": later("Motor imagery, simulated headset"),
    "screening": later("Screening"),
    "simulated-screening": later("Screening, simulated headset"),
}
_SCANS = {"automatic": AutomaticScan, "step": StepScan, "hold": HoldScan}
# The shortest and the longest of each timing, as in the settings.
TIMING_LIMITS: dict[Timing, tuple[float, float]] = {
    "dwell_seconds": (0.3, 5),
    "scan_seconds": (0.2, 6),
    "clock_seconds": (1, 10),
}


def method_for(settings: InputSettings, learned: StoredFile[LearnedTiming]) -> Method:
    name = settings.input
    if name == "mouse":
        return Arrows()
    if dwells(settings):
        return Dwell(settings.dwell_seconds, unsteady=name != "dwell")
    if name in ("eye", "head"):
        return PointAndPress()
    if name == "narrowing":
        return method_for_switches(settings.narrowing, len(switch_slots(settings)))
    if name == "clocks":
        timing = PressTiming(learned.value.lateness, learned.value.doubt, learned.value.spread)
        return Clocks(settings.clock_seconds, timing, lambda new: learned.change(**asdict(new)))
    style = ScanStyle(
        settings.scan_seconds,
        settings.scan_pattern,
        settings.scan_order,
        settings.scan_first_extra,
        settings.scan_loops,
    )
    return TwoSwitchScan(style) if name == "two-switches" else _SCANS[settings.scan_advance](style)


def dwells(settings: InputSettings) -> bool:
    return settings.input == "dwell" or (settings.input in ("eye", "head") and settings.select_by == "dwell")


def scans(settings: InputSettings) -> bool:
    return settings.input in ("one-switch", "two-switches")


def switch_slots(settings: InputSettings) -> tuple[Slot, ...]:
    """The switches without which the input cannot select."""
    if settings.input == "two-switches":
        return OWN_SLOTS[:2]
    if settings.input == "narrowing":
        slots = list(OWN_SLOTS[:2])
        for slot in OWN_SLOTS[2 : settings.narrowing.switches]:
            # A switch that is named twice could give only one of its commands.
            if _holder(settings, switch_in(settings, slot), slots) is None:
                slots.append(slot)
        return tuple(slots)
    return () if settings.input == "mouse" or dwells(settings) else ("first_switch",)


def switch_role(settings: Settings, headset: InputName) -> str:
    """What the first switch does beside this input from a headset. A cursor needs it to select."""
    moves_a_cursor = settings.narrowing.tree == "cursor" and paradigm_of(headset) in ("ssvep", "imagery")
    return "confirm" if moves_a_cursor else settings.p300_switch


def switch_in(settings: InputSettings, slot: Slot) -> SwitchSettings:
    switch: SwitchSettings = getattr(settings, slot)
    return switch


def with_switch(settings: Settings, slot: Slot, switch: SwitchSettings) -> dict[str, object]:
    """The change that puts it there. Giving one of the person's switches another's place swaps them."""
    others = [] if slot == "backup_switch" else [other for other in OWN_SLOTS if other != slot]
    other = _holder(settings, switch, others)
    return {slot: switch} if other is None else {slot: switch, other: switch_in(settings, slot)}


def _holder(settings: InputSettings, switch: SwitchSettings, slots: Sequence[Slot]) -> Slot | None:
    return next((slot for slot in slots if switch.is_same_as(switch_in(settings, slot))), None)


def timing_of(settings: InputSettings) -> Timing | None:
    """The setting that makes the input faster or slower."""
    if dwells(settings):
        return "dwell_seconds"
    by_input: dict[str, Timing] = {"one-switch": "scan_seconds", "clocks": "clock_seconds"}
    return by_input.get(settings.input)


def within_limits(timing: Timing, seconds: float) -> float:
    least, most = TIMING_LIMITS[timing]
    return min(max(round(seconds * 20) / 20, least), most)
