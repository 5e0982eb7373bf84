"""Feedback for someone who cannot watch the bars: which pulse is due, as a tone or a vibration."""

from app.brain.stage import Stage
from app.i18n import tr
from app.imagery.game import Game
from app.imagery.outlets import Outlet, Pulse, Tones, Vibrator
from app.imagery.runs import cue_words
from input_devices.methods.commanding import Commanding
from input_devices.methods.recorder import CuedPeriods, Target

_EVERY_SECONDS = 1.0
# Two strengths, since people cannot tell more apart by touch.
_WEAK_LEVEL, _STRONG_LEVEL = 0.4, 0.7
_SHORT_MILLISECONDS, _LONG_MILLISECONDS = 150, 500


class Pulses:
    """A short pulse each second for the movement that leads, and a long one when it is taken."""

    def __init__(self, stage: Stage) -> None:
        self._stage = stage
        self._outlets: dict[type[Outlet], Outlet] = {}
        self._wanted: object = None
        self._failing: set[type[Outlet]] = set()
        self._due = 0.0
        self._taken_at = stage.clock()
        self._cued: object = None

    def tick(self) -> None:
        """Follow the settings, and tell of an outlet that does not work."""
        settings = self._stage.settings
        sound, port = settings.imagery.sound, settings.imagery.vibrator_port
        if (wanted := (sound, port, settings.cue_volume, settings.cue_output)) != self._wanted:
            self.close()
            self._wanted = wanted
            if sound:
                self._outlets[Tones] = Tones(settings.cue_volume, settings.cue_output)
            if port:
                self._outlets[Vibrator] = Vibrator(port)
        failing = {kind for kind, outlet in self._outlets.items() if outlet.failing}
        if Vibrator in failing - self._failing:
            self._stage.notices.warn(tr("The vibrator on {port} cannot be reached.", port=port))
        if Tones in failing - self._failing:
            self._stage.notices.warn(tr("The feedback tones cannot be played."))
        self._failing = failing

    def follow(self, live: Commanding, now: float, resting: bool = False) -> None:
        """At rest only a command is marked, or the pulses would go on all night."""
        levels = live.feedback.levels
        if live.taken is not None and live.taken[1] > self._taken_at:
            self._taken_at = live.taken[1]
            self._send(Pulse(live.commands[live.taken[0]], True, _LONG_MILLISECONDS))
        elif not resting and now >= self._due and (level := max(levels, default=0.0)) >= _WEAK_LEVEL:
            self._due = now + _EVERY_SECONDS
            self._send(Pulse(live.commands[levels.index(level)], level >= _STRONG_LEVEL, _SHORT_MILLISECONDS))

    def cue(self, run: CuedPeriods) -> None:
        """In a calibration each cue is said, and a pulse marks the start and the end of the effort."""
        if (run.trial, run.phase) == self._cued or run.finished:
            return
        self._cued, movement = (run.trial, run.phase), run.periods.targets[run.trial]
        if run.phase == "cue":
            self._say(movement)
        elif isinstance(movement, int):
            self._send(Pulse(movement, run.phase == "effort", _SHORT_MILLISECONDS))

    def accompany(self, game: Game, now: float) -> None:
        if (game, game.round) != self._cued and game.target is not None:
            self._cued = game, game.round
            self._say(game.target)
        self.follow(game.commanding, now)

    def close(self) -> None:
        outlets, self._outlets, self._failing = self._outlets, {}, set()
        for outlet in outlets.values():
            outlet.close()

    def _say(self, target: Target) -> None:
        if Tones in self._outlets:
            self._stage.speaking.announce(cue_words(target))

    def _send(self, pulse: Pulse) -> None:
        for kind, outlet in self._outlets.items():
            # No tones over the person's own words.
            if kind is not Tones or not self._stage.speaking.busy:
                outlet.send(pulse)
