"""A headset that gives two to four commands, with which the cells are narrowed down."""

from abc import abstractmethod
from dataclasses import dataclass, replace

from app.brain.session import HeadsetSession
from app.brain.stage import Prompt
from app.narrowing.plans import Plan, command_for
from bci.commands import CommandModel, Skill
from bci.recordings import Recording
from input_devices.methods.commanding import Commanding


@dataclass(frozen=True)
class CommandCalibration:
    """The rows and columns of the skill's confusion are the model's `commands`, in that order."""

    model: CommandModel
    commands: tuple[int, ...]
    skill: Skill
    baseline: Recording | None


class CommandSession(HeadsetSession[CommandCalibration]):
    _live: tuple[object, Commanding] | None = None

    def tick(self, now: float) -> bool:
        goes_on = super().tick(now)
        live = self._commanding
        if self._wizard is not None and self._wizard.method is not None:
            self.prompt, meant = self._wizard.prompt, self._wizard.target
        elif live is not None:
            live.may_learn = self._may_learn
            self.prompt, meant = self._live_prompt(live), self._meant(live) if self._simulated else None
        else:
            self.prompt = meant = None
        if self._simulated:
            self._pretend(meant)
        return goes_on

    @abstractmethod
    def _describe(self, commands: tuple[int, ...]) -> Prompt:
        """The names of these commands of the model, and their pictures or frequencies."""

    @abstractmethod
    def _plan(self, calibration: CommandCalibration) -> Plan:
        """The commands in use, and their method."""

    @abstractmethod
    def _pretend(self, command: int | None) -> None:
        """Have the simulated person give this command of the model, or of the wizard's run."""

    @property
    def _commanding(self) -> Commanding | None:
        return self._live[1] if self._live is not None and self._live[1] is self._guest else None

    @property
    def _quiet_since(self) -> float:
        """A selection under way puts standby off, but only so long: a person at rest gives stray commands too."""
        live, selected_at = self._commanding, self._active_at
        commanded_at = live.taken[1] if live is not None and live.taken is not None else selected_at
        return max(selected_at, min(commanded_at, selected_at + self._stage.settings.standby_seconds))

    def _live_prompt(self, live: Commanding) -> Prompt:
        feedback = live.feedback
        prompt = self._describe(live.commands)
        return replace(prompt, listening=live.listening, levels=feedback.levels, muscle=feedback.muscle)

    def _meant(self, live: Commanding) -> int | None:
        """The simulated person steers towards the cell under the mouse."""
        cell = self._stage.switchboard.cell_under_pointer()
        place = None if cell is None or not live.listening else command_for(live.picker, cell)
        return None if place is None else live.commands[place]

    def _live_method(self, calibration: CommandCalibration) -> Commanding:
        settings = self._stage.settings.narrowing
        wanted = settings, id(calibration)
        if self._live is None or self._live[0] != wanted or self._commanding is None:
            plan = self._plan(calibration)
            commands = [calibration.commands[place] for place in plan.commands]
            live = Commanding(
                self.headset, calibration.model, commands, plan.method, settings.pause_seconds, self._stage.worker
            )
            self._live = wanted, live
        return self._live[1]
