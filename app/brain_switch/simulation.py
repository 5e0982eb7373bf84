"""A simulated person who scans with a switch from the headset, and wants the cell under the mouse."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING

from app.aid.switchboard import Switchboard
from app.inputs.switches import Timed
from app.profile.input_settings import Taught
from app.profile.settings import Settings
from bci.switches.kinds import GESTURES
from input_devices.contract import Highlight, Look, Pressed, Released

if TYPE_CHECKING:
    from bci.switches.simulated import Gesturing

# No stored switch can name this calibration, so a simulation never comes back at the next start.
SIMULATED: dict[str, Taught] = {gesture: Taught(gesture, "simulated") for gesture in GESTURES}

_FORGOTTEN_SECONDS = 180.0
# A gesture is begun only this soon after its cell lights up, and given up after so long.
_PROMPT_SECONDS, _LONGEST_SECONDS = 0.25, 4.0


class Simulation:
    """`changes` put it in the place of the person's own input."""

    def __init__(
        self,
        body: "Gesturing",
        changes: Mapping[str, object],
        switchboard: Switchboard,
        stored: Callable[[], Settings],
        now: float,
    ) -> None:
        self.changes = changes
        self._body, self._board, self._stored = body, switchboard, stored
        self._seen = stored()
        self._repeat_seconds = self._seen.model_copy(update=changes).first_switch.repeat_seconds
        self._lit: Highlight | None = None
        self._wanted: int | None = None
        # As with dwell, the mouse must move to another cell after a selection.
        self._served = self._page_turned = True
        self._pressed_at = self._began_at = self._ready_at = self._begin_by = now

    def tick(self, signals: Sequence[Timed], now: float) -> bool:
        """False once it is to give way: to the person's own switch, to a new input, or because it was forgotten."""
        self._act(now)
        for signal, _ in signals:
            if signal == Pressed(0):
                self._pressed(now)
            elif isinstance(signal, Released) and signal.switch == 0 and self._ready_at == math.inf:
                self._ready_at = now + self._repeat_seconds
                self._begin_by = self._ready_at + _PROMPT_SECONDS
            elif isinstance(signal, Pressed):
                return False
        before, self._seen = self._seen, (stored := self._stored())
        if stored is not before and (stored.input_part(), stored.headset) != (before.input_part(), before.headset):
            return False
        return not self._board.lent and now - self._pressed_at < _FORGOTTEN_SECONDS

    def _pressed(self, now: float) -> None:
        self._served = self._page_turned = self._lit is not None and self._lit.look is Look.CURSOR
        self._body.making, self._pressed_at, self._ready_at = False, now, math.inf

    def _act(self, now: float) -> None:
        lit, wanted, body = self._board.own.highlight, self._board.cell_under_pointer(), self._body
        if wanted != self._wanted and not self._page_turned:
            self._served = False
        self._page_turned = False
        if lit != self._lit:
            self._begin_by = now + _PROMPT_SECONDS
        interrupted = (lit, wanted) != (self._lit, self._wanted) or now - self._began_at > _LONGEST_SECONDS
        self._lit, self._wanted = lit, wanted
        if body.making:
            body.making = not interrupted
        elif wanted is not None and not self._served and now >= self._ready_at and self._is_the_moment(now):
            body.making, self._began_at = True, now

    def _is_the_moment(self, now: float) -> bool:
        if (lit := self._lit) is None:
            return self._board.asleep and now - self._began_at > _LONGEST_SECONDS + _PROMPT_SECONDS
        return now <= self._begin_by and (self._wanted in lit.cells) != (lit.look is Look.EXIT)
