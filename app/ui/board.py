"""The cells and the panel of the present page."""

from collections import defaultdict
from functools import partial

from PySide6.QtCore import QEvent, QRect, Qt, Signal
from PySide6.QtGui import QMouseEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from app.aid.aid import Aid
from app.care.evaluation.stream_view import StreamView
from app.pages.model import ALARM, Panel
from app.pages.screen import Screen
from app.profile.input_names import is_simulated
from app.ui.apartment.view import ApartmentView
from app.ui.cell_layout import label_pixels
from app.ui.cell_view import Appearance, CellView
from app.ui.clock_view import clock_inset
from app.ui.figure_view import FigureViews
from app.ui.guide_view import GuideView
from app.ui.pointer_view import PointerView, overlay_of
from app.ui.ring_view import RingView
from app.ui.signal_view import SignalView
from app.ui.text_panel import TextPanel
from app.ui.theme import Theme
from input_devices.contract import OFF_BOARD, Box, Highlight, Look, Pointed

# Neighbouring labels share one size, unless a long one would shrink the rest below this share of theirs.
_LEAST_SHARED_SIZE = 0.72


class Board(QWidget):
    acted = Signal()
    pointed = Signal()

    def __init__(self, aid: Aid, parent: QWidget) -> None:
        super().__init__(parent)
        self._aid = aid
        self._screen: Screen | None = None
        self._pixels: list[int] = []
        self._clicked_on: object = None
        self.cells: list[CellView] = []
        self.text_panel = TextPanel(self)
        self.stream = StreamView(self)
        self.apartment = ApartmentView(aid.world.hub, aid.world.clock, self)
        self.signal = SignalView(self)
        self.guide = GuideView(self)
        self.ring = RingView(self)
        self.pointer = PointerView(self)
        self.figures, self.overlays = FigureViews(aid, self), FigureViews(aid, self)
        self._clocked = False
        self.setMouseTracking(True)

    def present(self, theme: Theme) -> None:
        aid, screen = self._aid, self._aid.screen
        clocked, highlights = aid.inputs.settings.input == "clocks" and not aid.switchboard.lent, aid.highlights
        if screen is not self._screen or clocked != self._clocked:
            self._clocked = clocked
            self._lay_out(screen)
        in_place = [highlight for highlight in highlights if not highlight.ring and not highlight.centred]
        lit = {cell: highlight for highlight in in_place for cell in highlight.cells}
        hands = {cell: hand for highlight in highlights for cell, hand in highlight.hands}
        self._present_ring(next((highlight for highlight in highlights if highlight.ring), None))
        self.pointer.present(*overlay_of(aid), theme)
        self._present_figures(screen, theme)
        by_mouse = aid.input_name == "mouse" or is_simulated(aid.input_name) or aid.inputs.simulated
        hovered = aid.switchboard.cell_under_pointer() if by_mouse else None
        selected = aid.just_selected
        for index, placed in enumerate(screen.cells):
            look, progress = (lit[index].look, lit[index].progress) if index in lit else (None, 0.0)
            marks = index == hovered, index == selected, clocked and screen.can_select(index)
            appearance = Appearance(placed.cell, theme, self._pixels[index], look, progress, *marks)
            self.cells[index].present(appearance, hands.get(index))
        if screen.page.panel is Panel.APARTMENT:
            self.apartment.present(screen.page.text, theme)
        elif screen.page.panel is Panel.SIGNAL:
            self.signal.present(aid.brain.headset, theme)
        elif screen.page.panel is Panel.GUIDE:
            webcam = aid.inputs.webcam
            self.guide.present(aid.wizards.guide.shows_camera, webcam.latest if webcam.preview else None, theme)
        elif screen.page.figure is None:
            self.text_panel.present(screen.page, theme)
        self.stream.present(aid.evaluating.letter, self.text_panel.geometry())

    def _present_figures(self, screen: Screen, theme: Theme) -> None:
        figure, highlights = screen.page.figure, self._aid.highlights
        panel = {figure.view: self._area(screen.panel)} if figure and screen.panel else {}
        self.figures.show_only(panel, theme, on_top=False)
        wanted = {"groups": any(lit.groups for lit in highlights), "serial": any(lit.centred for lit in highlights)}
        self.overlays.show_only({name: self.rect() for name in wanted if wanted[name]}, theme, on_top=True)

    def _present_ring(self, highlight: Highlight | None) -> None:
        if highlight is not None:
            cells = tuple(None if cell is None else self._aid.screen.cells[cell].cell for cell in highlight.ring)
            self.ring.present(cells, self._aid.settings.geospell_millimetres, highlight.look is Look.CUE)
        self.ring.setVisible(highlight is not None)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._screen = None
        self._aid.wizards.guide.aspect = self.width() / max(1, self.height())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._aid.receive(self._pointed(event))
        self.pointed.emit()

    def leaveEvent(self, event: QEvent) -> None:
        self._aid.receive(OFF_BOARD)
        self.pointed.emit()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() is not Qt.MouseButton.LeftButton:
            return
        pointed = self._pointed(event)
        self._aid.receive(pointed)
        self._clicked_on = self._what_is_at(pointed)
        if choice := self._aid.screen.offer().at(pointed.x, pointed.y):
            self._aid.click(choice.cell)
            self.acted.emit()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        # The second half of a double click must not act on whatever the first half has put in its place.
        if self._what_is_at(self._pointed(event)) in (self._clicked_on, [ALARM]):
            self.mousePressEvent(event)

    def _what_is_at(self, pointed: Pointed) -> object:
        return [placed.cell.action for placed in self._aid.screen.cells if placed.box.contains(pointed.x, pointed.y)]

    def _pointed(self, event: QMouseEvent) -> Pointed:
        return Pointed(event.position().x() / self.width(), event.position().y() / self.height())

    def _area(self, box: Box) -> QRect:
        gap = max(3, round(self.height() / 130))
        left, top = round(box.left * self.width()), round(box.top * self.height())
        right, bottom = round((box.left + box.width) * self.width()), round((box.top + box.height) * self.height())
        return QRect(left + gap, top + gap, max(8, right - left - 2 * gap), max(8, bottom - top - 2 * gap))

    def _lay_out(self, screen: Screen) -> None:
        self._screen = screen
        while len(self.cells) < len(screen.cells):
            view = CellView(self)
            view.clicked.connect(partial(self._aid.click, len(self.cells)))
            view.clicked.connect(self.acted)
            view.stackUnder(self.ring)
            self.cells.append(view)
        for index, view in enumerate(self.cells):
            if index < len(screen.cells):
                view.setGeometry(self._area(screen.cells[index].box))
            view.setVisible(index < len(screen.cells))
        self._pixels = self._shared_label_sizes(screen)
        for overlay in (self.ring, self.pointer):
            overlay.setGeometry(self.rect())
        special: dict[Panel, QWidget] = {
            Panel.APARTMENT: self.apartment,
            Panel.SIGNAL: self.signal,
            Panel.GUIDE: self.guide,
        }
        shown = special.get(screen.page.panel, self.text_panel)
        if screen.panel is not None:
            shown.setGeometry(self._area(screen.panel))
        for panel in (*special.values(), self.text_panel):
            panel.setVisible(panel is shown and screen.panel is not None and screen.page.figure is None)

    def _shared_label_sizes(self, screen: Screen) -> list[int]:
        views = self.cells[: len(screen.cells)]
        own = [
            label_pixels(placed.cell, width - clock_inset(width, height) * self._clocked, height)
            for placed, view in zip(screen.cells, views, strict=True)
            for width, height in [(view.width(), view.height())]
        ]
        kinds = [(not p.cell.icon and p.cell.tone, p.in_body or round(p.box.width, 3)) for p in screen.cells]
        sizes: dict[object, list[int]] = defaultdict(list)
        for kind, size in zip(kinds, own, strict=True):
            sizes[kind].append(size)
        shared = {kind: max(min(found), int(max(found) * _LEAST_SHARED_SIZE)) for kind, found in sizes.items()}
        return [min(size, shared[kind]) for kind, size in zip(kinds, own, strict=True)]
