"""From the weights of the cells on screen to the probabilities that an input starts with."""

from collections.abc import Sequence

# This share is always spread evenly, so that no cell is ever far out of reach.
_EVEN_SHARE = 0.15


def priors(weights: Sequence[float | None], strength: float) -> list[float]:
    """A weight of None marks a control, which keeps exactly the chance it would have with no prediction at all.

    At `strength` 0 all cells are alike, and at 1 the weights count fully.
    """
    shaped = [None if weight is None else max(weight, 1e-9) ** strength for weight in weights]
    others = [weight for weight in shaped if weight is not None]
    even = 1 / max(1, len(shaped))
    scale = (1 - _EVEN_SHARE) * even * len(others) / sum(others) if others else 0.0
    return [even if weight is None else _EVEN_SHARE * even + scale * weight for weight in shaped]
