"""How often the window ticks."""

from PySide6.QtCore import QTimer

from app.aid.aid import Aid
from app.pages.model import Panel
from app.pages.screen import Screen

FLASHING_MS, USUAL_MS, IDLE_MS = 4, 33, 200
# Long enough for a selection's mark to fade, and for its first effects to show.
AWAKE_SECONDS = 2.0


class Pace:
    """It slows down only for the mouse and the keys, whose every event calls `stir`. Other inputs are polled."""

    def __init__(self, aid: Aid, timer: QTimer) -> None:
        self._aid = aid
        self._timer = timer
        self._screen: Screen | None = None
        self._stirred_at = aid.world.clock()

    def stir(self) -> None:
        self._stirred_at = self._aid.world.clock()
        if self._timer.interval() == IDLE_MS:
            self._timer.setInterval(USUAL_MS)

    def follow(self, panel_is_open: bool) -> None:
        aid, now = self._aid, self._aid.world.clock()
        if panel_is_open or aid.screen is not self._screen or self._something_moves():
            self._screen, self._stirred_at = aid.screen, now
        if (aid.switchboard.flashing and aid.brain.prompt is None) or aid.evaluating.letter is not None:
            interval = FLASHING_MS
        else:
            interval = IDLE_MS if now - self._stirred_at > AWAKE_SECONDS else USUAL_MS
        # Setting it would start the wait again.
        if self._timer.interval() != interval:
            self._timer.setInterval(interval)

    def _something_moves(self) -> bool:
        aid = self._aid
        polled = aid.inputs.settings.input != "mouse" or aid.brain.active or bool(aid.inputs.switches.in_use)
        timed = aid.wizards.running or aid.evaluating.part is not None or aid.alarm.open or aid.speaking.busy
        return polled or timed or aid.screen.page.panel in (Panel.APARTMENT, Panel.FIGURE)
