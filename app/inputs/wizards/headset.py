"""The way into the wizard of a switch from the headset, whose EEG code is loaded off the drawing thread."""

from pkgutil import resolve_name

from app.i18n import tr
from app.inputs.kinds import Slot
from app.inputs.switch_names import HEADSET_LABELS
from app.inputs.wizards.bench import Bench, Result, Wizard
from app.pages.model import Page, Panel
from bci.switches.kinds import Gesture


def headset_wizard(slot: Slot, gesture: Gesture, simulated: bool, bench: Bench) -> Wizard:
    loading = bench.inputs.headsets.world.training_worker.submit(resolve_name, "app.brain_switch.teaching:Teaching")
    bench.show(Page(tr(HEADSET_LABELS[gesture]), panel=Panel.TEXT, text=tr("One moment…"), caption=""))
    while not loading.done():
        yield
    result: Result = yield from loading.result()(bench, slot, gesture, simulated).run()
    return result
