"""Pages that work the home, built from whatever a hub says it has."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial

from app.home.contract import FULL, Device, Hub, Kind, State
from app.i18n import later, tr
from app.pages.book import Book, question
from app.pages.history import Step
from app.pages.model import Action, Cell, Page, Panel, Tone, link
from app.pages.notices import Notices

ROOMS = "rooms"
_ROOM = "room"
_ASK_TO_OPEN = "ask_to_open"

# One selection moves a motor this far and no further.
MOTOR_STEP = 20
# The weight of a cell that would drive a motor further than it goes.
_AT_ITS_END = 0.05


@dataclass(frozen=True)
class _Face:
    """The word and the picture for each of a device's two states."""

    off: str
    off_icon: str
    on: str
    on_icon: str


_OFF, _ON, _CLOSED, _OPEN = later("Off"), later("On"), later("Closed"), later("Open")
_FACES = {
    Kind.LIGHT: _Face(_OFF, "lightbulb-outline", _ON, "lightbulb-on"),
    Kind.TV: _Face(_OFF, "television-off", _ON, "television-play"),
    Kind.AIR_CONDITIONING: _Face(later("Not running"), "snowflake-off", later("Running"), "snowflake"),
    Kind.DOOR: _Face(_CLOSED, "door-closed", _OPEN, "door-open"),
    Kind.WINDOW: _Face(_CLOSED, "window-closed-variant", _OPEN, "window-open-variant"),
    Kind.CURTAINS: _Face(later("Fully closed"), "curtains-closed", later("Fully open"), "curtains"),
}
_MOTOR_ICONS = {Kind.BED: ("bed", "bed-outline"), Kind.ARMCHAIR: ("seat-recline-normal", "seat-recline-extra")}


class HomeControl:
    def __init__(self, book: Book, hub: Hub, notices: Notices) -> None:
        self._book = book
        self._hub = hub
        self._notices = notices
        book.add_page(ROOMS, lambda _: self._rooms_page())
        book.add_page(_ROOM, self._room_page)
        book.add_page(_ASK_TO_OPEN, self._ask_to_open_page)
        book.add_action("home.on", partial(self._set, FULL))
        book.add_action("home.off", partial(self._set, 0))
        book.add_action("home.raise", partial(self._move, MOTOR_STEP))
        book.add_action("home.lower", partial(self._move, -MOTOR_STEP))
        book.add_action("home.scene", self._play_scene)

    def tick(self) -> None:
        for device in self._hub.poll():
            self._book.stale = True
            if self._hub.state(device).failed:
                self._notices.warn(tr("{device} did not respond.", device=self._device(device).name))

    def _device(self, wanted: str) -> Device:
        return next(device for device in self._hub.devices() if device.id == wanted)

    def _set(self, level: int, device: str) -> None:
        self._book.close(_ASK_TO_OPEN)
        self._command(self._device(device).name, {device: level})

    def _move(self, step: int, device: str) -> None:
        self._set(max(0, min(FULL, self._hub.state(device).heading_for + step)), device)

    def _play_scene(self, wanted: str) -> None:
        scene = next(scene for scene in self._hub.scenes() if scene.id == wanted)
        self._command(scene.name, scene.levels)

    def _command(self, name: str, levels: Mapping[str, int]) -> None:
        before = {device: self._hub.state(device).heading_for for device in levels}
        self._send(levels)
        # Undo never opens a guarded door, since it does not ask first.
        way_back = {
            device: level
            for device, level in before.items()
            if level != levels[device] and not (level and self._device(device).guarded)
        }
        if way_back:
            self._book.history.add(Step(lambda: name, partial(self._send, way_back), moves_the_home=True))

    def _send(self, levels: Mapping[str, int]) -> None:
        for device, level in levels.items():
            self._hub.command(device, level)

    def _page(self, title: str, cells: list[Cell], room: str = "") -> Page:
        panel = Panel.APARTMENT if self._hub.simulated else Panel.NONE
        return Page(title, tuple(cells), panel=panel, text=room, habitual=True)

    def _rooms_page(self) -> Page:
        rooms = [Cell(room.name, link(_ROOM, room.id), room.icon, Tone.LINK) for room in self._hub.rooms()]
        scenes = [Cell(scene.name, Action("home.scene", scene.id), scene.icon) for scene in self._hub.scenes()]
        return self._page(tr("My rooms"), rooms + scenes)

    def _room_page(self, wanted: str) -> Page:
        room = next(room for room in self._hub.rooms() if room.id == wanted)
        devices = [device for device in self._hub.devices() if device.room == wanted]
        cells = [cell for device in devices for cell in _cells(device, self._hub.state(device.id))]
        return self._page(room.name, cells, room.id)

    def _ask_to_open_page(self, device: str) -> Page:
        name = self._device(device).name
        text = tr("{device}: open it?", device=name)
        return question(name, text, tr("No, keep it closed"), tr("Yes, open"), Action("home.on", device))


def _cells(device: Device, state: State) -> list[Cell]:
    if device.kind in _MOTOR_ICONS:
        detail = _describe(state, tr("{percent}% upright", percent=state.level))
        up, down = _MOTOR_ICONS[device.kind]
        moves = (
            (tr("{device} up", device=device.name), "home.raise", up, FULL),
            (tr("{device} down", device=device.name), "home.lower", down, 0),
        )
        return [
            Cell(
                label,
                Action(move, device.id),
                icon,
                detail=detail,
                weight=_AT_ITS_END if state.heading_for == end else 1,
            )
            for label, move, icon, end in moves
        ]
    face = _FACES[device.kind]
    if state.heading_for:
        action = Action("home.off", device.id)
    else:
        action = link(_ASK_TO_OPEN, device.id) if device.guarded else Action("home.on", device.id)
    word, icon, tone = (face.on, face.on_icon, Tone.ON) if state.level else (face.off, face.off_icon, Tone.PLAIN)
    return [Cell(device.name, action, icon, Tone.STOP if state.failed else tone, _describe(state, tr(word)))]


def _describe(state: State, settled: str) -> str:
    if state.failed:
        return tr("Failed")
    return settled if state.wanted is None else tr("Changing…")
