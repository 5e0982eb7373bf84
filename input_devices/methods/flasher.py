"""The timing of flashes, shared by calibration and live use."""

import math
import random
from collections.abc import Sequence
from dataclasses import dataclass

from input_devices.contract import Choice, Highlight, Look
from input_devices.methods.patterns import RING, GeoSpell, Group, Pattern, PatternName, make_pattern
from input_devices.methods.serial_order import SerialOrder
from input_devices.sources.eeg import EegSource

# The response to the last flash is still arriving for this long.
RESPONSE_SECONDS = 1.0
# A frame that takes longer than this to appear, or to go, leaves it unclear when and what the person saw.
LATE_SECONDS = 0.05


@dataclass(frozen=True)
class FlashStyle:
    """`interval` runs from one onset to the next; `pause` comes before each selection.

    When `serial`, the cells are shown one at a time in one place, whatever the pattern.
    """

    interval: float
    pause: float
    pattern: PatternName = "rows-columns"
    serial: bool = False

    @property
    def duration(self) -> float:
        # A symbol must be recognised, and a flash only noticed.
        return self.interval * (0.75 if self.serial else 0.5)

    @property
    def paradigm(self) -> str:
        return "rsvp" if self.serial else "p300"


@dataclass(frozen=True)
class Flash:
    """`onset` is in seconds of the EEG stream, and `items` are places in the offer."""

    onset: float
    items: tuple[int, ...]


class Flasher:
    """Each flash is timed and stamped from when it really appeared. While `held`, no new one begins."""

    def __init__(self, style: FlashStyle, source: EegSource, chance: random.Random) -> None:
        self._style = style
        self._source = source
        self._chance = chance
        self.count = 0
        self.held = False
        self._group: Group = frozenset()
        self._lit: Highlight | None = None
        self._asked_at = 0.0
        self._shown_at: float | None = None
        self._onset = 0.0
        self.start((), at=0.0)

    def start(self, choices: Sequence[Choice], at: float, sequences: float = math.inf) -> None:
        self._choices = choices
        self._pattern = self._new_pattern()
        self._left = (
            0.0 if not choices else sequences if math.isinf(sequences) else sequences * self._pattern.sequence_length()
        )
        self._lit, self._due, self._begun = None, at, False
        self.probabilities: Sequence[float] = [choice.prior for choice in choices]

    @property
    def highlight(self) -> Highlight | None:
        between_rings = self._begun and isinstance(self._pattern, GeoSpell)
        keeps_its_place = between_rings or (self._style.serial and bool(self._choices))
        return self.show(frozenset(), Look.FLASH) if self._lit is None and keeps_its_place else self._lit

    def show(self, items: Group, look: Look, serial: int = 0) -> Highlight:
        """These items, in their own places, in the middle or on the ring."""
        cells = frozenset(self._choices[item].cell for item in items)
        if not isinstance(pattern := self._pattern, GeoSpell):
            return Highlight(look, cells, serial=serial, centred=self._style.serial)
        corners = {pattern.vertex(item): self._choices[item].cell for item in items}
        return Highlight(look, cells, serial=serial, ring=tuple(corners.get(corner) for corner in range(RING)))

    def tick(self, now: float) -> Flash | None:
        """Returns a flash as it ends, unless it was blank or a frame of it was late."""
        if self._lit is None:
            if self._left > 0 and now >= self._due and not self.held:
                self._light(now)
            return None
        if self._shown_at is None or now < self._shown_at + self._style.duration:
            return None
        self._lit = None
        lateness = max(self._shown_at - self._asked_at, now - self._shown_at - self._style.duration)
        return Flash(self._onset, tuple(sorted(self._group))) if self._group and lateness <= LATE_SECONDS else None

    def appeared(self, highlight: Highlight, now: float) -> None:
        if highlight == self._lit and self._shown_at is None:
            self._shown_at, self._due = now, now + self._style.interval
            if highlight.cells:
                self._onset = self._source.flashed(highlight.cells, now)

    def finished(self, now: float) -> bool:
        """Every flash has been shown and answered."""
        return self._left <= 0 and self._lit is None and now >= self._due + RESPONSE_SECONDS

    def _new_pattern(self) -> Pattern:
        style = self._style
        if style.serial:
            return SerialOrder(self._choices, self._chance, style.interval)
        return make_pattern(style.pattern, self._choices, style.interval, self._chance)

    def _light(self, now: float) -> None:
        self.count, self._left, self._begun = self.count + 1, self._left - 1, True
        self._group = self._pattern.next_group(self.probabilities)
        self._lit, self._asked_at, self._shown_at = self.show(self._group, Look.FLASH, self.count), now, None
