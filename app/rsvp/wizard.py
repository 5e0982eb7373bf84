"""The calibration of RSVP: the grid's wizard with one letter at a time, and a gate on the AUC."""

from functools import partial

from app.p300.wizard import GridWizard
from app.pages.model import Page
from app.profile.settings import Settings
from app.rsvp import wizard_pages as pages
from bci.erp.training import Assessment
from input_devices.methods.calibration import RunPlan
from input_devices.methods.flasher import FlashStyle

# Nine letters, so that the wanted one comes about as often as it does in use.
RUN = RunPlan(3, 6, 8)
FULL_PLAN = (RUN, RUN, RunPlan(3, 2, 12, attended=False), *[RUN] * 4)


def serial_style(settings: Settings) -> FlashStyle:
    return FlashStyle(settings.rsvp.symbol_seconds, settings.flash_pause_seconds, serial=True)


class SerialWizard(GridWizard):
    _test_plan = RunPlan(3, 5, 0)
    _failed_before = False

    @property
    def _plan(self) -> tuple[RunPlan, ...]:
        return (RUN,) if self._quick else FULL_PLAN

    @property
    def _style(self) -> FlashStyle:
        return serial_style(self._stage.settings)

    def _intro(self, problem: str) -> Page:
        return pages.intro(problem, self._quick)

    def _task(self) -> str:
        return pages.task()

    def _judge(self, assessment: Assessment) -> None:
        if assessment.auc < pages.LEAST_AUC:
            self._reject(partial(pages.will_not_work if self._failed_before else pages.once_more, assessment))
            self._failed_before = True
        elif self._quick:
            self._accept(partial(pages.quick_result, assessment, self._style))
        else:
            self._result(partial(pages.result, assessment, self._style))
