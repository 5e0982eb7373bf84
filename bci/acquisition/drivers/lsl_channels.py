"""Which channels of an LSL stream are EEG or EOG, and in what unit, from its description."""

import re
from dataclasses import dataclass
from xml.etree import ElementTree

from bci.acquisition.drivers.device import electrode_names
from bci.electrodes import is_eog

_PREFIXES = {"": 1e6, "m": 1e3, "milli": 1e3, "u": 1.0, "μ": 1.0, "micro": 1.0, "n": 1e-3, "nano": 1e-3}
_POWERS_OF_TEN = {"0": 1e6, "-3": 1e3, "-6": 1.0, "-9": 1e-3}  # of a volt, as MNE-LSL writes units


@dataclass(frozen=True)
class Channel:
    row: int
    name: str
    microvolts: float  # in one of the stream's units


def eeg_channels(description: str, count: int) -> list[Channel]:
    """Channels of another type are left out, and so are those in another unit if any has a voltage."""
    try:
        entries = ElementTree.fromstring(description).findall("desc/channels/channel")
    except ElementTree.ParseError:
        entries = []
    entries = [*entries, *[ElementTree.Element("channel")] * count][:count]
    names = electrode_names([entry.findtext("label", "") for entry in entries], count)
    kinds = [entry.findtext("type", "").strip().casefold() for entry in entries]
    names = tuple(
        f"EOG {name}" if kind == "eog" and not is_eog(name) else name for name, kind in zip(names, kinds, strict=True)
    )
    units = {
        row: entry.findtext("unit", "").strip().casefold()
        for row, entry in enumerate(entries)
        if kinds[row] in ("", "eeg", "exg", "eog")
    }
    if any(map(_microvolts, units.values())):
        units = {row: unit for row, unit in units.items() if not unit or _microvolts(unit)}
    return [Channel(row, names[row], _microvolts(unit) or 1.0) for row, unit in units.items()]


def _microvolts(unit: str) -> float | None:
    voltage = re.fullmatch(r"(\w*?)[ -]?v(?:olts?)?", unit)
    return _PREFIXES.get(voltage[1]) if voltage else _POWERS_OF_TEN.get(unit)
