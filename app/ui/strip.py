"""The slim strip under the message: the page, the latest notice, the input and its health."""

from dataclasses import dataclass

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractButton, QWidget

from app.aid.aid import Aid
from app.i18n import tr
from app.inputs.handover import Fault
from app.inputs.kinds import INPUT_LABELS
from app.pages.model import Tone
from app.profile.input_names import SIMULATION_OF, is_simulated, paradigm_of
from app.ui.lettering import LEFT, draw_icon, draw_text, text_size
from app.ui.theme import ALARM_RED, Theme

_INPUT_ICONS = {
    "mouse": "cursor-default-click-outline",
    "dwell": "timer-outline",
    "eye": "eye-outline",
    "head": "face-recognition",
    "one-switch": "radiobox-marked",
    "clocks": "clock-outline",
    "two-switches": "circle-multiple-outline",
    "narrowing": "call-split",
    "replay": "play-circle-outline",
}
_HEADSET_ICON = "head-dots-horizontal-outline"
_TEXT_SHARE = 0.42


@dataclass(frozen=True)
class Status:
    title: str
    notice: str
    notice_is_problem: bool
    input: str
    input_icon: str
    # The signals are not a real person's, or something is wrong.
    input_needs_noticing: bool
    no_sound: bool
    private: bool
    listening: bool
    ringing: bool
    call_is_open: bool
    theme: Theme


def status_of(aid: Aid, theme: Theme, covered: bool) -> Status:
    notice = aid.notices.current
    text, is_problem = (notice.text, notice.is_problem) if notice else ("", False)
    text, is_problem = _why_nothing_selects(aid, covered) or (text, is_problem)
    if aid.alarm.ringing or (aid.alarm.open and not text):
        text, is_problem = aid.alarm.status, aid.alarm.is_failing
    input_text, troubled = input_health(aid)
    hearing = aid.beyond.hearing
    return Status(
        title=aid.screen.page.title,
        notice=text or hearing.quote,
        notice_is_problem=is_problem,
        input=input_text,
        input_icon="flask-outline" if is_simulated(aid.input_name) else _INPUT_ICONS.get(aid.input_name, _HEADSET_ICON),
        input_needs_noticing=aid.pretending or troubled,
        no_sound=not aid.world.speaker.healthy or aid.settings.speech_volume == 0,
        private=aid.settings.private,
        listening=hearing.microphone_open,
        ringing=aid.alarm.ringing,
        call_is_open=aid.alarm.open,
        theme=theme,
    )


def _why_nothing_selects(aid: Aid, covered: bool) -> tuple[str, bool] | None:
    """The words, and whether they tell of a problem."""
    inputs = aid.inputs
    if aid.switchboard.lent:
        return None
    if inputs.fault is not None and not aid.wizards.running:
        return tr(inputs.fault.text), inputs.fault not in (Fault.CAMERA_STARTING, Fault.HEADSET_STARTING)
    if inputs.pointing.caregiver_has_it(aid.world.clock()):
        return tr("The caregiver has the mouse. Your pointer is back in a moment."), False
    if inputs.settings.input == "head" and inputs.pointing.head.centring is not None and not aid.wizards.running:
        return tr("Face the middle, and keep still."), False
    if inputs.settings.input == "head" and inputs.pointing.head.proof is not None:
        return tr("Hold the pointer in the circle to go on."), False
    if covered and aid.notices.current is None:
        return tr("Another window is in front of the aid."), False
    asleep = aid.switchboard.asleep and not aid.screen.page.resting and aid.notices.current is None
    return (tr("Press the switch to go on."), False) if asleep else None


def input_health(aid: Aid) -> tuple[str, bool]:
    """What to call the input, and whether something is wrong with it."""
    headset, name = aid.brain.headset, tr(INPUT_LABELS[aid.input_name])
    if aid.brain.loading:
        return tr("Getting ready…"), False
    if headset is not None and not headset.source.streaming:
        return tr("No headset: {input}", input=tr(INPUT_LABELS[aid.settings.input])), True
    if aid.inputs.handover.cause is not None and not aid.switchboard.lent:
        return tr("Backup: {input}", input=tr(INPUT_LABELS[aid.inputs.settings.input])), True
    if aid.inputs.replayed:
        return tr("{input}, on a video file", input=name), True
    if aid.inputs.simulated:
        return tr("{input}, simulated headset", input=name), True
    if headset is not None and headset.source.simulated:
        paradigm = paradigm_of(aid.input_name)
        name = tr(INPUT_LABELS[SIMULATION_OF[paradigm] if paradigm else "simulated-screening"])
    if headset is not None and headset.state.lasting:
        return tr(
            "{input}: check {electrodes}", input=name, electrodes=", ".join(list(headset.state.lasting)[:3])
        ), True
    return name, False


class StripButton(QAbstractButton):
    """For whoever stands at the computer: no scanning, dwell or flashing ever reaches it."""

    def __init__(self, icon: str, parent: QWidget) -> None:
        super().__init__(parent)
        self._icon = icon
        self._colours = "", ""
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setCursor(Qt.CursorShape.PointingHandCursor)

    def present(self, text: str, fill: str, ink: str) -> None:
        self._colours = fill, ink
        self.setText(text)
        self.setAccessibleName(text)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        fill, ink = self._colours
        area, side = QRectF(self.rect()), self.height()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(fill))
            painter.drawRoundedRect(area, side / 2, side / 2)
            draw_icon(painter, QRectF(side * 0.35, side * 0.2, side * 0.6, side * 0.6), self._icon, ink)
            draw_text(painter, area.adjusted(side, 0, -side * 0.3, 0), self.text(), ink, side * 0.48, bold=True)


class Strip(QWidget):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.status: Status | None = None
        self.caregiver = StripButton("tune-variant", self)
        self.answer = StripButton("account-check", self)

    def present(self, status: Status) -> None:
        if status != self.status:
            self.status = status
            words = status.title, status.notice, tr("Listening") * status.listening, status.input
            self.setAccessibleName(" – ".join(filter(None, words)))
            self.caregiver.present(tr("Caregiver"), status.theme.tones[Tone.PLAIN][0], status.theme.text)
            self.answer.present(tr("I am here"), "#ffffff", ALARM_RED)
            self.answer.setVisible(status.call_is_open)
            self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        margin, width = self.height() // 12, min(int(self.height() * 3.4), self.width() // 5)
        for place, button in enumerate((self.caregiver, self.answer), start=1):
            button.setGeometry(self.width() - place * (width + margin), margin, width, self.height() - 2 * margin)

    def paintEvent(self, event: QPaintEvent) -> None:
        if (status := self.status) is None:
            return
        theme, side = status.theme, self.height()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            text, muted, warning = theme.text, theme.muted, theme.warning
            if status.call_is_open:
                text = muted = warning = theme.on_alarm if status.ringing else theme.text
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(QColor(ALARM_RED if status.ringing else theme.tones[Tone.LINK][0]))
                painter.drawRoundedRect(QRectF(self.rect()), side / 2, side / 2)
            right = (self.answer if status.call_is_open else self.caregiver).x() - side * 0.4
            # A long problem takes the room of all that is not itself a warning.
            crowded = status.notice_is_problem and self._width_of(status.notice, limit=1) > right * 0.45
            # First, so that no strip is too narrow for it.
            if status.listening:
                right = self._badge(painter, right, "" if crowded else tr("Listening"), "microphone", warning)
            if status.input_needs_noticing or not crowded:
                colour = warning if status.input_needs_noticing else muted
                right = self._badge(painter, right, status.input, status.input_icon, colour)
            for shown, words, icon in (
                (status.no_sound, tr("No sound"), "volume-off"),
                (status.private, tr("Private"), "incognito"),
            ):
                if shown:
                    right = self._badge(painter, right, "" if crowded else words, icon, warning)
            left = side * 0.4
            if not crowded:
                title = QRectF(left, 0, self._width_of(status.title, bold=True), side)
                draw_text(painter, title, status.title, text, side * _TEXT_SHARE, bold=True, align=LEFT)
                left += title.right()
            colour = warning if status.notice_is_problem else muted
            draw_text(
                painter,
                QRectF(left, 0, max(1.0, right - left), side),
                status.notice,
                colour,
                side * _TEXT_SHARE,
                align=LEFT,
            )

    def _width_of(self, text: str, bold: bool = False, limit: float = 0.32) -> float:
        return min(text_size(text, 10_000, int(self.height() * _TEXT_SHARE), bold).width() + 4, self.width() * limit)

    def _badge(self, painter: QPainter, right: float, text: str, icon: str, colour: str) -> float:
        """Draw a picture and its words, ending at `right`; return where the next may end."""
        side, width = self.height(), self._width_of(text)
        draw_text(painter, QRectF(right - width, 0, width, side), text, colour, side * _TEXT_SHARE, align=LEFT)
        draw_icon(painter, QRectF(right - width - side * 0.65, side * 0.25, side * 0.5, side * 0.5), icon, colour)
        return right - width - side
