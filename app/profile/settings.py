"""What can be set, with its limits."""

from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field, StringConstraints, ValidationInfo, field_validator

from app.imagery.settings import ImagerySettings
from app.narrowing.settings import NarrowingSettings
from app.profile.input_names import BackupInput, InputName, OwnInput, Paradigm
from app.profile.input_settings import HeadSettings, SwitchSettings
from app.rsvp.settings import RsvpSettings
from app.ssvep.settings import SsvepSettings
from input_devices.methods.clocks import PressTiming
from input_devices.methods.patterns import PatternName
from input_devices.methods.scan_order import ScanOrder, ScanPattern

Language = Literal["en", "it"]
Theme = Literal["dark", "light", "contrast"]
KeyboardOrder = Literal["alphabetical", "frequency", "qwerty"]
MOST_NAMES, LONGEST_NAME, LONGEST_PERSON_NAME = 40, 30, 60
Name = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=LONGEST_NAME)]
Names = Annotated[tuple[Name, ...], Field(max_length=MOST_NAMES)]
GridSide = Annotated[int, Field(ge=2, le=6)]


class Stored(BaseModel):
    """A file in the profile. A misspelt key is an error, not a setting that silently does nothing."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    version: int


class HeadsetSettings(BaseModel):
    model_config = Stored.model_config

    kind: Literal["brainflow", "lsl"]
    name: str
    port: str = ""
    # The electrode on each of the device's channels, empty for one not in use.
    electrodes: tuple[str, ...] = ()


class InputSettings(BaseModel):
    """All that could lock the person out, and so goes on trial when it changes."""

    model_config = Stored.model_config

    input: OwnInput = "mouse"
    # Rows and columns for each input; one that is not listed shows every page in its own shape.
    grids: dict[InputName, tuple[GridSide, GridSide]] = Field(default={"p300": (6, 6), "simulated": (6, 6)})
    first_switch: SwitchSettings = SwitchSettings(name="space")
    second_switch: SwitchSettings = Field(default=SwitchSettings(name="enter"), validate_default=True)
    third_switch: SwitchSettings = SwitchSettings(name="3")
    fourth_switch: SwitchSettings = SwitchSettings(name="4")

    dwell_seconds: float = Field(default=1.2, ge=0.3, le=5)
    select_by: Literal["dwell", "switch"] = "dwell"
    smoothing: float = Field(default=0.5, ge=0, le=1)
    head: HeadSettings = HeadSettings()
    camera: str = "0"

    scan_seconds: float = Field(default=1.2, ge=0.2, le=6)
    scan_pattern: ScanPattern = "rows"
    scan_advance: Literal["automatic", "step", "hold"] = "automatic"
    scan_order: ScanOrder = "shortcuts"
    scan_first_extra: float = Field(default=0.6, ge=0, le=3)
    scan_loops: int = Field(default=5, ge=2, le=20)
    clock_seconds: float = Field(default=2.5, ge=1, le=10)
    cues: bool = False
    cue_output: str = ""

    flash_seconds: float = Field(default=0.175, ge=0.125, le=0.5)
    flash_pause_seconds: float = Field(default=2.5, ge=1, le=10)
    flash_pattern: PatternName = "rows-columns"
    # Only a real headset is remembered: the aid never starts on simulated or replayed signals.
    use_headset: bool = False
    paradigm: Paradigm = "p300"
    narrowing: NarrowingSettings = NarrowingSettings()
    rsvp: RsvpSettings = RsvpSettings()
    ssvep: SsvepSettings = SsvepSettings()
    imagery: ImagerySettings = ImagerySettings()

    @property
    def switches(self) -> tuple[SwitchSettings, ...]:
        return self.first_switch, self.second_switch, self.third_switch, self.fourth_switch

    @property
    def main_input(self) -> Paradigm | OwnInput:
        return self.paradigm if self.use_headset else self.input

    @field_validator("second_switch")
    @classmethod
    def _switches_differ(cls, switch: SwitchSettings, others: ValidationInfo) -> SwitchSettings:
        if (first := others.data.get("first_switch")) is not None and switch.is_same_as(first):
            raise ValueError("the two switches are the same")
        return switch


class Settings(InputSettings, Stored):
    version: Literal[1] = 1
    name: str = Field(default="", max_length=LONGEST_PERSON_NAME)
    language: Language = "en"
    theme: Theme = "dark"
    keyboard_order: KeyboardOrder = "alphabetical"

    suggestions: Literal["words", "chain", "off"] = "words"
    # How far the cells' probabilities may help an input: 0 not at all, 1 fully.
    prior_strength: float = Field(default=0.7, ge=0, le=1)
    private: bool = False
    people: Names = ()
    places: Names = ()

    # What comes back unless the change that is on trial is confirmed.
    before_trial: InputSettings | None = None
    backup_input: BackupInput = "one-switch"
    backup_switch: SwitchSettings = SwitchSettings(name="space")
    face_models: str = ""
    cue_rate: int = Field(default=210, ge=80, le=300)
    cue_volume: int = Field(default=60, ge=20, le=100)
    # The person's own choice: cues name the keys of a password, but only into an earpiece.
    cues_name_secrets: bool = False

    flashing_allowed: bool = False
    flicker_allowed: bool = False
    geospell_millimetres: int = Field(default=30, ge=8, le=80)
    standby_seconds: float = Field(default=120, ge=30, le=900)
    p300_switch: Literal["none", "undo", "confirm"] = "none"
    self_calibration: bool = True
    mains_hertz: Literal[50, 60] = 50
    headset: HeadsetSettings | None = None

    voices: dict[Language, str] = Field(default={})
    speech_rate: int = Field(default=160, ge=80, le=300)
    speech_volume: int = Field(default=80, ge=0, le=100)
    alarm_volume: int = Field(default=100, ge=60, le=100)

    def input_part(self) -> InputSettings:
        """Not validated again, since a backup's switch may be the same as the second switch."""
        return InputSettings.model_construct(**{name: getattr(self, name) for name in InputSettings.model_fields})

    def backup_changes(self) -> dict[str, object]:
        """What puts the backup input in the place of the usual one."""
        return {"input": self.backup_input, "first_switch": self.backup_switch, "select_by": "dwell"}


class LearnedTiming(Stored):
    """How the person presses at the clocks; see `PressTiming`."""

    version: Literal[1] = 1
    lateness: float = Field(default=PressTiming.lateness, ge=-5, le=5)
    doubt: float = Field(default=PressTiming.doubt, gt=0, le=5)
    spread: float = Field(default=PressTiming.spread, gt=0, le=5)


class Draft(Stored):
    """What the person was in the middle of."""

    version: Literal[1] = 1
    text: str = ""
    # Earlier states of the text, oldest first, so that a mistaken Clear can be undone after a restart too.
    earlier: tuple[str, ...] = ()
    # Part of the text was written in private, or by simulated signals, so none of it may be learned.
    unlearnable: bool = False
    # The text as it stood when it was last spoken, which is not learned a second time.
    spoken_as: str = ""
    last_spoken: str = ""
    alarm_ringing: bool = False
    # None when awake.
    resting: Literal["", "night"] | None = None
    companion: str = ""
    place: str = ""
