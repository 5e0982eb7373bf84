"""Turns reports of what is plugged in and held down into presses, releases and presence."""

import math
import threading
import time
from collections import deque
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field

from input_devices.switches.contract import Contact, Edge, Kind

GRACE_SECONDS = 0.05  # a device being unplugged lets go of its buttons just before it is seen to be gone
AWAY_SECONDS = 0.5  # long enough for every caller of `present` to notice a press that was cut off
ECHO_SECONDS = 5.0  # a press of our own that is not heard by then has been missed
_MOST_WAITING = 1000


@dataclass(frozen=True)
class Unit:
    """A piece of hardware that comes and goes as a whole."""

    kind: Kind
    device: str = ""
    number: int = 0  # tells apart two of one name
    only: tuple[str, ...] = ()  # the names it can give, where that is not all of its kind

    def has(self, contact: Contact) -> bool:
        if contact.kind != self.kind or (self.only and contact.name not in self.only):
            return False
        return not self.device or contact.device in ("", self.device)


Held = Mapping[Unit, frozenset[str]]  # every unit that is there, and the names that are down on it


@dataclass(eq=False)
class Channel:
    """What one reader covers: a kind or, for serial lines, one port."""

    kind: Kind
    port: str = ""
    held: Held | None = field(default=None, init=False)  # None until its first report


class Ledger:
    """Readers report from their own threads. The lock is never held while anything waits."""

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._lock = threading.Lock()
        self._channels: Collection[Channel] = ()
        self._watched: frozenset[Contact] = frozenset()
        self._everything = False
        self._pressed: dict[Contact, Unit] = {}  # only a press that was given has a release
        self._waiting: deque[tuple[Edge, Unit]] = deque(maxlen=_MOST_WAITING)
        self._away_until: dict[Contact, float] = {}
        self._echoes: list[tuple[Contact, float]] = []
        self._key_devices: Collection[str] | None = None

    def watch(self, contacts: Collection[Contact], everything: bool, channels: Collection[Channel]) -> None:
        with self._lock:
            self._watched, self._everything, self._channels = frozenset(contacts), everything, channels
            units = {unit for channel in channels for unit in channel.held or ()}
            self._discard(lambda contact, unit: unit not in units or not (everything or contact in self._watched))

    def report(self, channel: Channel, held: Held, at: float) -> None:
        """Take all that the channel has now. What is down on a unit that has just come is not a press."""
        with self._lock:
            if channel not in self._channels:
                return
            before, channel.held = channel.held or {}, held
            if gone := before.keys() - held.keys():
                self._cut_off(lambda _, unit: unit in gone)
            for unit in held.keys() & before.keys():
                for name in sorted(before[unit] - held[unit]):
                    self._release(unit, name, at)
                for name in sorted(held[unit] - before[unit]):
                    self._press(unit, name, at)

    def report_key_devices(self, names: Collection[str] | None) -> None:
        """Take the keyboards and mice that are plugged in, or None if the system does not tell."""
        with self._lock:
            unlisted = [contact for contact in self._watched if not self._listed(contact)]
            self._key_devices = names
            self._cut_off(lambda contact, _: not self._listed(contact))
            # A box that comes back with its switch closed sends a fresh press.
            self._away_until |= dict.fromkeys(filter(self._listed, unlisted), self._clock() + AWAY_SECONDS)

    def poll(self) -> list[Edge]:
        edges = []
        with self._lock:
            while self._waiting and self._is_due(self._waiting[0][0]):
                edges.append(self._waiting.popleft()[0])
        return edges

    def present(self, contact: Contact) -> bool:
        with self._lock:
            return self._present(contact)

    def hears(self, contact: Contact) -> bool:
        with self._lock:
            return any(channel.kind == contact.kind and channel.held for channel in self._channels)

    def any_down(self) -> bool:
        with self._lock:
            return any(contact.kind in ("key", "mouse") for contact in self._pressed)

    def expect_own(self, presses: Collection[Contact]) -> None:
        """They are counted off as they come, since X11 does not tell them from real ones."""
        with self._lock:
            watched = {Contact(contact.kind, contact.name) for contact in self._watched}
            self._echoes += [(press, self._clock() + ECHO_SECONDS) for press in presses if press in watched]

    def _is_echo(self, heard: Contact, at: float) -> bool:
        self._echoes = [echo for echo in self._echoes if at < echo[1]]
        if echo := next((echo for echo in self._echoes if echo[0] == heard), None):
            self._echoes.remove(echo)
        return echo is not None

    def _present(self, contact: Contact) -> bool:
        if self._clock() < self._away_until.get(contact, -math.inf):
            return False
        if contact.kind in ("key", "mouse"):  # the window hears these even when no listener does
            return self._listed(contact)
        port = contact.device if contact.kind == "serial" else ""
        return all(
            channel.held is None or any(unit.has(contact) for unit in channel.held)
            for channel in self._channels
            if (channel.kind, channel.port) == (contact.kind, port)
        )

    def _listed(self, contact: Contact) -> bool:
        if contact.kind not in ("key", "mouse") or not contact.device or self._key_devices is None:
            return True
        return contact.device in self._key_devices

    def _press(self, unit: Unit, name: str, at: float) -> None:
        if self._is_echo(Contact(unit.kind, name), at):
            return
        contacts = [
            contact
            for contact in self._watched
            if contact.name == name and unit.has(contact) and self._present(contact)
        ]
        if self._everything and not contacts:
            contacts = list(filter(self._present, [Contact(unit.kind, name, unit.device)]))
        for contact in contacts:
            if contact not in self._pressed:
                self._pressed[contact] = unit
                self._waiting.append((Edge(contact, True, at), unit))

    def _release(self, unit: Unit, name: str, at: float) -> None:
        for contact in [contact for contact, on in self._pressed.items() if (on, contact.name) == (unit, name)]:
            del self._pressed[contact]
            self._waiting.append((Edge(contact, False, at), unit))

    def _is_due(self, edge: Edge) -> bool:
        """A key's release has had its grace before it is reported, since only then is its device looked for."""
        return edge.down or edge.contact.kind in ("key", "mouse") or self._clock() >= edge.at + GRACE_SECONDS

    def _cut_off(self, lost: Callable[[Contact, Unit], bool]) -> None:
        self._away_until |= dict.fromkeys(self._discard(lost), self._clock() + AWAY_SECONDS)

    def _discard(self, lost: Callable[[Contact, Unit], bool]) -> set[Contact]:
        contacts = {contact for contact, unit in self._pressed.items() if lost(contact, unit)}
        contacts |= {edge.contact for edge, unit in self._waiting if lost(edge.contact, unit)}
        self._pressed = {contact: unit for contact, unit in self._pressed.items() if contact not in contacts}
        self._waiting = deque((item for item in self._waiting if item[0].contact not in contacts), _MOST_WAITING)
        return contacts
