"""Under the board: what each command is, and how far the selection has come."""

from app.ui.figure_view import FigureView


class View(FigureView):
    pass
