"""What is known about a message besides its words."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Situation:
    """An empty name means that it is not known."""

    companion: str = ""
    place: str = ""
    daypart: str = ""


@dataclass(frozen=True)
class Said:
    """Something that the person spoke, or wrote before they had the aid."""

    text: str
    situation: Situation = Situation()
    imported: bool = False


@dataclass(frozen=True)
class Overheard:
    """What the other person has just said. It is never learned."""

    # Its telling words, as they are written in the middle of a sentence.
    words: tuple[str, ...] = ()
    # Answers to their question, all equally likely.
    replies: tuple[str, ...] = ()


@dataclass(frozen=True)
class Expectation:
    """What the situation alone suggests, before anything has been learned in it."""

    # Likely anywhere in a sentence, such as the companion's name.
    words: tuple[str, ...] = ()
    # Likely to be finished once begun, such as "Good morning Mom".
    phrases: tuple[str, ...] = ()
    # Likely to start the next sentence, such as a greeting for someone who has just come.
    opening: str = ""
    overheard: Overheard = Overheard()
