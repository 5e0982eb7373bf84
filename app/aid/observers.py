"""Telling whoever measures the person's use of every selection, and of every time that the input gave up."""

import logging
from collections.abc import Callable
from dataclasses import dataclass

from app.pages.model import Action, Page
from app.profile.input_names import InputName

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Selection:
    """Told after the action was performed. `page` is the one it was selected on, and `at` is by the aid's clock."""

    action: Action
    page: Page
    input_name: InputName
    # Made by a click of the mouse. Unless the input is "mouse", that is the caregiver's.
    clicked: bool
    pretending: bool
    at: float

    @property
    def by_caregiver(self) -> bool:
        return self.clicked and self.input_name != "mouse"


@dataclass(frozen=True)
class Abstention:
    """The input stopped without selecting: a scan ran out of loops, the clocks slept, or flashing went to standby."""

    page: Page
    input_name: InputName
    pretending: bool
    at: float


Observer = Callable[[Selection | Abstention], object]


def tell(observers: list[Observer], event: Selection | Abstention) -> None:
    for observer in tuple(observers):
        try:
            observer(event)
        except Exception:
            # Measuring must never cost the person a selection.
            log.exception("An observer failed")
