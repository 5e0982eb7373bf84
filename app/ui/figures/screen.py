"""A picture of the other programs, enlarged: to point into, or in numbered parts to choose from."""

from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen, QPixmap

from app.computer.aiming import SIDE, ScreenPicture
from app.ui.figure_view import FigureView
from app.ui.lettering import draw_text
from app.ui.theme import DARK, Theme, translucent

# Of the region: this much around it is shown too, dimmed, so that a target on its edge can be recognised.
_CONTEXT = 0.06
_LIGHT, _SHADOW = "#ffd400", "#000000"


class View(FigureView):
    _figure: ScreenPicture | None = None
    _theme = DARK

    def present(self, theme: Theme) -> None:
        figure = self.aid.screen.page.figure
        if isinstance(figure, ScreenPicture) and (figure is not self._figure or theme is not self._theme):
            self._figure, self._theme = figure, theme
            self.update()

    def hideEvent(self, event: object) -> None:
        self._figure = None

    def paintEvent(self, event: QPaintEvent) -> None:
        if (figure := self._figure) is None or not isinstance(picture := figure.picture, QPixmap):
            return
        region, width, height = figure.region, picture.width(), picture.height()
        source = QRectF(region.left * width, region.top * height, region.width * width, region.height * height)
        if source.isEmpty():
            return
        area = QRectF(self.rect())
        if figure.divided:
            room = QSizeF(area.size()) * (1 - 2 * _CONTEXT * (region.width < 1))
            area.setSize(source.size().scaled(room, Qt.AspectRatioMode.KeepAspectRatio))
            area.moveCenter(QRectF(self.rect()).center())
        across, down = area.width() / source.width(), area.height() / source.height()
        whole = QRectF(area.x() - source.x() * across, area.y() - source.y() * down, width * across, height * down)
        shown = whole.intersected(QRectF(self.rect()))
        corner = shown.topLeft() - whole.topLeft()
        part = QRectF(corner.x() / across, corner.y() / down, shown.width() / across, shown.height() / down)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
            painter.drawPixmap(shown, picture, part)
            if figure.divided:
                painter.fillRect(shown, translucent(self._theme.background, 0.7))
                painter.drawPixmap(area, picture, source)
                _divide(painter, area)


def _divide(painter: QPainter, area: QRectF) -> None:
    """The cross marks where Here would act."""
    width, height, middle = area.width() / SIDE, area.height() / SIDE, area.center()
    steps = range(SIDE + 1)
    lines = [QLineF(area.x() + n * width, area.top(), area.x() + n * width, area.bottom()) for n in steps]
    lines += [QLineF(area.left(), area.y() + n * height, area.right(), area.y() + n * height) for n in steps]
    lines += [QLineF(middle - arm, middle + arm) for arm in (QPointF(height / 8, 0), QPointF(0, height / 8))]
    for colour, thickness in ((_SHADOW, 4), (_LIGHT, 2)):
        painter.setPen(QPen(QColor(colour), thickness))
        painter.drawLines(lines)
    side = height * 0.3
    for index in range(SIDE * SIDE):
        row, column = divmod(index, SIDE)
        tag = QRectF(area.x() + column * width + 2, area.y() + row * height + 2, side * 0.8, side)
        painter.fillRect(tag, translucent(_SHADOW, 0.75))
        draw_text(painter, tag, str(index + 1), _LIGHT, side * 0.8, bold=True)
