"""What a decline means, and what to try, in words."""

from app.i18n import later, tr
from app.inputs.kinds import INPUT_LABELS, timing_of
from app.profile.input_names import PARADIGMS, InputName
from app.profile.settings import Settings
from app.progress.trend import Decline

_SWITCH_WIZARD = later("Move the switch to where pressing is easiest, then run the switch wizard.")
_SETTINGS: dict[InputName, str] = {
    "mouse": later("Try a grid with fewer, larger cells, and a support for the arm."),
    "dwell": later("Try a grid with fewer, larger cells, and a support for the arm."),
    "eye": later("Calibrate the eye tracker again, and try a grid with fewer, larger cells."),
    "head": later("Run the head wizard again, so that smaller movements reach every cell."),
    "one-switch": _SWITCH_WIZARD,
    "clocks": _SWITCH_WIZARD,
    "two-switches": _SWITCH_WIZARD,
    "narrowing": _SWITCH_WIZARD,
    **dict.fromkeys(PARADIGMS, later("Check the electrodes, and calibrate again.")),
}
# Each asks less of the body than the one before it, or asks it of other muscles.
_NEXT_INPUTS: dict[InputName, tuple[InputName, ...]] = {
    "mouse": ("dwell", "head"),
    "dwell": ("head", "eye"),
    "head": ("eye", "one-switch"),
    "eye": ("one-switch", "p300"),
    "two-switches": ("one-switch", "eye"),
    "narrowing": ("two-switches", "one-switch"),
    "one-switch": ("eye", "p300"),
    "clocks": ("eye", "p300"),
    # The grid is the first to go when the eyes weaken.
    "p300": ("rsvp", "imagery"),
    "ssvep": ("rsvp", "imagery"),
}


def finding(decline: Decline) -> str:
    if decline.speed is None:
        return tr("In the last weeks, more selections have needed correcting.")
    if decline.mistakes is None:
        return tr("In the last weeks, selecting has taken longer.")
    return tr("In the last weeks, selecting has taken longer and needed more correcting.")


def figures(decline: Decline) -> list[str]:
    templates = (
        (decline.speed, later("Selections a minute, on a typical day: from {before} to {now}.")),
        (decline.mistakes, later("Corrections in 100 selections, on a typical day: from {before} to {now}.")),
    )
    return [tr(text, now=f"{change.now:.1f}", before=f"{change.before:.1f}") for change, text in templates if change]


def suggestions(decline: Decline, settings: Settings) -> list[str]:
    """A setting first, then the input to practise."""
    # A slower timing mends mistakes, but would only add to slowness.
    if decline.mistakes and decline.input == settings.input and timing_of(settings):
        setting = tr("Try “Slower”, in “My input”.")
    else:
        setting = tr(_SETTINGS[decline.input])
    if decline.input not in _NEXT_INPUTS:
        return [setting, tr("Practise with the backup input too, and agree on a sign for yes and no.")]
    first, second = (tr(INPUT_LABELS[name]) for name in _NEXT_INPUTS[decline.input])
    practise = tr("Alongside this input, it may help to practise “{first}” or “{second}”.", first=first, second=second)
    return [setting, practise]


def for_caregiver(decline: Decline, settings: Settings) -> list[str]:
    found = " ".join((f"{tr(INPUT_LABELS[decline.input])}.", finding(decline), *figures(decline)))
    caution = tr("Posture, tiredness or a changed setting can do this too. Talk it over with the therapist.")
    return [found, *suggestions(decline, settings), caution]
