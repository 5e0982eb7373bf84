"""What the driver's process tells its parent: a line of JSON, followed by an array's bytes if it has samples."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from typing import IO, Any

import numpy as np

from bci.signals import Floats

Note = dict[str, Any]


@dataclass(frozen=True, eq=False)
class Packet:
    """Samples as a device delivered them. Times are `time.monotonic()`, which all processes share."""

    samples: Floats  # channels x time, in microvolts
    stamps: Floats  # when the driver says each was taken; often later than the truth
    counters: Floats  # the device's packet numbers, or zeros
    arrived: float


def send(pipe: IO[bytes], message: Note | Packet) -> None:
    if isinstance(message, Packet):
        table = np.vstack([message.stamps, message.counters, message.samples], dtype=np.float64)
        send(pipe, {"shape": table.shape, "arrived": message.arrived})
        pipe.write(table.tobytes())
    else:
        pipe.write(json.dumps(message).encode() + b"\n")
    pipe.flush()


def receive(pipe: IO[bytes]) -> Iterator[Note | Packet]:
    """Ends with the pipe, or at a message that a dying process left unfinished."""
    try:
        while line := pipe.readline():
            note = json.loads(line)
            if "shape" in note:
                rows, length = note["shape"]
                table = np.frombuffer(pipe.read(8 * rows * length)).reshape(rows, length)
                yield Packet(table[2:], table[0], table[1], note["arrived"])
            else:
                yield note
    except (OSError, ValueError):
        return
