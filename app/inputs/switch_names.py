"""What each switch is called."""

from app.i18n import later, tr
from app.profile.input_settings import SwitchSettings

GESTURE_LABELS = {
    "mouth": later("Opening the mouth"),
    "eyebrow": later("Raising the eyebrows"),
    "cheek": later("Lifting a cheek"),
    "blink": later("A long blink"),
}
HEADSET_LABELS = {
    "blink": later("Double blink"),
    "jaw": later("Jaw clench"),
    "closed": later("Eyes closed"),
    "foot": later("Imagined foot movement"),
}
_NAMED_KEYS = {"space": later("Space"), "enter": later("Enter")}
_BUTTON_LABELS = {
    "left": later("Left mouse button"),
    "right": later("Right mouse button"),
    "middle": later("Middle mouse button"),
}


def switch_label(switch: SwitchSettings) -> str:
    name = switch.name
    if switch.kind == "gesture":
        return tr(GESTURE_LABELS.get(name, name))
    if switch.kind == "headset":
        return tr(HEADSET_LABELS[name])
    if switch.kind == "key":
        return tr(_NAMED_KEYS[name]) if name in _NAMED_KEYS else tr("Key {name}", name=name.replace("_", " ").upper())
    if switch.kind == "mouse":
        return tr(_BUTTON_LABELS[name]) if name in _BUTTON_LABELS else tr("Side mouse button")
    if switch.kind == "pad":
        return tr("Game-pad button {name}", name=name)
    return f"{switch.device}, {name.upper()}"
