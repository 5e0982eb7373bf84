"""A person's commands as a noisy channel: how much they can carry, and how often each is best used."""

import math
from collections.abc import Sequence

# For each command that was meant, the shares of the decisions that went to each command.
Matrix = Sequence[Sequence[float]]

_ROUNDS = 40


def normalised(confusion: Matrix, doubt: float = 0.0) -> list[list[float]]:
    """Rows that sum to 1, with a share of `doubt` spread evenly. A command never decoded could be any."""
    even = 1 / len(confusion)
    return [[(1 - doubt) * share / sum(row) + doubt * even if sum(row) else even for share in row] for row in confusion]


def capacity(rows: Matrix) -> tuple[float, list[float]]:
    """The bits a command, and the share of use of each command that reaches them (Blahut and Arimoto)."""
    shares, bits = [1 / len(rows)] * len(rows), 0.0
    for _ in range(_ROUNDS):
        decoded = [sum(s * p for s, p in zip(shares, column, strict=True)) for column in zip(*rows, strict=True)]
        gains = [sum(p * math.log2(p / q) for p, q in zip(row, decoded, strict=True) if p > 0) for row in rows]
        bits = sum(share * gain for share, gain in zip(shares, gains, strict=True))
        grown = [share * 2**gain for share, gain in zip(shares, gains, strict=True)]
        shares = [share / sum(grown) for share in grown]
    return bits, shares
