"""Which headset to use, and which there are to choose from."""

import itertools
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

Kind = Literal["brainflow", "lsl"]
PortKind = Literal["none", "serial", "bluetooth", "network"]

SYNTHETIC_BOARD = "SYNTHETIC_BOARD"
_SERIAL_PORTS = ("serial/by-id/*", "ttyUSB*", "ttyACM*", "rfcomm*", "cu.*")


@dataclass(frozen=True)
class HeadsetChoice:
    """`name` is a name in BrainFlow's `BoardIds`, or an LSL stream's name.

    `port` is a serial port, a MAC address or host:port, whichever the board takes. `electrodes` has the 10-20 name
    on each of the device's EEG channels, with "" for one not in use; left empty, the device's own names count.
    """

    kind: Kind
    name: str
    port: str = ""
    electrodes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Found:
    """`electrodes` has the device's own name for each EEG channel, or Ch1, Ch2... where it gives none."""

    kind: Kind
    name: str
    electrodes: tuple[str, ...]
    rate: float
    port_kind: PortKind
    simulated: bool


def boards() -> list[Found]:
    """Every BrainFlow board with EEG, plugged in or not. Blocks, and raises `EegError` if the library fails."""
    return _survey("brainflow", 0.0)


def streams(seconds: float) -> list[Found]:
    """The LSL streams that answer within this time. Blocks, and raises `EegError` if the library fails."""
    return _survey("lsl", seconds)


def serial_ports() -> list[str]:
    """One name for each port. Linux's by-id names are preferred, since they survive being plugged in again."""
    if sys.platform == "win32":
        return _windows_ports()
    return _ports_in(Path("/dev"))


def _survey(kind: Kind, seconds: float) -> list[Found]:
    from bci.acquisition.child import ask  # here, so that settings can name a choice without loading numpy

    answer = ask({"job": "survey", "kind": kind, "seconds": seconds}, seconds)
    return [Found(**(found | {"electrodes": tuple(found["electrodes"])})) for found in answer["found"]]


def _ports_in(devices: Path) -> list[str]:
    ports: dict[Path, str] = {}
    for path in itertools.chain.from_iterable(sorted(devices.glob(pattern)) for pattern in _SERIAL_PORTS):
        ports.setdefault(path.resolve(), str(path))
    return list(ports.values())


if sys.platform == "win32":

    def _windows_ports() -> list[str]:
        import winreg

        try:
            with winreg.OpenKey(winreg.HKEY_LOCAL_MACHINE, r"HARDWARE\DEVICEMAP\SERIALCOMM") as key:
                return sorted(str(winreg.EnumValue(key, index)[1]) for index in range(winreg.QueryInfoKey(key)[1]))
        except OSError:  # the key exists only while there is a port
            return []
