"""The caregiver's panel, at the side of the person's window."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QCursor
from PySide6.QtWidgets import QApplication, QFrame, QHBoxLayout, QScrollArea, QVBoxLayout, QWidget

from app.aid.aid import Aid
from app.aid.flashing_inputs import ReplayFiles
from app.care.form import Form, button, label
from app.care.recording_form import RecordingForm
from app.care.settings_form import SettingsForm
from app.care.style import style_sheet
from app.i18n import tr
from app.ui.theme import Theme

# A panel left open gives its room back to the cells.
_FORGOTTEN_SECONDS = 120.0


class CaregiverPanel(QFrame):
    def __init__(self, aid: Aid, window: QWidget) -> None:
        super().__init__(window)
        self._aid = aid
        self._closed = False
        self._used_at = aid.world.clock()
        self._activity: object = None
        self._style: tuple[Theme, int] | None = None
        self._build: Callable[[], Form] = self._settings_form
        self._built_for: object = None
        self._title = label("", "title")
        self._quit = button("", partial(self._turn_to, self._quit_form))
        self._close = button("", self._finish)
        self._scroll = QScrollArea(widgetResizable=True)
        self._scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        header = QHBoxLayout()
        header.setContentsMargins(9, 9, 9, 0)
        header.addWidget(self._title, 1)
        header.addWidget(self._quit)
        header.addWidget(self._close)
        column = QVBoxLayout(self)
        column.setContentsMargins(4, 0, 0, 0)
        column.addLayout(header)
        column.addWidget(self._scroll)

    @property
    def finished(self) -> bool:
        return self._closed or self._aid.world.clock() - self._used_at > _FORGOTTEN_SECONDS

    def present(self, theme: Theme) -> None:
        aid = self._aid
        if self._style != (style := (theme, max(14, self.width() // 25))):
            self._style = style
            self.setStyleSheet(style_sheet(*style))
        pointer = self.mapFromGlobal(QCursor.pos())
        activity = aid.settings, QApplication.focusWidget(), pointer if self.rect().contains(pointer) else None
        if activity != self._activity:
            self._activity, self._used_at = activity, aid.world.clock()
        settings = aid.settings
        keys = settings.first_switch, settings.second_switch
        needs = self._build, aid.input_name, settings.language, settings.flashing_allowed, keys, *aid.notices.problems
        if needs != self._built_for:
            self._built_for = needs
            self._rebuild()

    def _rebuild(self) -> None:
        self._title.setText(tr("Caregiver"))
        for control, text in ((self._quit, tr("Quit")), (self._close, tr("Done"))):
            control.setText(text)
            control.setAccessibleName(text)
        position = self._scroll.verticalScrollBar().value()
        if old := self._scroll.takeWidget():
            old.deleteLater()
        self._scroll.setWidget(self._build())
        self._scroll.verticalScrollBar().setValue(position)

    def _turn_to(self, build: Callable[[], Form]) -> None:
        self._build = build

    def _finish(self) -> None:
        self._closed = True

    def _settings_form(self) -> Form:
        return SettingsForm(self._aid, partial(self._turn_to, self._recording_form))

    def _recording_form(self) -> Form:
        return RecordingForm(self._replay, partial(self._turn_to, self._settings_form))

    def _replay(self, run: Path) -> None:
        self._aid.replay(ReplayFiles(run))
        self._finish()

    def _quit_form(self) -> Form:
        form = Form()
        form.add(label(tr("Quit Stillvoice? The person cannot start it again alone, or ring the alarm."), "problem"))
        form.add(button(tr("No, keep it open"), partial(self._turn_to, self._settings_form)))
        form.add(button(tr("Yes, quit"), self.window().close))
        return form
