"""How each tone is spread over the electrodes when its patch is looked at, and when it is not."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bci.filters import Complexes
from bci.signals import Flags, Floats
from bci.ssvep.tones import Tones

# In blocks. Noise adds up over a stretch at random and a response in phase, so two lengths tell them apart.
SHORT, LONG = 4, 8
# A patch whose tones lie this near another's says nothing of that one's resting level.
_NEAR_HERTZ = 0.9
_SHRINKAGE = 0.01
# Among several directions, the strongest seems about this much above the noise by chance.
_CHANCE_POWER = 1.5
# In every direction, so that a response that has moved since the calibration still counts.
_LEAST_GAIN = 0.01
# Times the usual power of a block: beyond it is an artefact, which must not set the noise.
_LOUDEST = 4.0


@dataclass(frozen=True, eq=False)
class Trial:
    """`blocks` is time x patches x harmonics x channels. `target` is None at rest."""

    blocks: Complexes
    target: int | None


@dataclass(frozen=True, eq=False)
class Filters:
    """For each tone, the directions in which the noise of a block is independent and of power 1.

    `looking` and `resting` are the steady power in each direction with the patch looked at, and not.
    """

    weights: Complexes
    looking: Floats
    resting: Floats


@dataclass(frozen=True, eq=False)
class Responses:
    """Cross-spectra, patches x harmonics x channels x channels, over stretches of `SHORT` or `length` blocks."""

    noise: Complexes
    resting: Complexes
    looking: Complexes
    length: int
    # The usual power of a block on each channel.
    usual: Floats

    def filters(self, usable: Flags) -> Filters:
        noise, resting, looking = (m[..., usable, :][..., usable] for m in (self.noise, self.resting, self.looking))
        whiten = np.linalg.inv(np.linalg.cholesky(noise * (1 + _SHRINKAGE * np.eye(usable.sum()))))
        powers, directions = np.linalg.eigh(whiten @ looking @ whiten.conj().mT)
        weights = directions.conj().mT @ whiten
        at_rest = np.einsum("...ij,...jk,...ik->...i", weights, resting, weights.conj()).real
        floor = np.maximum(at_rest - 1, 0) / self.length
        gains = np.maximum(powers - _CHANCE_POWER, 0) / self.length + _LEAST_GAIN
        return Filters(weights, np.maximum(gains, floor), floor)


def learn(tones: Tones, trials: Sequence[Trial]) -> Responses:
    """Each patch must have been looked at in some trial, and not in another. None may be shorter than `SHORT`."""
    powers = [np.mean(np.abs(trial.blocks) ** 2, axis=(1, 2)) for trial in trials]
    usual = np.median(np.concatenate(powers), axis=0)
    tamed = [
        trial.blocks / np.sqrt(np.maximum(np.mean(power / usual, axis=1) / _LOUDEST, 1))[:, None, None, None]
        for trial, power in zip(trials, powers, strict=True)
    ]
    length = min(LONG, int(np.median([len(blocks) for blocks in tamed])))
    looked = np.array([[[trial.target == patch] for patch in range(len(tones.frequencies))] for trial in trials])
    apart = np.array([_apart(tones, trial.target) for trial in trials])
    quiet = np.where(apart.any(axis=0), apart, ~looked)
    return Responses(
        _mean(tamed, SHORT, quiet), _mean(tamed, length, quiet), _mean(tamed, length, looked), length, usual
    )


def _apart(tones: Tones, target: int | None) -> Flags:
    """The tones that looking at the target leaves alone."""
    near = [] if target is None else tones.hertz[target]
    return np.asarray((np.abs(tones.hertz[..., None] - near) > _NEAR_HERTZ).all(axis=-1))


def _cross_spectra(blocks: Complexes, length: int) -> Complexes:
    length = min(length, len(blocks))
    stretches = np.lib.stride_tricks.sliding_window_view(blocks, length, axis=0).sum(axis=-1)
    columns = np.moveaxis(stretches, 0, -1)
    return np.asarray(columns @ columns.conj().mT / (length * len(stretches)))


def _mean(trials: Sequence[Complexes], length: int, chosen: Flags) -> Complexes:
    """A trial at a time: with 40 patches and 32 channels, those of all trials would fill gigabytes."""
    shares = (chosen / chosen.sum(axis=0))[..., None, None]
    return np.asarray(sum(share * _cross_spectra(blocks, length) for blocks, share in zip(trials, shares, strict=True)))
