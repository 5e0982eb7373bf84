"""RSVP in use: the P300 session with one cell at a time, reading in the same place, and practice."""

from functools import cached_property

from app.brain import wizard_pages
from app.i18n import tr
from app.p300 import session
from app.p300.learning import Calibration
from app.pages.model import Action, Cell
from app.pages.rest import STANDBY
from app.rsvp import practice
from app.rsvp.reading import Reading
from app.rsvp.stuck import StuckWatch
from app.rsvp.wizard import SerialWizard, serial_style
from input_devices.methods.flasher import FlashStyle
from input_devices.methods.flashing import Flashing
from input_devices.methods.serial import SerialFlashing


class Session(session.Session):
    paradigm = "rsvp"
    pages = (*session.Session.pages, *practice.PAGES)
    _method = SerialFlashing

    def menu_cells(self) -> tuple[Cell, ...]:
        return () if self._calibration is None else (self._practice.menu_cell(),)

    def tick(self, now: float) -> bool:
        if not super().tick(now):
            return False
        self._practice.tick(now)
        if isinstance(stream := self._guest, SerialFlashing):
            self._attend_to(stream, now)
        return True

    def note(self, action: Action) -> None:
        super().note(action)
        self._reading.selected()
        stage = self._stage
        if stage.switchboard.lent and not stage.book.rehearsing and self._stuck.note(action, stage.clock()):
            stage.notices.warn(tr("Many selections are being taken back. Rest a while, or ask for a new calibration."))

    def close(self) -> None:
        self._practice.stop()
        super().close()

    @cached_property
    def _practice(self) -> practice.Practice:
        return practice.Practice(self._stage, self._simulated, self._symbols_shown)

    @cached_property
    def _reading(self) -> Reading:
        return Reading()

    @cached_property
    def _stuck(self) -> StuckWatch:
        return StuckWatch()

    def _new_wizard(self, quick: bool) -> SerialWizard:
        return SerialWizard(self._stage, self.headset, self._root, self.load, quick, self._problem)

    def _style(self) -> FlashStyle:
        return serial_style(self._stage.settings)

    def _live_method(self, calibration: Calibration) -> Flashing:
        if isinstance(stream := super()._live_method(calibration), SerialFlashing):
            stream.pausable = self._may_pause
        return stream

    def _may_pause(self) -> bool:
        """Standby would end an evaluation's task, a phrase of the practice, or a wizard."""
        book = self._stage.book
        return not book.rehearsing and book.place.page not in wizard_pages.PAGES

    def _practise(self) -> None:
        if self._calibration is not None:
            self._practice.open()

    def _symbols_shown(self) -> int:
        return self._guest.symbols_shown if isinstance(self._guest, SerialFlashing) else 0

    def _attend_to(self, stream: SerialFlashing, now: float) -> None:
        stage, book = self._stage, self._stage.book
        if stream.paused:
            stream.paused = False
            book.open(STANDBY)
        if not book.stale:
            page, seconds = stage.screen().page, stage.settings.rsvp.word_seconds
            stream.words = self._reading.words(
                book.place, page, stage.notices.current, seconds, stream.alarm_rising, now
            )
            stream.alarm_only = self._reading.alarm_s_turn
        if self._reading.of_page:
            self._active_at = now
