"""The board, and what an input shows around it: flickering patches, and the legend of its commands."""

from PySide6.QtCore import QRect
from PySide6.QtWidgets import QWidget

from app.aid.aid import Aid
from app.ui.board import Board
from app.ui.figure_view import FigureViews
from app.ui.theme import Theme


class Surround:
    """Each view gets all the room that is left, lies behind the board, and keeps to its margins."""

    def __init__(self, aid: Aid, window: QWidget, board: Board) -> None:
        self._aid = aid
        self._board = board
        self.views = FigureViews(aid, window)
        self.room = QRect()

    def present(self, theme: Theme) -> None:
        aid, prompt, room, areas = self._aid, self._aid.brain.prompt, self.room, {}
        wanted = {
            "flicker": prompt is not None and bool(prompt.hertz),
            "legend": any(highlight.groups for highlight in aid.highlights),
        }
        for name in filter(wanted.__getitem__, wanted):
            areas[name], room = room, room.marginsRemoved(self.views.get(name).margins(room.size()))
        self._board.setGeometry(room)
        self.views.show_only(areas, theme, on_top=False)
        self._board.present(theme)
