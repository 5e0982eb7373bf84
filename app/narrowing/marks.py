"""The shape and the colour of each command, the same wherever it is shown."""

from typing import NamedTuple


class Mark(NamedTuple):
    """`icon` is a Material Design Icons name. The colours are Okabe and Ito's, for every kind of colour vision."""

    icon: str
    colour: str


# By the command's place among those in use.
MARKS = (
    Mark("circle", "#56b4e9"),
    Mark("square", "#e69f00"),
    Mark("triangle", "#009e73"),
    Mark("star", "#f0e442"),
)
