"""The switches in use: their contacts, their filters, and why a press did not count."""

from collections import deque
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from app.profile.input_settings import SwitchSettings, Taught
from input_devices.camera.gestures import GestureSwitch
from input_devices.camera.sight import Sight
from input_devices.contract import Pressed, Released, Signal, Touched
from input_devices.sources.presses import Event, Happening, PressFilter, PressRules
from input_devices.switches.contract import Contact, Devices, Edge

_PRESSES_KEPT = 40
_SIGNALS: dict[Happening, Callable[[int], Signal]] = {
    Happening.TOUCH: Touched,
    Happening.PRESS: Pressed,
    Happening.RELEASE: Released,
}


@dataclass(frozen=True)
class LongPress:
    action: str


Timed = tuple[Signal | LongPress, float]
# Of a switch from the headset: whether it is closed, or None where the EEG cannot tell; and when.
Contacts = list[tuple[bool | None, float]]


class _Switch:
    def __init__(self, settings: SwitchSettings, pressed_at: float | None) -> None:
        self.settings = settings
        long = None if settings.long_press == "none" else settings.hold_seconds + settings.long_seconds
        self.filter = PressFilter(
            PressRules(settings.hold_seconds, settings.repeat_seconds, settings.on_release, long), pressed_at
        )
        self.gesture = None if settings.gesture is None else GestureSwitch(settings.gesture)

    def is_at(self, contact: Contact) -> bool:
        own = self.settings.contact
        if own is None or (own.kind, own.name) != (contact.kind, contact.name):
            return False
        return own.kind in ("key", "mouse") or own.device in ("", contact.device)


class Switches:
    """Keys and clicks come from the window while it is in front, and from the system while it is not."""

    def __init__(self, devices: Devices) -> None:
        self.devices = devices
        self.window_in_front = True
        self.mouse_in_use = False
        # Every verdict on a press, for the test page and the wizard.
        self.log: deque[Event] = deque(maxlen=_PRESSES_KEPT)
        # While `listening`: the presses of contacts that are no switch yet.
        self.strangers: list[Edge] = []
        self.listening = False
        self._switches: list[_Switch] = []
        self._watched: tuple[frozenset[Contact], bool] = frozenset(), False
        self._waiting: list[Timed] = []

    def configure(self, in_use: Sequence[SwitchSettings], others: Sequence[Contact], listening: bool) -> None:
        """The `others` are only watched for coming and going."""
        if list(in_use) != [switch.settings for switch in self._switches]:
            # The press that changed the settings may still tremble.
            last = max((at for switch in self._switches if (at := switch.filter.pressed_at)), default=None)
            self._switches, self._waiting = [_Switch(settings, last) for settings in in_use], []
        contacts = frozenset(contact for contact in (*(switch.contact for switch in in_use), *others) if contact)
        if (contacts, listening) != self._watched:
            self._watched, self.listening, self.strangers = (contacts, listening), listening, []
            self.devices.watch(contacts, listening)

    @property
    def in_use(self) -> list[SwitchSettings]:
        return [switch.settings for switch in self._switches]

    def headset_is_recovering(self, now: float) -> bool:
        return any(one.settings.kind == "headset" and one.filter.is_recovering(now) for one in self._switches)

    def wants(self, contact: Contact) -> bool:
        return self.listening or any(switch.is_at(contact) for switch in self._switches)

    def feed(self, edge: Edge) -> None:
        number = next((number for number, switch in enumerate(self._switches) if switch.is_at(edge.contact)), None)
        if number is not None:
            self._note(number, self._switches[number].filter.feed(edge.down, edge.at))
        elif self.listening and edge.down:
            self.strangers.append(edge)

    def see(self, sight: Sight) -> None:
        for number, switch in enumerate(self._switches):
            if switch.gesture is None:
                continue
            made = switch.gesture.feed(sight)
            if sight.face is None:
                self._abandon(number, sight.at)
            else:
                self._note(number, switch.filter.feed(made, sight.at))

    def follow_headset(self, fresh: Mapping[Taught, Contacts]) -> None:
        for number, switch in enumerate(self._switches):
            if (taught := switch.settings.taught) is None:
                continue
            for down, at in fresh.get(taught, ()):
                self._abandon(number, at) if down is None else self._note(number, switch.filter.feed(down, at))

    def set_window_in_front(self, in_front: bool, now: float) -> None:
        if self.window_in_front != in_front:
            self.window_in_front = in_front
            for number, switch in enumerate(self._switches):
                if switch.settings.kind in ("key", "mouse"):
                    self._abandon(number, now)

    def poll(self, now: float, camera_works: bool) -> list[Timed]:
        for edge in self.devices.poll():
            caregivers = edge.down and self.mouse_in_use and (edge.contact.kind, edge.contact.name) == ("mouse", "left")
            if edge.contact.kind not in ("key", "mouse") or not (self.window_in_front or caregivers):
                self.feed(edge)
        for number, switch in enumerate(self._switches):
            if switch.settings.kind == "headset":
                # Its hold time runs by the EEG, which comes late: the clock would count a hold that had ended.
                continue
            contact = switch.settings.contact
            if camera_works if contact is None else self.devices.present(contact):
                self._note(number, switch.filter.tick(now))
            else:
                self._abandon(number, now)
        waiting, self._waiting = self._waiting, []
        return waiting

    def _abandon(self, number: int, now: float) -> None:
        if self._switches[number].filter.down:
            self._switches[number].filter.abandon()
            self._waiting.append((Released(number, meant=False), now))

    def _note(self, number: int, events: list[Event]) -> None:
        for event in events:
            if event.happening in _SIGNALS:
                self._waiting.append((_SIGNALS[event.happening](number), event.at))
            elif event.happening is Happening.LONG_PRESS:
                self._waiting.append((LongPress(self._switches[number].settings.long_press), event.at))
            if event.happening not in (Happening.TOUCH, Happening.RELEASE):
                self.log.append(event)
