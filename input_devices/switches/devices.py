"""The real switches of this computer."""

import time
from collections.abc import Collection

from input_devices.switches.child_reader import ChildReader
from input_devices.switches.contract import Contact, Edge, Kind
from input_devices.switches.key_devices import find_key_devices
from input_devices.switches.ledger import GRACE_SECONDS, Channel, Held, Ledger
from input_devices.switches.listing import Listing
from input_devices.switches.reader import Reader
from input_devices.switches.serial_reader import SerialReader, find_ports


class SystemDevices:
    """Devices. A reader runs for each kind and each serial port being watched, and for nothing else."""

    def __init__(self) -> None:
        self._ledger = Ledger()
        self._readers: dict[tuple[Kind, str], Reader] = {}
        self._ports = Listing(find_ports, fresh_seconds=1.0)
        self._key_devices = Listing(self._find_key_devices, fresh_seconds=0.25)
        self._names_key_device = False
        self._closed = False

    def watch(self, contacts: Collection[Contact], everything: bool = False) -> None:
        if self._closed:
            return
        wanted: dict[tuple[Kind, str], set[str]] = {}
        for contact in contacts:
            wanted.setdefault((contact.kind, contact.device if contact.kind == "serial" else ""), set()).add(
                contact.name
            )
        if everything:
            wanted |= {("key", ""): set(), ("mouse", ""): set(), ("pad", ""): set()}
        for unwanted in self._readers.keys() - wanted.keys():
            self._readers.pop(unwanted).stop()
        for kind, port in wanted.keys() - self._readers.keys():
            self._readers[kind, port] = self._reader(Channel(kind, port))
        self._names_key_device = any(contact.device for contact in contacts if contact.kind in ("key", "mouse"))
        self._ledger.watch(contacts, everything, [reader.channel for reader in self._readers.values()])
        for place, reader in self._readers.items():
            reader.listen_to(None if everything else frozenset(wanted[place]))

    def poll(self) -> list[Edge]:
        self._look_for_key_devices()
        return self._ledger.poll()

    def present(self, contact: Contact) -> bool:
        self._look_for_key_devices()
        return self._ledger.present(contact)

    def hears(self, contact: Contact) -> bool:
        return self._ledger.hears(contact)

    def any_down(self) -> bool:
        return self._ledger.any_down()

    def expect_own(self, presses: Collection[Contact]) -> None:
        self._ledger.expect_own(presses)

    def serial_ports(self) -> list[str]:
        return self._ports.known()

    def key_devices(self) -> list[str]:
        return self._key_devices.known()

    def close(self) -> None:
        self.watch(())
        self._closed = True

    def _reader(self, channel: Channel) -> Reader:
        if channel.kind == "serial":
            return SerialReader(channel, self._ledger.report)
        return ChildReader(channel, self._ledger.report if channel.kind == "pad" else self._report_keys)

    def _report_keys(self, channel: Channel, held: Held, at: float) -> None:
        """The system releases the keys of a box that is unplugged, so a release counts only if the box stays."""
        before = channel.held or {}
        if self._names_key_device and any(before[unit] - held[unit] for unit in before.keys() & held.keys()):
            time.sleep(max(at + GRACE_SECONDS - time.monotonic(), 0))
            self._key_devices.refresh()
        self._ledger.report(channel, held, at)

    def _look_for_key_devices(self) -> None:
        if self._names_key_device:
            self._key_devices.known()

    def _find_key_devices(self) -> list[str]:
        names = find_key_devices()
        self._ledger.report_key_devices(names)
        return names or []
