"""Which frequencies a screen can show, and which of them go together."""

from collections.abc import Mapping
from itertools import combinations, product

from bci.ssvep.tones import HARMONICS

_LOWEST, _HIGHEST = 6.5, 21.0
# The resting rhythm comes and goes here by itself.
_ALPHA = (9.0, 11.5)
_FEWEST_FRAMES = 3
_LEAST_STEP, _MOST_CANDIDATES = 0.7, 8
_COLLIDING_HERTZ = 0.4
_EVEN_WITHIN = 0.01
# Evidence, as a natural logarithm, that noise seldom gives.
_RESPONSE = 2.5


def candidates(refresh: float) -> tuple[float, ...]:
    """Each has a whole number of frames to its period, so that every cycle looks the same."""
    found: list[float] = []
    for frames in range(_FEWEST_FRAMES, int(refresh / _LOWEST) + 1):
        hertz = round(refresh / frames, 3)
        if hertz <= _HIGHEST and not _ALPHA[0] <= hertz <= _ALPHA[1] and (not found or found[-1] - hertz > _LEAST_STEP):
            found.append(hertz)
    # A fast screen has too many to try, and the highest give the weakest responses.
    return tuple(sorted(found)[:_MOST_CANDIDATES])


def collide(first: float, second: float) -> bool:
    harmonics = range(1, HARMONICS + 1)
    return any(abs(first * a - second * b) < _COLLIDING_HERTZ for a, b in product(harmonics, harmonics))


def best(strengths: Mapping[float, float], most: int) -> tuple[float, ...]:
    """As many as go together and gave a response, whose weakest is strongest; the strongest first.

    With fewer than two responses it is still the best pair, for the validation to judge. Empty if no two go together.
    """
    ranked = sorted(strengths, key=strengths.__getitem__, reverse=True)
    for count in range(most, 1, -1):
        sets = [
            chosen
            for chosen in combinations(ranked, count)
            if (count == 2 or strengths[chosen[-1]] > _RESPONSE)
            and not any(collide(*pair) for pair in combinations(chosen, 2))
        ]
        if sets:
            return max(sets, key=lambda chosen: [strengths[hertz] for hertz in reversed(chosen)])
    return ()


def shows_evenly(refresh: float, hertz: float) -> bool:
    frames = refresh / hertz
    return abs(frames - round(frames)) < _EVEN_WITHIN * frames
