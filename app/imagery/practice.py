"""The game as a step of a wizard, and on its own with the calibration in use."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from app.brain.commands import CommandCalibration
from app.brain.stage import Prompt, Stage
from app.brain.wizard import Wizard
from app.brain.wizard_pages import RUN, STEP, go, leave, step
from app.i18n import tr
from app.imagery.figures import Arena
from app.imagery.game import ROUNDS, Game
from app.imagery.runs import cue_words, describe
from app.pages.model import Page, Panel
from bci.commands import CommandModel
from input_devices.sources.headset import Headset


class Playing(Wizard[CommandCalibration]):
    @property
    def target(self) -> int | None:
        game = self.method
        return game.target if isinstance(game, Game) and game.commanding.listening else None

    @property
    def prompt(self) -> Prompt | None:
        if not isinstance(self.method, Game):
            return None
        live, feedback = self.method.commanding, self.method.commanding.feedback
        return replace(
            describe(live.commands), listening=live.listening, levels=feedback.levels, muscle=feedback.muscle
        )

    def _play(self, model: CommandModel, movements: tuple[int, ...], then: Callable[[str], None]) -> None:
        """`then` is given the score in words."""
        game = self.method = Game(self._headset, model, movements, self._stage.worker, self._stage.chance)

        def watch(now: float) -> None:
            self._refresh((game.round, game.showing))
            if game.finished:
                self.method = None
                words = {"right": game.right, "wrong": game.wrong, "count": game.round}
                then(tr("Practice: {right} right and {wrong} wrong, of {count}.", **words))

        self._show(RUN, lambda: _game_page(game), watch)


class Practice(Playing):
    """It records nothing, and changes no calibration."""

    def __init__(self, stage: Stage, headset: Headset, root: Path, calibration: CommandCalibration) -> None:
        self._calibration = calibration
        super().__init__(stage, headset, root, lambda _: calibration, quick=True, problem="")

    def _intro(self, problem: str) -> Page:
        return _between_games(tr("Imagine the movement that has the star, until its bar reaches it."))

    def _begin(self) -> None:
        self._connect()

    def _next_step(self) -> None:
        self._play(self._calibration.model, self._calibration.commands, self._played)

    def _played(self, score: str) -> None:
        self._show(STEP, lambda: _between_games(score), go=self._connect)


def _between_games(text: str) -> Page:
    way_out = tr("The headset cannot ring the alarm during a game. To end it, rest for three rounds.")
    return replace(step(f"{text}\n{way_out}", leave(tr("Not now")), go(tr("Start the game"))), title=tr("Practice"))


def _game_page(game: Game) -> Page:
    number = min(game.round + 1, ROUNDS)
    caption = tr("Round {number} of {count}. Stars: {stars}", number=number, count=ROUNDS, stars=game.right)
    figure = Arena(game.commanding.commands, game.target, game.taken)
    return Page(
        tr("Practice"), panel=Panel.FIGURE, text=cue_words(game.target), figure=figure, caption=caption, watched=True
    )
