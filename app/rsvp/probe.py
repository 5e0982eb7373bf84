"""A short try of RSVP, for the screening."""

from app.p300 import probe
from app.rsvp import wizard_pages as pages
from app.rsvp.wizard import serial_style
from bci.erp.training import Assessment
from input_devices.methods.calibration import RunPlan
from input_devices.methods.flasher import FlashStyle


class Probe(probe.Probe):
    _plan = RunPlan(3, 8, 8)

    def title(self) -> str:
        return "RSVP"

    def instructions(self) -> str:
        return pages.task()

    @property
    def _style(self) -> FlashStyle:
        return serial_style(self._stage.settings)

    def _is_usable(self, assessment: Assessment) -> bool:
        return assessment.auc >= pages.LEAST_AUC
