"""What the browser's process tells the aid. All of it comes from web pages, so all of it has limits."""

import struct
from dataclasses import dataclass, field
from typing import IO, Annotated, Literal

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, TypeAdapter

# Exit statuses: the page has crashed, Qt WebEngine cannot be imported, the page is in a loop of dialogs.
CRASHED, NOT_INSTALLED, STUCK = 1, 3, 4
LARGEST_PICTURE = (1600, 1200)
MOST_TARGETS = 1500
# The length of what follows, and the size of a picture; a report has no width.
_HEADER = struct.Struct("<IHH")
_LONGEST_REPORT = 4_000_000


def _one_line(text: str) -> str:
    return " ".join("".join(character if character.isprintable() else " " for character in text).split())


Line = Annotated[str, Field(max_length=200), AfterValidator(_one_line)]
Share = Annotated[float, Field(ge=0, le=1)]
# Left, top, right and bottom, as shares of the picture.
Area = tuple[Share, Share, Share, Share]


class _Checked(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")


class Status(_Checked):
    """Sent whenever the page answers, so silence means that it hangs. `orders` counts those carried out."""

    report: Literal["status"] = "status"
    orders: int = 0
    address: str = Field(default="", max_length=2000)
    title: Line = ""
    loading: bool = False
    playing: bool = False
    can_go_back: bool = False


class Target(_Checked):
    kind: Literal["link", "button", "check", "list", "text", "literal", "secret"]
    name: Line
    areas: tuple[Area, ...] = Field(min_length=1, max_length=4)
    address: str = Field(default="", max_length=500)
    value: str = Field(default="", max_length=5000)
    checked: bool = False
    options: tuple[Line, ...] = Field(default=(), max_length=300)


class Targets(_Checked):
    """Orders name a target by its place here. `pointed` is the field or list that the mouse has clicked."""

    report: Literal["targets"]
    targets: tuple[Target, ...] = Field(max_length=MOST_TARGETS)
    pointed: int | None = Field(default=None, ge=0)


class Passages(_Checked):
    report: Literal["passages"]
    passages: tuple[Annotated[str, Field(max_length=3000), AfterValidator(_one_line)], ...] = Field(max_length=500)


class News(_Checked):
    report: Literal["news"]
    what: Literal["refused", "dialog", "failed", "changed", "no_video", "filled", "unfit", "too_long"]
    text: Line = ""


@dataclass(frozen=True, eq=False)
class Picture:
    """Plain pixels of four bytes, so that the aid runs no image decoder on what a page made."""

    width: int
    height: int
    pixels: bytes = field(repr=False)


Report = Status | Targets | Passages | News
_REPORT: TypeAdapter[Report] = TypeAdapter(Annotated[Report, Field(discriminator="report")])


def write(pipe: IO[bytes], content: bytes, width: int = 0, height: int = 0) -> None:
    pipe.write(_HEADER.pack(len(content), width, height))
    pipe.write(content)
    pipe.flush()


def read(pipe: IO[bytes]) -> Report | Picture:
    """Raises EOFError at the end, and ValueError for anything past the limits."""
    length, width, height = _HEADER.unpack(_exactly(pipe, _HEADER.size))
    if not width and length <= _LONGEST_REPORT:
        return _REPORT.validate_json(_exactly(pipe, length))
    if width <= LARGEST_PICTURE[0] and height <= LARGEST_PICTURE[1] and length == 4 * width * height > 0:
        return Picture(width, height, _exactly(pipe, length))
    raise ValueError("too large")


def _exactly(pipe: IO[bytes], length: int) -> bytes:
    if len(content := pipe.read(length)) < length:
        raise EOFError
    return content
