"""The decision rule: how much likelier the latest EEG is if a patch is looked at than at rest."""

import math
from collections import deque

import numpy as np

from bci.erp.posterior import STANDBY_CAUTION
from bci.filters import Complexes
from bci.signals import Flags, Floats
from bci.ssvep.responses import Filters, Responses
from bci.ssvep.tones import BLOCK_SECONDS, Tones

# Natural logarithms of the odds that a patch needs: against rest, and against the other patches together.
OVER_REST, OVER_OTHERS = 6.0, 3.0
_LONGEST_BLOCKS = 20
_SHORTEST_SECONDS = (0.5, 2.0)
# Whoever has given no command for this long is more and more likely to be resting.
_PROMPT_SECONDS = 5.0
# Of the calibration's noise. A signal that has all but vanished must not be amplified into evidence.
_QUIETEST = 0.5
# The loudness of all tones counts as so many channels beside a tone's own.
_OVERALL = 8
# The calibration's noise counts as so many blocks beside those of the stretch itself.
_TRUSTED_BLOCKS = 4
# Times the other channels' rise in power: this one has come loose.
_LOOSE = 25.0


class Evidence:
    """One trial. The look may have begun at any block, so every stretch that ends now is weighed, and they are summed.

    Older blocks are forgotten, so a trial can last for hours.
    """

    def __init__(self, tones: Tones, responses: Responses, caution: float = 1.0) -> None:
        self._heard = tones.heard
        self._responses = responses
        self._caution = caution
        self._blocks: deque[Complexes] = deque(maxlen=_LONGEST_BLOCKS)
        self._seconds = 0.0
        self._filters: tuple[bytes, Filters] | None = None
        # It takes longer to tell close frequencies apart.
        gap = np.diff(np.sort(tones.frequencies)).min(initial=math.inf)
        self._shortest = round(np.clip(0.75 / gap, *_SHORTEST_SECONDS) / BLOCK_SECONDS)
        self.log_ratios: Floats = np.zeros(len(tones.frequencies))

    @property
    def levels(self) -> Floats:
        return np.clip(self.log_ratios / self._bars(), 0, 1)

    @property
    def confidence(self) -> float:
        """That the leading patch is meant, were rest as likely as each patch."""
        return math.exp(self.log_ratios.max() - np.logaddexp.reduce(self.log_ratios, initial=0))

    def add(self, block: Complexes) -> int | None:
        """Weigh one more block, with NaN for channels to do without. Names the patch that is now sure, if any."""
        self._blocks.append(self._without_loose(block))
        self._seconds += BLOCK_SECONDS
        blocks = np.array(self._blocks)[::-1]
        # Newest first: the channels that are whole from each block until now.
        whole = np.logical_and.accumulate(np.isfinite(blocks).all(axis=(1, 2)))
        # After a gap in most of them it starts afresh; a gap in a few leaves those out.
        length = int((2 * whole.sum(axis=1) > whole[0].sum()).sum())
        if length < self._shortest:
            self.log_ratios = np.zeros_like(self.log_ratios)
            return None
        usable = whole[length - 1]
        self.log_ratios = self._weigh(blocks[:length, ..., usable], self._filters_for(usable))
        best = int(self.log_ratios.argmax())
        return best if self.log_ratios[best] > self._bars()[best] else None

    def _weigh(self, blocks: Complexes, filters: Filters) -> Floats:
        white = (filters.weights @ blocks[..., None])[..., 0]
        # A block that is loud in every direction is muscle or movement, and counts for that much less.
        white /= np.sqrt(self._loudness(white))
        lengths = np.arange(1.0, len(blocks) + 1)[:, None, None, None]
        steady = np.abs(white.cumsum(axis=0)) ** 2 / lengths
        # What does not keep its phase, such as a burst of alpha, is noise.
        unsteady = (np.abs(white) ** 2).cumsum(axis=0) - steady
        # A short stretch can keep it by chance, so the changes from block to block before it count too.
        changes = (np.abs(np.diff(white, axis=0)) ** 2).sum(axis=0) / 2
        steady /= np.maximum(_noise(unsteady, lengths), _noise(changes, len(blocks)))
        looking, resting = 1 + lengths * filters.looking, 1 + lengths * filters.resting
        by_tone = (steady * (1 / resting - 1 / looking) - np.log(looking / resting)).sum(axis=-1)
        return np.asarray(np.logaddexp.reduce((by_tone * self._heard).sum(axis=-1)[self._shortest - 1 :]))

    def _loudness(self, white: Complexes) -> Floats:
        """Of each block at each tone. With few channels the response itself would set it, so all tones have a say."""
        own, channels = np.mean(np.abs(white) ** 2, axis=-1, keepdims=True), white.shape[-1]
        overall = own[:, self._heard].mean(axis=1)[:, None, None]
        return np.asarray(np.maximum((channels * own + _OVERALL * overall) / (channels + _OVERALL), _QUIETEST))

    def _bars(self) -> Floats:
        """What each patch has to reach."""
        caution = max(self._caution, min(self._seconds / _PROMPT_SECONDS, STANDBY_CAUTION))
        others = np.where(np.eye(len(self.log_ratios), dtype=bool), -np.inf, self.log_ratios)
        return np.asarray(np.logaddexp(np.logaddexp.reduce(others, axis=1) + OVER_OTHERS, OVER_REST + np.log(caution)))

    def _without_loose(self, block: Complexes) -> Complexes:
        rise = np.mean(np.abs(block) ** 2, axis=(0, 1)) / self._responses.usual
        known = rise[np.isfinite(rise)]
        return np.where(rise > _LOOSE * max(1.0, np.median(known)), np.nan, block) if known.size else block

    def _filters_for(self, usable: Flags) -> Filters:
        if self._filters is None or self._filters[0] != usable.tobytes():
            self._filters = usable.tobytes(), self._responses.filters(usable)
        return self._filters[1]


def _noise(power: Floats, blocks: Floats | int) -> Floats:
    """From the power that so many blocks have about their mean. Never less than in the calibration."""
    return np.maximum((power + _TRUSTED_BLOCKS) / (blocks - 1 + _TRUSTED_BLOCKS), 1)
