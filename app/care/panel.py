"""The caregiver's panel, at the side of the person's window."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QCursor
from PySide6.QtWidgets import QApplication, QComboBox, QFrame, QHBoxLayout, QLineEdit, QScrollArea, QVBoxLayout, QWidget

from app.aid.aid import Aid
from app.care.advanced import advanced_form
from app.care.calling.trying import TryingForm
from app.care.form import Form, button, label, question_form
from app.care.inputs.basics import TrialBar
from app.care.pin_forms import unlock_form
from app.care.plain_form import PlainForm
from app.care.style import style_sheet
from app.i18n import tr
from app.profile.pin import Pin
from app.ui.theme import Theme

# A panel left open gives its room back to the cells.
_FORGOTTEN_SECONDS = 120.0
# Time to fetch a password or a USB stick, or to answer a test call from another room.
_AWAY_SECONDS = 900.0
# The settings that change which controls there are, or that can change from outside the panel.
_REBUILT_FOR = {
    "language",
    "flashing_allowed",
    "flicker_allowed",
    "input",
    "select_by",
    "private",
    "people",
    "places",
    "flash_pattern",
    "p300_switch",
}


class CaregiverPanel(QFrame):
    def __init__(self, aid: Aid, window: QWidget) -> None:
        super().__init__(window)
        self._aid = aid
        self._closed = False
        # Until the panel closes.
        self._unlocked = False
        self._used_at = aid.world.clock()
        self._activity: object = None
        self._pointer = QPoint()
        self._form = Form()
        self._style: tuple[Theme, int] | None = None
        self._build: Callable[[], Form] = self._plain_form
        self._shown = self._build
        self._built_for: object = None
        self._title = label("", "title")
        self._quit = button("", self.ask_to_quit)
        self._close = button("", self._finish)
        self._scroll = QScrollArea(widgetResizable=True)
        self._scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._trial_bar = TrialBar(aid)
        header = QHBoxLayout()
        header.setContentsMargins(9, 9, 9, 0)
        header.addWidget(self._title, 1)
        header.addWidget(self._quit)
        header.addWidget(self._close)
        column = QVBoxLayout(self)
        column.setContentsMargins(4, 0, 0, 0)
        column.addLayout(header)
        column.addWidget(self._trial_bar)
        column.addWidget(self._scroll)

    @property
    def finished(self) -> bool:
        idle = self._aid.world.clock() - self._used_at
        forgotten = idle > _FORGOTTEN_SECONDS and not self._form.busy and (idle > _AWAY_SECONDS or not self._under_way)
        return self._closed or self._form.finished or forgotten

    @property
    def asking_to_quit(self) -> bool:
        return self._build == self._quit_form

    @property
    def _under_way(self) -> bool:
        typed = any(field.text() for field in self._form.findChildren(QLineEdit))
        return typed or isinstance(self._form, TryingForm)

    def ask_to_quit(self) -> None:
        self._turn_to(self._quit_form)

    def welcome(self) -> None:
        from app.care.first_start import FirstStart

        FirstStart(self._aid, self._turn_to, self._finish).go()

    def take_focus(self) -> None:
        self._close.setFocus()

    def present(self, theme: Theme, typed_at: float) -> None:
        aid = self._aid
        if self._style != (style := (theme, max(14, self.width() // 25))):
            self._style = style
            self.setStyleSheet(style_sheet(*style))
        pointer = self.mapFromGlobal(QCursor.pos())
        if pointer.x() < 0 and pointer != self._pointer and QApplication.activePopupWidget():
            # An open menu takes all the mouse's movements, and would leave the person's dwell without them.
            for menu in self.findChildren(QComboBox):
                menu.hidePopup()
        self._pointer = pointer
        activity = aid.settings, typed_at, pointer if self.rect().contains(pointer) else None
        if activity != self._activity or self._form.busy:
            self._activity, self._used_at = activity, aid.world.clock()
        settings = aid.settings
        # Only the plain form tells of problems. On another, a hub that fails must not wipe what is being typed.
        news = aid.trial.running, aid.tuning.advice.proposal, aid.progress.decline, *aid.notices.problems
        switches = [switch.source for switch in (*settings.switches, settings.backup_switch)]
        narrowing = settings.narrowing.tree, settings.narrowing.switches
        shown = settings.model_dump(include=_REBUILT_FOR), switches, narrowing, aid.trial.outcomes, aid.brain.name
        needs = self._build, shown, self._build == self._plain_form and news
        if needs != self._built_for or self._form.outdated:
            self._built_for = needs
            self._rebuild()
        self._form.tick()
        self._trial_bar.tick()

    def _rebuild(self) -> None:
        self._title.setText(tr("Caregiver"))
        for control, text in ((self._quit, tr("Quit")), (self._close, tr("Done"))):
            control.setText(text)
            control.setAccessibleName(text)
        position = self._scroll.verticalScrollBar().value() if self._shown == self._build else 0
        self._shown = self._build
        if self._form.isAncestorOf(QApplication.focusWidget() or self):
            # Left to itself, Qt would hand the focus of a vanishing control to Quit.
            self._scroll.setFocus()
        if old := self._scroll.takeWidget():
            old.deleteLater()
        self._form = self._build()
        # Aligning the column to the top instead would cut off long wrapped text.
        self._form.column.addStretch()
        self._scroll.setWidget(self._form)
        if self._form.first_field is not None:
            self._form.first_field.setFocus()
        self._scroll.verticalScrollBar().setValue(position)

    def _turn_to(self, build: Callable[[], Form]) -> None:
        self._build, self._used_at = build, self._aid.world.clock()

    def _back(self) -> None:
        self._turn_to(self._plain_form)

    def _finish(self) -> None:
        self._closed = True

    def _plain_form(self) -> Form:
        return PlainForm(self._aid, self._turn_to, self._back, self._ask_for_advanced)

    def _ask_for_advanced(self) -> None:
        pin = Pin(self._aid.world.profile.folder)
        if pin.is_set and not self._unlocked:
            self._turn_to(partial(unlock_form, pin, self._turn_to, self._back, self._open_advanced))
        else:
            self._open_advanced()

    def _open_advanced(self) -> None:
        self._unlocked = True
        self._turn_to(partial(advanced_form, self._aid, self._turn_to, self._back))

    def _quit_form(self) -> Form:
        text = tr("Quit Stillvoice? The person cannot start it again alone, or ring the alarm.")
        return question_form(text, (tr("No, keep it open"), self._back), (tr("Yes, quit"), self.window().close))
