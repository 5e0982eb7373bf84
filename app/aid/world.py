"""What the aid is given to work with."""

import random
from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass, field
from datetime import datetime
from typing import TYPE_CHECKING

from app.brain.inputs import connect_headset
from app.calling.battery import ReadCharge, read_charge
from app.home.contract import Hub
from app.home.joined import Build, build_hub
from app.inputs.webcam import OpenCamera, open_live_camera
from app.learning.vocabulary import shipped_model
from app.profile.people import People
from app.profile.profile import Profile
from app.profile.settings import Settings
from app.speech.contract import Bell, Speaker
from input_devices.switches.contract import Devices
from prediction.mixture import GeneralModel

if TYPE_CHECKING:
    from input_devices.sources.eeg import EegSource


@dataclass(frozen=True)
class World:
    """Everything outside the loop. Tests pass their own clock, and run hours of use in a moment."""

    profile: Profile
    speaker: Speaker
    cue_speaker: Speaker
    bell: Bell
    devices: Devices
    # The virtual apartment. Real hubs are made by `build_hub`.
    hub: Hub
    eeg_worker: Executor
    training_worker: Executor
    learning_worker: Executor
    clock: Callable[[], float]
    calendar: Callable[[], datetime] = datetime.now
    language_model: Callable[[str], GeneralModel] = shipped_model
    connect: Callable[[Settings], "EegSource"] = connect_headset
    open_camera: OpenCamera = open_live_camera
    chance: random.Random = field(default_factory=random.Random)
    build_hub: Build = build_hub
    read_charge: ReadCharge = read_charge
    # None where the profile is not one of this computer's people.
    people: People | None = None
    backs_up: bool = False
    # It may start the programs that reach beyond the aid: the browser, the typing into others, the microphone.
    reaches_out: bool = False
