"""Views that are loaded only when something needs them, so that they cost nothing at the start."""

from pkgutil import resolve_name

from PySide6.QtCore import QMargins, QRect, QSize
from PySide6.QtWidgets import QWidget

from app.aid.aid import Aid
from app.ui.theme import Theme


class FigureView(QWidget):
    """Each module of `app.ui.figures` has a subclass named `View`."""

    def __init__(self, aid: Aid, parent: QWidget) -> None:
        super().__init__(parent)
        self.aid = aid

    def present(self, theme: Theme) -> None:
        """Called at every tick while it is shown."""

    def margins(self, room: QSize) -> QMargins:
        """For a view around the board: how much of its room it takes."""
        return QMargins()


class FigureViews:
    def __init__(self, aid: Aid, parent: QWidget) -> None:
        self._aid = aid
        self._parent = parent
        self._views: dict[str, FigureView] = {}

    def get(self, name: str) -> FigureView:
        if name not in self._views:
            self._views[name] = resolve_name(f"app.ui.figures.{name}:View")(self._aid, self._parent)
            # Made before the window is shown, it would appear with it, and never be put in its layer.
            self._views[name].hide()
        return self._views[name]

    def show_only(self, areas: dict[str, QRect], theme: Theme, on_top: bool) -> None:
        for name, view in self._views.items():
            if name not in areas:
                view.hide()
        for name, area in areas.items():
            view = self.get(name)
            view.setGeometry(area)
            if view.isHidden():
                view.raise_() if on_top else view.lower()
                view.show()
            view.present(theme)
