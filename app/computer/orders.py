"""What the child process is asked to do. Each order ends with every key and button up again."""

import json
from dataclasses import asdict, dataclass
from typing import Literal, Self

from input_devices.switches.contract import Contact

Pixel = tuple[int, int]


@dataclass(frozen=True)
class Order:
    """A key is one character or one of pynput's names.

    keys    tap `keys` in turn while `held` are down
    click   click each of `buttons` at the one place
    drag    from the first of `places` to the second
    scroll  turn the `wheel`, right and up, at the one place
    guard   keep these `keys` and `buttons` from the other programs
    let_go  release what an order that was cut short may have left down
    """

    kind: Literal["keys", "click", "drag", "scroll", "guard", "let_go"]
    keys: tuple[str, ...] = ()
    held: tuple[str, ...] = ()
    buttons: tuple[str, ...] = ()
    places: tuple[Pixel, ...] = ()
    wheel: tuple[int, int] = (0, 0)

    def presses(self) -> list[Contact]:
        """As the listeners for switches will hear them."""
        keys = [Contact("key", key.lower()) for key in (*self.held, *self.keys)]
        return keys + [Contact("mouse", button) for button in self.buttons]

    def to_line(self) -> bytes:
        return json.dumps(asdict(self)).encode() + b"\n"

    @classmethod
    def from_line(cls, line: bytes) -> Self:
        told = json.loads(line)
        keys, held, buttons = (tuple(told[name]) for name in ("keys", "held", "buttons"))
        return cls(told["kind"], keys, held, buttons, tuple((x, y) for x, y in told["places"]), tuple(told["wheel"]))
