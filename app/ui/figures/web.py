"""The picture of a web page, with its links marked. The real mouse works on it."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QMouseEvent, QPainter, QPaintEvent, QPen, QPixmap, QWheelEvent
from PySide6.QtWidgets import QWidget

from app.aid.aid import Aid
from app.i18n import tr
from app.ui.figure_view import FigureView
from app.ui.lettering import draw_text, font
from app.ui.theme import DARK, Theme, translucent
from app.web.figure import Mark, WebFigure
from app.web.wire import Area, Picture
from input_devices.contract import Look

# Flashes stay in the cells: over a bright page they would be neither seen nor safe.
_SHOWN_IN_PLACE = (Look.GROUP, Look.CURSOR, Look.DWELL)


class View(FigureView):
    def __init__(self, aid: Aid, parent: QWidget) -> None:
        super().__init__(aid, parent)
        self._figure: WebFigure | None = None
        self._theme = DARK
        self._drawn: object = None
        self._marked: QPixmap | None = None
        self._lit: tuple[Mark, ...] = ()
        self.setAccessibleName(tr("Web page"))
        # So that the board still hears where the pointer is.
        self.setMouseTracking(True)

    def present(self, theme: Theme) -> None:
        screen = self.aid.screen
        if not isinstance(figure := screen.page.figure, WebFigure):
            return
        self._figure, self._theme = figure, theme
        figure.surface.fit(self.width(), self.height())
        picture = figure.still or figure.surface.picture
        cells = {cell for light in self.aid.highlights if light.look in _SHOWN_IN_PLACE for cell in light.cells}
        actions = {placed.cell.action for cell, placed in enumerate(screen.cells) if cell in cells}
        lit = tuple(mark for mark in figure.marks if mark.action in actions)
        if (drawn := (picture, figure.marks, self.size(), theme)) != self._drawn:
            self._drawn, self._marked = drawn, None if picture is None else self._draw(picture, figure.marks)
            self.update()
        if lit != self._lit:
            self._lit = lit
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            if self._marked is None:
                painter.fillRect(self.rect(), QColor(self._theme.surface))
                draw_text(painter, QRectF(self.rect()), tr("Loading…"), self._theme.muted, self.height() / 12)
                return
            painter.drawPixmap(0, 0, self._marked)
            painter.setPen(QPen(QColor("black"), 3))
            painter.setBrush(translucent(self._theme.cursor, 0.45))
            painter.drawRects([self._place(area) for mark in self._lit for area in mark.areas])

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self._figure is not None and event.button() is Qt.MouseButton.LeftButton:
            self.aid.inputs.pointing.click(self.aid.world.clock())
            self._figure.surface.point(*self._shares(event.position()))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """Its first half has acted, and the second would fall on the next page."""

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self._figure is not None:
            turned = event.angleDelta()
            self._figure.surface.wheel(*self._shares(event.position()), -turned.x(), -turned.y())

    def _shares(self, point: QPointF) -> tuple[float, float]:
        return point.x() / self.width(), point.y() / self.height()

    def _place(self, area: Area) -> QRectF:
        left, top, right, bottom = area
        width, height = self.width(), self.height()
        return QRectF(QPointF(left * width, top * height), QPointF(right * width, bottom * height))

    def _draw(self, picture: Picture, marks: tuple[Mark, ...]) -> QPixmap:
        """Once for each picture, since the cells beside it are drawn again at every flash."""
        marked = QPixmap(self.size() * self.devicePixelRatioF())
        marked.setDevicePixelRatio(self.devicePixelRatioF())
        image = QImage(picture.pixels, picture.width, picture.height, QImage.Format.Format_RGB32)
        with QPainter(marked) as painter:
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
            painter.drawImage(self.rect(), image)
            for mark in marks:
                painter.setPen(QPen(QColor(mark.colour), 2))
                painter.setBrush(translucent(mark.colour, 0.25))
                painter.drawRects([self._place(area) for area in mark.areas])
            painter.setFont(font(max(13, self.height() // 36), bold=True))
            painter.setPen(QColor("black"))
            for mark in marks:
                self._tag(painter, mark)
        return marked

    def _tag(self, painter: QPainter, mark: Mark) -> None:
        """On the corner of each link. Along a line of links that share a cell, only the first has one."""
        metrics, last = painter.fontMetrics(), None
        width, height = metrics.horizontalAdvance(mark.label) + 6, metrics.height()
        painter.setBrush(QColor(mark.colour))
        for box in map(self._place, mark.areas):
            if last is None or not last.adjusted(0, 0, 2 * width, 0).intersects(box):
                tag = QRectF(max(0, box.left() - width / 2), max(0, box.top() - 0.7 * height), width, height)
                painter.drawRect(tag)
                painter.drawText(tag, Qt.AlignmentFlag.AlignCenter, mark.label)
            last = box
