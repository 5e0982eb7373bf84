"""The inputs, by name."""

from typing import Literal, get_args

BackupInput = Literal["mouse", "dwell", "eye", "head", "one-switch", "clocks"]
# One of these is always there, and takes over whenever a headset cannot work.
OwnInput = Literal[BackupInput, "two-switches", "narrowing"]
# The ways of selecting with a headset; each is also the name of that input on a real one.
Paradigm = Literal["p300", "rsvp", "ssvep", "imagery"]
Simulated = Literal["simulated", "simulated-rsvp", "simulated-ssvep", "simulated-imagery"]
# These take the headset's place for a while, and select nothing on the person's pages.
Visit = Literal["replay", "screening", "simulated-screening"]
InputName = Literal[OwnInput, Paradigm, Simulated, Visit]

OWN_INPUTS: tuple[OwnInput, ...] = get_args(OwnInput)
PARADIGMS: tuple[Paradigm, ...] = get_args(Paradigm)
SIMULATION_OF: dict[Paradigm, Simulated] = dict(zip(PARADIGMS, get_args(Simulated), strict=True))


def paradigm_of(name: str | None) -> Paradigm | None:
    return next((paradigm for paradigm, simulation in SIMULATION_OF.items() if name in (paradigm, simulation)), None)


def is_simulated(name: str | None) -> bool:
    return name is not None and name.startswith("simulated")


def is_pretence(name: str | None) -> bool:
    """The signals are not those of a person here and now."""
    return name == "replay" or is_simulated(name)
