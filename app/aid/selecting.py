"""From a signal or a chosen cell to its action, and telling all that follow the selections."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from app.aid.observers import Selection, tell
from app.i18n import tr
from app.inputs.kinds import switch_role
from app.inputs.listening import Listening
from app.inputs.switches import LongPress
from app.inputs.trial import KEEP
from app.learning.habits import Habits
from app.pages.book import BACK, Book
from app.pages.model import ALARM, UNDO, Action
from input_devices.contract import Pressed, Released, Signal

if TYPE_CHECKING:
    from app.aid.aid import Aid

_SHOWN_SECONDS = 0.4


class Selecting:
    """`begin_afresh` has the input start a new selection, even if the cells stay as they are."""

    def __init__(
        self, aid: "Aid", book: Book, habits: Habits, listening: Listening, begin_afresh: Callable[[], None]
    ) -> None:
        self._aid = aid
        self._book = book
        self._habits = habits
        self._listening = listening
        self._begin_afresh = begin_afresh
        self._selected: tuple[int, float] | None = None
        # What takes the last selection back, if anything does.
        self.way_back: Action | None = None

    @property
    def just_selected(self) -> int | None:
        if self._selected is None or self._aid.message.secret:
            return None
        cell, at = self._selected
        return cell if self._aid.world.clock() - at <= _SHOWN_SECONDS else None

    def take(self, signal: Signal | LongPress, at: float) -> None:
        aid, pressed = self._aid, isinstance(signal, Pressed)
        role = switch_role(aid.settings, aid.in_charge) if pressed and aid.switchboard.lent else None
        if signal == LongPress("alarm"):
            aid.perform(ALARM)
        elif isinstance(signal, LongPress) or role == "undo":
            self._undo_by_switch()
        elif role == "none":
            # Someone left alone with a simulation running gets their own input back with their own switch.
            if aid.brain.is_trial:
                aid.stop_flashing()
        elif isinstance(signal, Pressed) and self._listening.takes_press(at):
            aid.switchboard.receive(Released(signal.switch, meant=False), at)
        elif aid.switchboard.lent:
            self.select(aid.switchboard.receive(signal, at))
        else:
            self.select_by_own_input(aid.switchboard.receive(signal, at))

    def select_by_own_input(self, cell: int | None) -> None:
        aid = self._aid
        action = None if cell is None else aid.screen.cells[cell].cell.action
        if action == KEEP and (aid.inputs.handover.cause is not None or aid.settings.use_headset):
            aid.notices.tell(tr("The backup input cannot confirm the change."))
            return
        if action is not None:
            aid.tuning.note(action)
        self.select(cell)

    def select(self, cell: int | None, clicked: bool = False) -> None:
        aid, history = self._aid, self._book.history
        action = None if cell is None else aid.screen.cells[cell].cell.action
        if cell is not None and action is not None:
            self._selected = cell, aid.world.clock()
            page, before, last_step = aid.screen.page, self._layout(), history.last
            selection = self._perform(action, clicked)
            changed = action != UNDO and history.last is not last_step
            self.way_back = UNDO if changed else BACK if action.name in ("open", "enter_group") else None
            self._habits.note(page, action)
            aid.brain.note(action)
            tell(aid.observers, selection)
            if self._layout() != before:
                self._selected = None
        aid.refresh()

    def _undo_by_switch(self) -> None:
        """Takes back the last selection, if it was a change or a step to another page. At rest it does nothing."""
        if self.way_back is not None and not self._aid.screen.page.resting:
            action, self.way_back = self.way_back, None
            selection = self._perform(action, clicked=False)
            self._aid.brain.note(UNDO)
            tell(self._aid.observers, selection)

    def _perform(self, action: Action, clicked: bool) -> Selection:
        aid = self._aid
        selection = Selection(action, aid.screen.page, aid.in_charge, clicked, aid.pretending, aid.world.clock())
        self._begin_afresh()
        aid.perform(action)
        return selection

    def _layout(self) -> tuple[object, ...]:
        return self._book.place, *(placed.box for placed in self._aid.screen.cells)
