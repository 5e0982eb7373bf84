"""The settings of one switch, and of the head tracker."""

import re
from dataclasses import dataclass
from typing import Annotated, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

from bci.switches.kinds import GESTURES, TIMINGS
from bci.switches.kinds import Gesture as HeadsetGesture
from input_devices.camera.gestures import Gesture
from input_devices.sources.head_pointer import Gains, HeadMode
from input_devices.switches.contract import Contact, Kind

LEAST_GAIN, MOST_GAIN = 1.0, 40.0
Gain = Annotated[float, Field(ge=LEAST_GAIN, le=MOST_GAIN)]


class Part(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


@dataclass(frozen=True)
class Taught:
    """A switch from the headset, and the name of its calibration's folder."""

    gesture: HeadsetGesture
    calibration: str


class SwitchSettings(Part):
    """`name` and `device` are those of a `Contact`, or the parts of a `Taught`. A key's name alone stands for it."""

    kind: Kind | Literal["gesture", "headset"] = "key"
    name: str = Field(min_length=1, max_length=40)
    device: str = ""
    gesture: Gesture | None = None
    hold_seconds: float = Field(default=0, ge=0, le=3)
    repeat_seconds: float = Field(default=0, ge=0, le=8)
    on_release: bool = False
    long_press: Literal["none", "undo", "alarm"] = "none"
    # Counted from the end of the hold time, so that a short press is always possible.
    long_seconds: float = Field(default=2, ge=0.5, le=8)

    @model_validator(mode="before")
    @classmethod
    def _from_key(cls, value: object) -> object:
        return {"name": value} if isinstance(value, str) else value

    @model_validator(mode="after")
    def _gesture_is_taught(self) -> Self:
        if (self.kind == "gesture") != (self.gesture is not None):
            raise ValueError("a gesture, and only a gesture, must have been taught")
        if self.kind == "headset" and not (self.taught and re.fullmatch(r"[0-9]{4}_[0-9-]+", self.device)):
            raise ValueError("a switch from the headset must name its gesture and its calibration")
        return self

    @property
    def contact(self) -> Contact | None:
        if self.kind == "gesture" or self.kind == "headset":
            return None
        return Contact(self.kind, self.name, self.device)

    @property
    def taught(self) -> Taught | None:
        if self.kind != "headset":
            return None
        return next((Taught(gesture, self.device) for gesture in GESTURES if gesture == self.name), None)

    @property
    def source(self) -> Contact | Gesture | Taught:
        source = self.gesture or self.contact or self.taught
        assert source is not None
        return source

    def is_same_as(self, other: "SwitchSettings") -> bool:
        # Keys and clicks do not say which device they came from, and a gesture calibrated twice is still one.
        same_device = self.kind in ("key", "mouse", "headset") or self.device == other.device
        return (self.kind, self.name) == (other.kind, other.name) and same_device

    def moved_to(self, source: Contact | Gesture | Taught) -> "SwitchSettings":
        """Another switch, with the same filters. Each from the headset has its own hold time and refractory period."""
        if isinstance(source, Taught):
            moved = self.model_copy(
                update={"kind": "headset", "name": source.gesture, "device": source.calibration, "gesture": None}
            )
            timing = TIMINGS[source.gesture]
            own = {"hold_seconds": timing.hold, "repeat_seconds": timing.refractory}
            return moved if moved.is_same_as(self) else moved.model_copy(update=own)
        if self.kind == "headset":
            plain = self.model_copy(update={"kind": "key", "hold_seconds": 0.0, "repeat_seconds": 0.0})
            return plain.moved_to(source)
        if isinstance(source, Gesture):
            return self.model_copy(update={"kind": "gesture", "name": source.kind, "device": "", "gesture": source})
        return self.model_copy(update=vars(source) | {"gesture": None})


class HeadSettings(Part):
    mode: HeadMode = "absolute"
    left: Gain = Gains.left
    right: Gain = Gains.right
    up: Gain = Gains.up
    down: Gain = Gains.down

    @property
    def gains(self) -> Gains:
        return Gains(self.left, self.right, self.up, self.down)
