"""What the rest of the aid knows of physical switches.

Every method may be called from the drawing thread: it returns at once and never raises for a device's fault.
"""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Literal, Protocol

Kind = Literal["key", "mouse", "pad", "serial"]

SERIAL_NAMES = ("cts", "dsr", "cd", "ri", "byte")


@dataclass(frozen=True)
class Contact:
    """One switch.

    key     a name such as "space", "f7" or "shift", or a lower-case character
    mouse   "left", "right", "middle", "back" or "forward"
    pad     the button's number, from "1", or the cross's "up", "down", "left" or "right"
    serial  one of SERIAL_NAMES

    `device` is the serial port, the pad's name (empty for any pad) or, if wanted, one of `key_devices()`.
    """

    kind: Kind
    name: str
    device: str = ""


@dataclass(frozen=True)
class Edge:
    """A press or a release. The contact is the one being watched, or the fullest description of one that is not."""

    contact: Contact
    down: bool
    at: float  # time.monotonic() when it was read


class Devices(Protocol):
    def watch(self, contacts: Collection[Contact], everything: bool = False) -> None:
        """Listen to these from now on; with `everything`, to all keys, buttons and pads, and their ports' lines."""

    def poll(self) -> list[Edge]:
        """Return what has happened since the last call, oldest first."""

    def present(self, contact: Contact) -> bool:
        """False while a watched contact's device is unplugged; true again when it is back, and while not yet known.

        A switch that is down when its device goes gets no release: forget the press when this turns false.
        """

    def hears(self, contact: Contact) -> bool:
        """Whether a watched key or mouse button is heard now, whichever window is in front."""

    def any_down(self) -> bool:
        """Whether a watched key or mouse button is down."""

    def expect_own(self, presses: Collection[Contact]) -> None:
        """The aid is about to make these presses itself, once for each time that they are listed: they do not count."""

    def serial_ports(self) -> list[str]:
        """Return the ports known so far, without opening any. Asking keeps the list fresh."""

    def key_devices(self) -> list[str]:
        """Return the names of the keyboards and mice known so far. Asking keeps the list fresh."""

    def close(self) -> None: ...
