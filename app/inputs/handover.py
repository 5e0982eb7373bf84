"""When the backup input takes over from one that has failed, and when it gives way again."""

from enum import Enum

from app.i18n import later


class Fault(Enum):
    """Each with what is said of it, and the seconds that it must last before the backup takes over."""

    CAMERA_STARTING = later("The camera is starting."), 15.0
    NO_CAMERA = later("The camera is not connected."), 1.0
    FROZEN = later("The camera's picture has frozen."), 1.0
    NO_FACE = later("The camera cannot see the face."), 10.0
    NO_MESH = later("The face models are missing, so the gesture cannot be seen."), 1.0
    NO_SWITCH = later("The switch is not connected."), 0.5
    HEADSET_STARTING = later("Connecting to the headset…"), 15.0
    NO_HEADSET = later("The headset is not connected."), 1.0
    BAD_ELECTRODE = later("An electrode that the switch needs has a bad signal."), 1.0
    NOT_CALIBRATED = later("The switch from the headset needs a new calibration."), 0.0

    def __init__(self, text: str, patience: float) -> None:
        self.text = text
        self.patience = patience


# A loose plug must not throw the person from one input to the other and back.
_RECOVERY_SECONDS = 1.5


class Handover:
    def __init__(self) -> None:
        self.fault: Fault | None = None
        # The fault for which the backup is in charge.
        self.cause: Fault | None = None
        self._changed_at = 0.0

    def follow(self, fault: Fault | None, now: float) -> None:
        if (fault is None) != (self.fault is None):
            self._changed_at = now
        self.fault = fault
        lasted = now - self._changed_at
        if fault is None and lasted >= _RECOVERY_SECONDS:
            self.cause = None
        elif fault is not None and lasted >= fault.patience and self.cause is None:
            self.cause = fault
